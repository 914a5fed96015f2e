import type { Clock, Timer } from '../contract/clock.ts';
import { nudgeClock } from '../platform/real-clock.ts';
import {
  type ChannelId,
  type Connection,
  type ConnectionListener,
  DATAGRAMS,
  type Negotiation,
  ORDERED,
  type Route,
} from './connection.ts';
import { Pacer } from './pacer.ts';

/** Descriptions and candidates taken per connection. Bounds what a remote can make ICE hold and probe. */
export const MAX_NEGOTIATION_MESSAGES = 256;
/** The most that we queue on a channel. Datagrams get a quarter, so that a sender that waits its turn loses none. */
const MAX_QUEUE_BYTES = 262_144;
/** How long a closed link's connection stays up for its last messages, unless the remote hangs up first. */
const LINGER_MS = 1000;

/** Hears from a direct path, until it is closed. */
export interface DirectPathListener {
  onNegotiation(message: Negotiation): void;
  /** The path has opened, or a probe came back. Or, with `isProven` false, ICE has only picked another pair. */
  onAlive(isProven: boolean): void;
  onData(channel: ChannelId, data: Uint8Array): void;
  onReady(): void;
  onInterrupted(): void;
  /** The path is dead, but the link may find another. */
  onFail(): void;
  /** The remote closed the link. */
  onGoodbye(): void;
}

/** One peer connection under a link. Binary messages are the link's; text messages probe and close it. */
export class DirectPath {
  /** Set once the channels are open. */
  openRoute: Route | undefined;
  readonly #clock: Clock;
  readonly #connection: Connection;
  readonly #pacers = { [DATAGRAMS]: new Pacer(MAX_QUEUE_BYTES / 4), [ORDERED]: new Pacer(MAX_QUEUE_BYTES) };
  #listener: DirectPathListener | undefined;
  #negotiationCount = 0;
  #lingerTimer: Timer | undefined;

  constructor(clock: Clock, connect: (listener: ConnectionListener) => Connection, listener: DirectPathListener) {
    this.#clock = clock;
    this.#listener = listener;
    this.#connection = connect({
      onNegotiation: (message) => this.#listener?.onNegotiation(message),
      onRoute: (route) => {
        const wasOpen = this.openRoute;
        this.openRoute = route;
        this.#listener?.onAlive(!wasOpen);
      },
      onChannelMessage: (channel, data) => {
        if (typeof data !== 'string') this.#listener?.onData(channel, data);
        else if (data === 'ping') this.send(DATAGRAMS, 'pong');
        else if (data === 'pong' && this.openRoute) this.#listener?.onAlive(true);
        else if (data === 'close') this.#end()?.onGoodbye();
        nudgeClock();
      },
      onDrain: (channel) => {
        if (this.#pacers[channel].drained(clock.now())) this.#listener?.onReady();
      },
      onInterrupted: () => this.#listener?.onInterrupted(),
      onClose: () => this.#end()?.onFail(),
    });
  }

  negotiate(message: Negotiation): void {
    if (++this.#negotiationCount > MAX_NEGOTIATION_MESSAGES) this.#end()?.onFail();
    else this.#connection.negotiate(message);
  }

  /** Absent until the path has opened, and where the platform cannot restart ICE. */
  get restartIce(): (() => void) | undefined {
    return this.openRoute && this.#connection.restartIce;
  }

  canSend(channel: ChannelId): boolean {
    return this.#pacers[channel].canSend(this.#connection.bufferedBytes(channel), this.#clock.now());
  }

  send(channel: ChannelId, data: Uint8Array | string): void {
    // Only a sender that ignores `canSend`, or a remote that floods us with probes, fills the queue this far.
    const isSwamped = channel === DATAGRAMS && this.#connection.bufferedBytes(channel) > MAX_QUEUE_BYTES;
    if (this.openRoute && !isSwamped) this.#connection.send(channel, data);
  }

  /** Tells the remote that the link is closed, behind whatever is queued, and then closes. */
  closeGently(): void {
    this.#listener = undefined;
    this.#lingerTimer = this.#clock.setTimer(LINGER_MS, () => this.close());
    this.send(ORDERED, 'close');
  }

  close(): void {
    this.#listener = undefined;
    this.#lingerTimer?.cancel();
    this.#connection.close();
  }

  /** Closes, and returns the listener for one last call. */
  #end(): DirectPathListener | undefined {
    const listener = this.#listener;
    this.close();
    return listener;
  }
}
