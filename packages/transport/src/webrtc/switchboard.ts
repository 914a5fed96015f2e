import type { Link } from '../contract/link.ts';
import type { TransportListener } from '../contract/transport.ts';
import { randomUint32 } from '../platform/random-bytes.ts';
import { nudgeClock } from '../platform/real-clock.ts';
import type { SignalingListener } from '../signaling/signaling.ts';
import type { Connection, ConnectionListener } from './connection.ts';
import { parseSignal, readRelayFrame } from './messages.ts';
import { type LinkContext, type Opening, WebRtcLink } from './webrtc-link.ts';

/** Past this many links with one member, its dials go unanswered. Bounds the peer connections that it can cost us. */
export const MAX_LINKS_PER_MEMBER = 8;
/** Peer connections made with one member in each window. Each costs a key pair, and Chromium allows a page only 500. */
export const MAX_CONNECTIONS_PER_WINDOW = 60;
export const CONNECTION_WINDOW_MS = 10_000;
/** How long a link that a remote dialled may take to open. */
export const ACCEPT_TIMEOUT_MS = 30_000;

/** The links of one stay in a room. It hands each whatever signaling brings for it. */
export class Switchboard implements SignalingListener {
  /** Set once signaling has let us in. */
  linkContext: Omit<LinkContext, 'forgetLink'> | undefined;
  /** Set while the transport takes dials. */
  listener: TransportListener | undefined;
  /** By remote address, then by link id, so that no member can address another's links. */
  readonly #links = new Map<string, Map<number, WebRtcLink>>();
  readonly #connectionCounts = new Map<string, number>();
  #windowEndMs = 0;

  get allLinks(): WebRtcLink[] {
    return [...this.#links.values()].flatMap((links) => [...links.values()]);
  }

  dial(address: string, timeoutMs: number): Promise<Link> {
    return new Promise((resolve, reject) => {
      this.#add(address, randomUint32(), { isDialler: true, timeoutMs, resolve, reject });
    });
  }

  onSignal(from: string, text: string): void {
    const signal = parseSignal(text);
    if (!signal) return;
    if (signal[0] === 'offline') {
      this.listener?.onOffline(from, new Uint8Array(signal[1]));
      return;
    }
    const [kind, id] = signal;
    const links = this.#links.get(from);
    let link = links?.get(id);
    if (!link && kind === 'dial' && this.listener && (links?.size ?? 0) < MAX_LINKS_PER_MEMBER) {
      const resolve = (opened: Link): void => this.listener?.onLink(opened);
      link = this.#add(from, id, { isDialler: false, timeoutMs: ACCEPT_TIMEOUT_MS, resolve });
    }
    if (link) link.onSignal(signal);
    else if (kind === 'ask' || kind === 'accept')
      this.linkContext?.signalingSession.signal(from, JSON.stringify(['close', id]));
  }

  onRelay(from: string, bytes: Uint8Array): void {
    const frame = readRelayFrame(bytes);
    if (frame) this.#links.get(from)?.get(frame[1])?.onData(frame[0], frame[2]);
    nudgeClock();
  }

  onRelayReady(): void {
    for (const link of this.allLinks) link.onRelayReady();
  }

  onResume(): void {
    for (const link of this.allLinks) link.onResume();
  }

  onGoodbye(id: string): void {
    for (const link of this.#links.get(id)?.values() ?? []) link.onGoodbye();
  }

  close(): void {
    this.listener = undefined;
    for (const link of this.allLinks) link.close();
    this.linkContext?.signalingSession.close();
    this.linkContext = undefined;
  }

  #connect(address: string, isOfferer: boolean, listener: ConnectionListener): Connection {
    const { clock, connect } = this.linkContext as LinkContext;
    if (clock.now() >= this.#windowEndMs) {
      this.#windowEndMs = clock.now() + CONNECTION_WINDOW_MS;
      this.#connectionCounts.clear();
    }
    const count = (this.#connectionCounts.get(address) ?? 0) + 1;
    this.#connectionCounts.set(address, count);
    if (count > MAX_CONNECTIONS_PER_WINDOW) throw new Error('Dial less often');
    return connect(isOfferer, listener);
  }

  #add(address: string, id: number, opening: Opening): WebRtcLink {
    const links = this.#links.get(address) ?? new Map<number, WebRtcLink>();
    const forgetLink = (): void => {
      links.delete(id);
      if (!links.size) this.#links.delete(address);
    };
    const connect = this.#connect.bind(this, address);
    const link = new WebRtcLink({ ...(this.linkContext as LinkContext), connect, forgetLink }, address, id, opening);
    this.#links.set(address, links.set(id, link));
    link.start();
    return link;
  }
}
