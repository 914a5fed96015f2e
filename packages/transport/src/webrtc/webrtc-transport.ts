import type { Clock } from '../contract/clock.ts';
import type { Link } from '../contract/link.ts';
import type { Roster } from '../contract/roster.ts';
import type { Transport, TransportListener } from '../contract/transport.ts';
import { randomBytes } from '../platform/random-bytes.ts';
import type { Signaling } from '../signaling/signaling.ts';
import type { Connector } from './connection.ts';
import { closedError, webRtcError } from './errors.ts';
import { MAX_OFFLINE_BYTES } from './messages.ts';
import { checkOptions, requireName, type WebRtcTransportOptions } from './options.ts';
import { Switchboard } from './switchboard.ts';

/** What differs between a browser and Node. */
export interface WebRtcPlatform {
  readonly clock: Clock;
  /** Whether a data channel's buffered amount shows its whole queue. */
  readonly pacesItself: boolean;
  /** Rejects with a `RallynetError` where WebRTC cannot run. */
  loadConnector(): Promise<Connector>;
  loadSignaling(): Promise<Signaling>;
}

/** One stay in a room, from the first call until `close`. */
interface Stay {
  readonly switchboard: Switchboard;
  readonly abort: AbortController;
  readonly roster: Promise<Roster>;
}

/** Links to the other members of one room, over WebRTC. */
export class WebRtcTransport implements Transport {
  readonly clock: Clock;
  readonly randomBytes: (length: number) => Uint8Array = randomBytes;
  address: string;
  readonly #options: WebRtcTransportOptions;
  readonly #platform: WebRtcPlatform;
  #stay: Stay | undefined;

  constructor(options: WebRtcTransportOptions, platform: WebRtcPlatform) {
    checkOptions(options);
    this.clock = platform.clock;
    this.address = options.id ?? '';
    this.#options = options;
    this.#platform = platform;
  }

  get localAddresses(): readonly string[] {
    return [this.address];
  }

  async enterRoom(name: string): Promise<Roster> {
    if (this.#stay) throw webRtcError('invalid-state', 'Close the transport first.');
    return this.#enter(name).roster;
  }

  async open(listener: TransportListener): Promise<void> {
    const stay = this.#stay ?? this.#enter(this.#options.room ?? 'default');
    await stay.roster;
    if (stay !== this.#stay) throw closedError();
    stay.switchboard.listener = listener;
  }

  async dial(address: string, timeoutMs: number): Promise<Link> {
    const switchboard = this.#stay?.switchboard;
    if (!switchboard?.linkContext) throw webRtcError('invalid-state', 'Open the transport first.');
    return switchboard.dial(address, timeoutMs);
  }

  sendOffline(address: string, data: Uint8Array): void {
    if (data.length > MAX_OFFLINE_BYTES) return;
    this.#stay?.switchboard.linkContext?.signalingSession.signal(address, JSON.stringify(['offline', [...data]]));
  }

  close(): void {
    const stay = this.#stay;
    this.#stay = undefined;
    stay?.switchboard.close();
    stay?.abort.abort();
  }

  #enter(room: string): Stay {
    requireName('room', room);
    const switchboard = new Switchboard();
    const abort = new AbortController();
    const roster = new Promise<Roster>((resolve, reject) => {
      abort.signal.onabort = () => reject(closedError());
      this.#join(room, switchboard, abort.signal).then(resolve, (error) => {
        reject(error);
        if (!abort.signal.aborted) this.close();
      });
    });
    this.#stay = { switchboard, abort, roster };
    return this.#stay;
  }

  async #join(room: string, switchboard: Switchboard, signal: AbortSignal): Promise<Roster> {
    const { clock } = this;
    const { id, iceServers, iceTransportPolicy = 'all', relay = true } = this.#options;
    // WebRTC loads first: once others see us in the roster they may dial, or wait for us to host.
    const [connector, signaling] = await Promise.all([this.#platform.loadConnector(), this.#platform.loadSignaling()]);
    if (signal.aborted) throw closedError();
    const session = await signaling.join({ room, id, clock, signal, listener: switchboard });
    if (signal.aborted) {
      session.close();
      throw closedError();
    }
    this.address = session.roster.id;
    switchboard.linkContext = {
      clock,
      signalingSession: session,
      allowsRelay: relay,
      pacesItself: this.#platform.pacesItself,
      connect: (isOfferer, listener) =>
        connector(isOfferer, { iceServers: [...(iceServers ?? session.iceServers)], iceTransportPolicy }, listener),
    };
    const onPageHide = (): void => {
      for (const link of switchboard.allLinks) link.onPageHide();
    };
    globalThis.addEventListener?.('pagehide', onPageHide, { signal });
    return session.roster;
  }
}
