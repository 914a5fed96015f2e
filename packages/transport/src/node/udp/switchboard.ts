import type { Link } from '../../contract/link.ts';
import type { TransportListener } from '../../contract/transport.ts';
import { Cookies } from './cookies.ts';
import { Dial } from './dial.ts';
import { decodeEndpoint, type Endpoint, encodeEndpoint, formatEndpoint } from './endpoint.ts';
import { closedError } from './errors.ts';
import { type LinkTerms, UdpLink, type Wire } from './udp-link.ts';
import {
  ACCEPT,
  CHALLENGE,
  CLOSE,
  CONTROL_BYTES,
  COOKIE,
  DATA,
  decodeHandshake,
  encodeHandshake,
  HANDSHAKE_BYTES,
  type Handshake,
  HELLO,
  isLinkId,
  LINK_ID_BYTES,
  MAX_DATAGRAM_BYTES,
  MAX_OFFLINE_BYTES,
  OFFLINE,
  OPEN,
  payloadOf,
  REFUSE,
  REFUSED_FULL,
  REFUSED_VERSION,
  randomLinkId,
  UDP_VERSION,
} from './wire.ts';

/** Incoming links on one socket. Bounds what diallers with real addresses can cost, whatever the listener does. */
export const MAX_INCOMING_LINKS = 16_384;

/** The UDP protocol without its socket: routes each packet to its link or dial, and answers diallers. */
export class Switchboard {
  readonly #wire: Wire;
  readonly #listener: TransportListener;
  readonly #cookies: Cookies;
  /** By local id. An id that a dial has reserved maps to nothing. */
  readonly #links = new Map<number, UdpLink | undefined>();
  /** By nonce. */
  readonly #dials = new Map<string, Dial>();
  /** The reply that opened each incoming link, by address and nonce, to repeat if it was lost. */
  readonly #accepts = new Map<string, Buffer>();

  constructor(wire: Wire, listener: TransportListener) {
    this.#wire = wire;
    this.#listener = listener;
    this.#cookies = new Cookies(wire.clock);
  }

  /** `targets` may still be resolving: the timeout covers that too. */
  dial(address: string, targets: Endpoint[] | Promise<Endpoint[]>, timeoutMs: number): Promise<Link> {
    return new Promise((resolve, reject) => {
      const localId = this.#reserveId();
      const dial = new Dial(this.#wire, {
        address,
        timeoutMs,
        localId,
        allowsMigration: () => this.#listener.allowsAddressMigration(),
        succeed: (terms) => {
          this.#dials.delete(key);
          resolve(this.#addLink(terms));
        },
        fail: (error) => {
          this.#dials.delete(key);
          this.#links.delete(localId);
          reject(error);
        },
      });
      const key = dial.nonce.toString('hex');
      this.#dials.set(key, dial);
      Promise.resolve(targets).then(
        (endpoints) => dial.start(endpoints),
        (error) => dial.fail(error),
      );
    });
  }

  receive(packet: Buffer, from: Endpoint): void {
    const { length } = packet;
    const type = packet[0];
    if (type >= DATA) {
      if (length < LINK_ID_BYTES || length > LINK_ID_BYTES + MAX_DATAGRAM_BYTES) return;
      this.#links.get(packet.readUInt32BE())?.receiveData(packet, from);
    } else if (type >= HELLO && type <= REFUSE && length === HANDSHAKE_BYTES) {
      const handshake = decodeHandshake(packet);
      const dial = this.#dials.get(handshake.nonce.toString('hex'));
      if (dial) dial.receive(handshake, from);
      else if (type === HELLO || type === OPEN) this.#answer(handshake, from);
    } else if (type >= CHALLENGE && type <= CLOSE && length === CONTROL_BYTES) {
      this.#links.get(packet.readUInt32BE(1))?.receiveControl(packet, from);
    } else if (type === OFFLINE && length <= 1 + MAX_OFFLINE_BYTES) {
      this.#listener.onOffline(formatEndpoint(from), payloadOf(packet, 1));
    }
  }

  close(): void {
    for (const dial of this.#dials.values()) dial.fail(closedError());
    for (const link of this.#links.values()) link?.close();
  }

  #answer(request: Handshake, from: Endpoint): void {
    const { nonce } = request;
    if (request.version !== UDP_VERSION) {
      this.#wire.send(encodeHandshake({ type: REFUSE, nonce, linkId: REFUSED_VERSION }), from);
    } else if (request.type === HELLO || !this.#cookies.verify(from, nonce, request.cookie)) {
      this.#wire.send(encodeHandshake({ type: COOKIE, nonce, cookie: this.#cookies.make(from, nonce) }), from);
    } else if (isLinkId(request.linkId)) this.#accept(request, from);
  }

  #accept({ nonce, linkId: remoteId, secret, endpoint }: Handshake, from: Endpoint): void {
    const key = `${formatEndpoint(from)} ${nonce.toString('hex')}`;
    const earlier = this.#accepts.get(key);
    if (earlier || this.#accepts.size >= MAX_INCOMING_LINKS) {
      this.#wire.send(earlier ?? encodeHandshake({ type: REFUSE, nonce, linkId: REFUSED_FULL }), from);
      return;
    }
    const localId = this.#reserveId();
    const accept = encodeHandshake({ type: ACCEPT, nonce, linkId: localId, secret, endpoint: encodeEndpoint(from) });
    const terms = { localId, remoteId, secret, remote: from, external: decodeEndpoint(endpoint) };
    const link = this.#addLink(terms, () => this.#accepts.delete(key));
    this.#accepts.set(key, accept);
    this.#wire.send(accept, from);
    this.#listener.onLink(link);
  }

  #reserveId(): number {
    let id = randomLinkId();
    while (this.#links.has(id)) id = randomLinkId();
    this.#links.set(id, undefined);
    return id;
  }

  #addLink(terms: LinkTerms, onRelease?: () => void): UdpLink {
    const link = new UdpLink(this.#wire, terms, () => {
      this.#links.delete(terms.localId);
      onRelease?.();
    });
    this.#links.set(terms.localId, link);
    return link;
  }
}
