import type { Clock, Timer } from '../contract/clock.ts';
import { type ChannelId, type Connection, type ConnectionListener, DATAGRAMS } from './connection.ts';
import { DirectPath } from './direct-path.ts';
import type { LinkSignal } from './messages.ts';

/** How often an unanswered dial or probe is repeated. */
const PROBE_INTERVAL_MS = 250;
/** How long a new link waits for ICE before it turns to the relay. */
const FIRST_PATIENCE_MS = 2000;
/** How long a path that has gone quiet is probed before the search for another starts. */
const REPAIR_PATIENCE_MS = 500;
const ASK_INTERVAL_MS = 1000;
/** How long an ICE restart gets. Each new connection after it gets twice as long as the last, up to the maximum. */
const RESTART_WAIT_MS = 3000;
const MAX_RETRY_WAIT_MS = 60_000;

/** What a path finder needs from its link, and tells it. */
export interface PathFinderHost {
  readonly clock: Clock;
  signal(signal: LinkSignal): void;
  connect(listener: ConnectionListener): Connection;
  /** The direct path works, or the remote is reachable only through signaling. */
  onFound(path: DirectPath | 'relay'): void;
  onData(channel: ChannelId, data: Uint8Array): void;
  onReady(): void;
  onGoodbye(): void;
}

/**
 * Keeps a direct path under one link. While none is known to work it searches: it probes the old one, asks through
 * signaling whether the remote is there, and only then restarts ICE or replaces the connection. So nothing is torn
 * down during a signaling outage, when it could not be rebuilt. Only the end that dialled makes offers.
 */
export class PathFinder {
  /** The newest connection, working or not. */
  directPath: DirectPath | undefined;
  /** Whether the remote has taken the dial. */
  isAccepted: boolean;
  /** Why the platform last refused to make a connection. */
  refusalReason: unknown;
  readonly #host: PathFinderHost;
  readonly #linkId: number;
  readonly #isDialler: boolean;
  /** Counts connections, so that the messages of a replaced one are ignored. */
  #generation = 0;
  #dialCount = 0;
  #retryCount = 0;
  #askAtMs = 0;
  #retryAtMs = 0;
  /** Set while searching. */
  #timer: Timer | undefined;

  constructor(host: PathFinderHost, linkId: number, isDialler: boolean) {
    this.#host = host;
    this.#linkId = linkId;
    this.#isDialler = isDialler;
    this.isAccepted = !isDialler;
  }

  get isSearching(): boolean {
    return !!this.#timer;
  }

  start(): void {
    this.seekPath(FIRST_PATIENCE_MS);
    if (this.#isDialler) this.#retry(false);
  }

  seekPath(patienceMs: number = REPAIR_PATIENCE_MS): void {
    if (this.#timer) return;
    this.#retryCount = this.#retryAtMs = 0;
    this.#askAtMs = this.#host.clock.now() + patienceMs;
    this.#probe();
  }

  /** Cuts the back-off short: signals may have been lost, and the network may be a new one. */
  hurry(): void {
    const soonMs = this.#host.clock.now() + REPAIR_PATIENCE_MS;
    this.#askAtMs = Math.min(this.#askAtMs, soonMs);
    this.#retryAtMs = Math.min(this.#retryAtMs, soonMs + RESTART_WAIT_MS);
  }

  onSignal(signal: LinkSignal): void {
    const [kind, linkId] = signal;
    if (kind === 'dial') {
      this.#host.signal(['accept', linkId, signal[2]]);
    } else if (kind === 'accept' && !this.isAccepted) {
      this.isAccepted = true;
      // The remote missed the first dial, and so the offer that followed it.
      if (signal[2] > 0) {
        this.stop();
        this.start();
      }
    } else if (kind === 'rtc') {
      if (!this.#isDialler && signal[2] > this.#generation) this.#replace(signal[2]);
      if (signal[2] === this.#generation) this.directPath?.negotiate(signal[3]);
    } else if (kind === 'ask') {
      this.#say('here');
      if (this.#timer) this.#onRemoteHeard(signal[2] > 0);
      else this.seekPath();
    } else if (kind === 'here' && this.#timer) {
      this.#onRemoteHeard(signal[2] > 0);
    }
  }

  /** Stops searching. The caller closes `direct`. */
  stop(): void {
    this.#timer?.cancel();
    this.#timer = undefined;
  }

  #probe(): void {
    const host = this.#host;
    const nowMs = host.clock.now();
    this.#timer = host.clock.setTimer(PROBE_INTERVAL_MS, () => this.#probe());
    this.directPath?.send(DATAGRAMS, 'ping');
    if (!this.isAccepted) {
      host.signal(['dial', this.#linkId, this.#dialCount++]);
    } else if (nowMs >= this.#askAtMs) {
      this.#askAtMs = nowMs + ASK_INTERVAL_MS;
      this.#say('ask');
    }
  }

  #say(kind: 'ask' | 'here'): void {
    this.#host.signal([kind, this.#linkId, this.directPath?.restartIce ? 1 : 0]);
  }

  #onRemoteHeard(canRemoteRestartIce: boolean): void {
    if (this.#isDialler && this.#host.clock.now() >= this.#retryAtMs) this.#retry(canRemoteRestartIce);
    this.#askAtMs = this.#isDialler ? this.#retryAtMs : Infinity;
    this.#host.onFound('relay');
  }

  #retry(canRemoteRestartIce: boolean): void {
    if (!this.#retryCount && canRemoteRestartIce && this.directPath?.restartIce) {
      this.directPath.restartIce();
    } else {
      this.#replace(this.#generation + 1);
      this.#retryCount ||= 1;
    }
    this.#retryAtMs = this.#host.clock.now() + Math.min(RESTART_WAIT_MS * 2 ** this.#retryCount++, MAX_RETRY_WAIT_MS);
  }

  #replace(generation: number): void {
    const host = this.#host;
    this.#generation = generation;
    this.directPath?.close();
    this.directPath = undefined;
    this.seekPath();
    try {
      const direct: DirectPath = new DirectPath(host.clock, host.connect, {
        ...host,
        onNegotiation: (message) => host.signal(['rtc', this.#linkId, generation, message]),
        onAlive: (isProven) => {
          if (isProven) this.stop();
          if (!this.#timer) host.onFound(direct);
        },
        onInterrupted: () => this.seekPath(),
        onFail: () => {
          this.directPath = undefined;
          this.#askAtMs = 0;
          this.seekPath(0);
        },
      });
      this.directPath = direct;
    } catch (error) {
      this.refusalReason = error;
      this.#askAtMs = 0;
    }
  }
}
