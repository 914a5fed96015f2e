import type { Clock, Timer } from '../contract/clock.ts';
import type { Link, LinkListener, LinkPath, Pipe } from '../contract/link.ts';
import { MAX_SIGNAL_LENGTH } from '../protocol/limits.ts';
import type { SignalingSession } from '../signaling/signaling.ts';
import { type ChannelId, type Connection, type ConnectionListener, DATAGRAMS, ORDERED } from './connection.ts';
import type { DirectPath } from './direct-path.ts';
import { closedError, webRtcError } from './errors.ts';
import { type LinkSignal, MAX_DATAGRAM_BYTES, MAX_ORDERED_BYTES, writeRelayFrame } from './messages.ts';
import { PathFinder } from './path-finder.ts';

/** Arrivals held for a link that nobody listens to yet. */
export const MAX_HELD_ARRIVALS = 256;
/** A goodbye through signaling can overtake the last data on a direct path, so it waits this long. */
const GOODBYE_GRACE_MS = 100;

/** What a link needs from its transport. */
export interface LinkContext {
  readonly clock: Clock;
  readonly signalingSession: SignalingSession;
  readonly allowsRelay: boolean;
  readonly pacesItself: boolean;
  connect(isOfferer: boolean, listener: ConnectionListener): Connection;
  /** The link has closed. */
  forgetLink(): void;
}

/** How a link comes to open. One of the two callbacks is called, once. */
export interface Opening {
  readonly isDialler: boolean;
  readonly timeoutMs: number;
  resolve(link: Link): void;
  reject?(error: Error): void;
}

type Arrival = (listener: LinkListener) => void;

/** A link that outlives its paths. It sends on the best one that it knows of, and receives on all. */
export class WebRtcLink implements Link {
  readonly id: number;
  readonly remoteAddress: string;
  readonly externalAddress: string;
  readonly pacesItself: boolean;
  readonly datagrams: Pipe = this.#pipe(DATAGRAMS, MAX_DATAGRAM_BYTES);
  readonly ordered: Pipe = this.#pipe(ORDERED, MAX_ORDERED_BYTES);
  path: LinkPath = 'direct';
  networkAddress: string | undefined;
  readonly #context: LinkContext;
  readonly #finder: PathFinder;
  readonly #held: Arrival[] = [];
  #opening: Opening | undefined;
  /** The deadline for opening, and later the grace after a goodbye. */
  #timer: Timer | undefined;
  /** The path that we send on: at most one of these two is set. */
  #direct: DirectPath | undefined;
  #relay: Pipe | undefined;
  #listener: LinkListener | undefined;
  #closed = false;

  constructor(context: LinkContext, remoteAddress: string, id: number, opening: Opening) {
    const { clock, signalingSession: session } = context;
    this.id = id;
    this.remoteAddress = remoteAddress;
    this.externalAddress = session.roster.id;
    this.pacesItself = context.pacesItself;
    this.#context = context;
    this.#opening = opening;
    this.#timer = clock.setTimer(opening.timeoutMs, () => this.close(this.#explainTimeout()));
    this.#finder = new PathFinder(
      {
        clock,
        signal: (signal) => this.#signal(signal),
        connect: (listener) => context.connect(opening.isDialler, listener),
        onFound: (path) => this.#use(path),
        onData: (channel, data) => this.onData(channel, data),
        onReady: () => this.#listener?.onReady(),
        onGoodbye: () => this.#closeByRemote(),
      },
      id,
      opening.isDialler,
    );
  }

  start(): void {
    this.#finder.start();
  }

  listen(listener: LinkListener): void {
    this.#listener = listener;
    this.#context.clock.defer(() => {
      while (this.#listener && this.#held.length) this.#held.shift()?.(this.#listener);
    });
  }

  repair(): void {
    if (!this.#closed) this.#finder.seekPath();
  }

  close(reason?: Error): void {
    this.#listener = undefined;
    this.#held.length = 0;
    if (this.#closed) return;
    const { directPath: direct, isSearching } = this.#finder;
    if (isSearching) this.#signal(['close', this.id]);
    if (direct?.openRoute) direct.closeGently();
    else direct?.close();
    this.#release(reason);
  }

  /** Tells the remote that the page is going. If the page comes back, the link then finds itself closed. */
  onPageHide(): void {
    this.#finder.directPath?.send(ORDERED, 'close');
  }

  onSignal(signal: LinkSignal): void {
    if (signal[0] === 'close') this.onGoodbye();
    else this.#finder.onSignal(signal);
  }

  onData(channel: ChannelId, data: Uint8Array): void {
    const isOrdered = channel === ORDERED;
    if (data.length > (isOrdered ? MAX_ORDERED_BYTES : MAX_DATAGRAM_BYTES)) return;
    if (!this.#listener && this.#held.length >= MAX_HELD_ARRIVALS) return;
    this.#arrive((listener) => (isOrdered ? listener.onOrdered(data) : listener.onDatagram(data)));
  }

  onRelayReady(): void {
    if (this.#relay) this.#listener?.onReady();
  }

  onResume(): void {
    this.#finder.hurry();
    if (this.#relay) this.#listener?.onPathChange();
  }

  onGoodbye(): void {
    if (this.#opening) this.#closeByRemote();
    else this.#timer ??= this.#context.clock.setTimer(GOODBYE_GRACE_MS, () => this.#closeByRemote());
  }

  #pipe(channel: ChannelId, maxBytes: number): Pipe {
    return {
      maxBytes,
      canSend: () => this.#relay?.canSend() ?? this.#liveDirect()?.canSend(channel) ?? false,
      send: (data) => {
        if (data.length > maxBytes) return;
        this.#relay?.send(writeRelayFrame(channel, this.id, data));
        this.#liveDirect()?.send(channel, data);
      },
    };
  }

  #liveDirect(): DirectPath | undefined {
    return this.#direct === this.#finder.directPath ? this.#direct : undefined;
  }

  #use(found: DirectPath | 'relay'): void {
    const { signalingSession: session, allowsRelay } = this.#context;
    const direct = found === 'relay' ? undefined : found;
    const relay = direct || !allowsRelay ? undefined : session.relayTo?.(this.remoteAddress);
    const path = direct?.openRoute?.path ?? 'relay';
    if (!(direct ?? relay) || (direct === this.#direct && path === this.path)) return;
    this.#direct = direct;
    this.#relay = relay;
    this.path = path;
    if (direct) this.networkAddress = direct.openRoute?.networkAddress;
    const opening = this.#opening;
    if (opening) {
      this.#timer?.cancel();
      this.#timer = this.#opening = undefined;
      opening.resolve(this);
    } else {
      this.#listener?.onPathChange();
    }
  }

  #explainTimeout(): Error {
    const { signalingSession: session } = this.#context;
    const { isAccepted, refusalReason: refusal } = this.#finder;
    const name = `"${this.remoteAddress}"`;
    if (!session.roster.online) {
      return webRtcError('signaling-offline', `Cannot dial ${name}: signaling is down. Check the server.`);
    }
    if (!isAccepted) {
      return webRtcError('no-answer', `${name} did not answer through signaling. Is it open, and in the same room?`);
    }
    const advice = refusal ?? 'Add a TURN server, or allow the relay';
    return webRtcError('ice-failed', `${name} answered, but ICE found no path to it. ${advice}.`, refusal);
  }

  #signal(signal: LinkSignal): void {
    const text = JSON.stringify(signal);
    // An answer echoes parts of the offer, so a remote could make it too long for signaling.
    if (text.length <= MAX_SIGNAL_LENGTH) this.#context.signalingSession.signal(this.remoteAddress, text);
  }

  #arrive(arrival: Arrival): void {
    if (this.#listener && !this.#held.length) arrival(this.#listener);
    else this.#held.push(arrival);
  }

  #closeByRemote(): void {
    this.#finder.directPath?.close();
    this.#release(this.#opening && webRtcError('no-answer', `"${this.remoteAddress}" hung up or left.`));
    this.#arrive((listener) => listener.onClose());
  }

  #release(reason?: Error): void {
    this.#closed = true;
    this.#direct = this.#relay = undefined;
    this.#finder.stop();
    this.#timer?.cancel();
    this.#context.forgetLink();
    this.#opening?.reject?.(reason ?? closedError());
  }
}
