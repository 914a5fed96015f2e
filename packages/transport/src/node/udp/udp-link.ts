import { randomBytes, timingSafeEqual } from 'node:crypto';
import type { Clock } from '../../contract/clock.ts';
import type { Link, LinkListener, LinkPath, Pipe } from '../../contract/link.ts';
import { type Endpoint, formatEndpoint, sameEndpoint } from './endpoint.ts';
import {
  CHALLENGE,
  CLOSE,
  CONTROL_BYTES,
  encodeControl,
  encodeData,
  LINK_ID_BYTES,
  MAX_DATAGRAM_BYTES,
  payloadOf,
  RESPONSE,
  SECRET_BYTES,
  sign,
  TOKEN_BYTES,
} from './wire.ts';

/** Datagrams held for a link that nobody listens to yet. */
export const MAX_HELD_DATAGRAMS = 256;
/** The least time between two challenges to one address. */
const CHALLENGE_INTERVAL_MS = 100;
/** Nothing acknowledges a close, so it is repeated against loss. */
const CLOSE_COPIES = 2;

/** What links and dials need of the socket that they share. */
export interface Wire {
  readonly clock: Clock;
  send(packet: Uint8Array, to: Endpoint): void;
}

/** What a handshake settles. */
export interface LinkTerms {
  localId: number;
  remoteId: number;
  /** Crosses the wire only in the handshake, so that seeing later packets is not enough to move or close the link. */
  secret: Buffer;
  remote: Endpoint;
  external: Endpoint;
}

/** One end of a link over UDP. It follows its remote to a new address once the remote has answered from there. */
export class UdpLink implements Link {
  readonly remoteAddress: string;
  readonly externalAddress: string;
  readonly path: LinkPath = 'direct';
  readonly pacesItself: boolean = false;
  readonly datagrams: Pipe;
  readonly #wire: Wire;
  readonly #terms: LinkTerms;
  readonly #release: () => void;
  #remote: Endpoint;
  /** Challenges derive from this, so many forged sources cost no memory. It changes with each move, against replays. */
  #challengeKey = randomBytes(SECRET_BYTES);
  #stranger: { endpoint: Endpoint; unansweredBytes: number; challengedAtMs: number } | undefined;
  #listener: LinkListener | undefined;
  #held: ((listener: LinkListener) => void)[] = [];
  #state: 'open' | 'closed-by-remote' | 'closed' = 'open';

  constructor(wire: Wire, terms: LinkTerms, release: () => void) {
    this.remoteAddress = formatEndpoint(terms.remote);
    this.externalAddress = formatEndpoint(terms.external);
    this.#wire = wire;
    this.#terms = terms;
    this.#release = release;
    this.#remote = terms.remote;
    this.datagrams = {
      maxBytes: MAX_DATAGRAM_BYTES,
      canSend: () => true,
      send: (data) => {
        if (this.#state !== 'open' || data.length > MAX_DATAGRAM_BYTES) return;
        wire.send(encodeData(terms.remoteId, data), this.#remote);
      },
    };
  }

  get networkAddress(): string {
    return formatEndpoint(this.#remote);
  }

  listen(listener: LinkListener): void {
    this.#listener = listener;
    if (this.#held.length === 0) return;
    this.#wire.clock.defer(() => {
      for (const arrival of this.#held.splice(0)) this.#tell(arrival);
    });
  }

  close(): void {
    const wasOpen = this.#state === 'open';
    this.#state = 'closed';
    if (!wasOpen) return;
    const { remoteId } = this.#terms;
    const packet = encodeControl(CLOSE, remoteId, this.#proof(CLOSE, remoteId));
    for (let copy = 0; copy < CLOSE_COPIES; copy++) this.#wire.send(packet, this.#remote);
    this.#release();
  }

  receiveData(packet: Buffer, from: Endpoint): void {
    if (!sameEndpoint(from, this.#remote)) this.#challenge(from, packet.length);
    else if (this.#held.length < MAX_HELD_DATAGRAMS) {
      this.#tell((listener) => listener.onDatagram(payloadOf(packet, LINK_ID_BYTES)));
    }
  }

  receiveControl(packet: Buffer, from: Endpoint): void {
    const { localId, remoteId } = this.#terms;
    const [type] = packet;
    const token = packet.subarray(-TOKEN_BYTES);
    const isFromRemote = sameEndpoint(from, this.#remote);
    if (type === CHALLENGE && isFromRemote) {
      this.#wire.send(encodeControl(RESPONSE, remoteId, this.#proof(RESPONSE, remoteId, token)), from);
    } else if (type === RESPONSE && !isFromRemote) {
      if (timingSafeEqual(token, this.#proof(RESPONSE, localId, this.#challengeFor(from)))) this.#moveTo(from);
    } else if (type === CLOSE && timingSafeEqual(token, this.#proof(CLOSE, localId))) {
      this.#state = 'closed-by-remote';
      this.#release();
      this.#tell((listener) => listener.onClose());
    }
  }

  #challenge(endpoint: Endpoint, receivedBytes: number): void {
    if (!this.#stranger || !sameEndpoint(endpoint, this.#stranger.endpoint)) {
      this.#stranger = { endpoint, unansweredBytes: 0, challengedAtMs: -Infinity };
    }
    const stranger = this.#stranger;
    const nowMs = this.#wire.clock.now();
    stranger.unansweredBytes += receivedBytes;
    if (stranger.unansweredBytes < CONTROL_BYTES || nowMs - stranger.challengedAtMs < CHALLENGE_INTERVAL_MS) return;
    stranger.unansweredBytes = 0;
    stranger.challengedAtMs = nowMs;
    this.#wire.send(encodeControl(CHALLENGE, this.#terms.remoteId, this.#challengeFor(endpoint)), endpoint);
  }

  #challengeFor(endpoint: Endpoint): Buffer {
    return sign(this.#challengeKey, formatEndpoint(endpoint), TOKEN_BYTES);
  }

  #proof(type: number, receiverId: number, challenge?: Buffer): Buffer {
    return sign(this.#terms.secret, encodeControl(type, receiverId, challenge), TOKEN_BYTES);
  }

  #moveTo(endpoint: Endpoint): void {
    this.#remote = endpoint;
    this.#stranger = undefined;
    this.#challengeKey = randomBytes(SECRET_BYTES);
    if (this.#held.length < MAX_HELD_DATAGRAMS) this.#tell((listener) => listener.onPathChange());
  }

  #tell(arrival: (listener: LinkListener) => void): void {
    if (this.#state === 'closed') return;
    if (this.#listener && this.#held.length === 0) arrival(this.#listener);
    else this.#held.push(arrival);
  }
}
