import { bytesToHex } from '@noble/hashes/utils.js';
import type { Clock, Link, LinkListener, LinkPath, Pipe } from '@rallynet/transport';
import type { SecureLink } from '../security.ts';
import { OVERHEAD_BYTES, type Session } from './session.ts';
import { CONFIRM, DATAGRAM, ORDERED, THIRD, THIRD_BYTES } from './wire.ts';

/** Messages held for a link that nobody listens to yet. */
export const MAX_HELD_MESSAGES = 256;

type Arrival = (listener: LinkListener) => void;

/** A link seen through a session. It is also the listener of the link beneath it. */
export class EncryptedLink implements SecureLink, LinkListener {
  readonly remoteKey: string;
  readonly remoteAddress: string;
  readonly pacesItself: boolean;
  readonly datagrams: Pipe;
  readonly ordered?: Pipe;
  /** True once an authentic packet has shown that the remote holds the same keys. */
  isConfirmed = false;
  readonly #link: Link;
  readonly #session: Session;
  readonly #clock: Clock;
  #listener: LinkListener | undefined;
  #held: Arrival[] = [];
  #hasConfirmed = false;
  #closed = false;

  constructor(link: Link, session: Session, clock: Clock) {
    this.remoteKey = bytesToHex(session.remoteKey);
    this.remoteAddress = link.remoteAddress;
    this.pacesItself = link.pacesItself;
    this.#link = link;
    this.#session = session;
    this.#clock = clock;
    this.datagrams = this.#encrypting(link.datagrams, DATAGRAM);
    if (link.ordered) this.ordered = this.#encrypting(link.ordered, ORDERED);
  }

  get networkAddress(): string | undefined {
    return this.#link.networkAddress;
  }

  get externalAddress(): string {
    return this.#link.externalAddress;
  }

  get path(): LinkPath {
    return this.#link.path;
  }

  listen(listener: LinkListener): void {
    this.#listener = listener;
    if (this.#held.length === 0) return;
    this.#clock.defer(() => {
      for (const arrival of this.#held.splice(0)) this.#tell(arrival);
    });
  }

  repair(): void {
    this.#link.repair?.();
  }

  close(): void {
    this.#closed = true;
    this.#link.close();
  }

  /** Tells the dialler that its last handshake message arrived, now and whenever it repeats that message. */
  confirm(): void {
    this.#hasConfirmed = true;
    this.#send(this.#link.datagrams, CONFIRM, new Uint8Array(0));
  }

  onDatagram(packet: Uint8Array): void {
    if (packet[0] === DATAGRAM || packet[0] === CONFIRM) this.#open(packet);
    else if (packet[0] === THIRD && packet.length === THIRD_BYTES && this.#hasConfirmed && !this.isConfirmed)
      this.confirm();
  }

  onOrdered(packet: Uint8Array): void {
    if (packet[0] === ORDERED) this.#open(packet);
  }

  onReady(): void {
    this.#listener?.onReady();
  }

  onPathChange(): void {
    this.#listener?.onPathChange();
  }

  onClose(): void {
    this.#tell((listener) => listener.onClose());
  }

  #open(packet: Uint8Array): void {
    const data = this.#session.open(packet);
    if (!data) return;
    this.isConfirmed = true;
    if (packet[0] === CONFIRM || this.#held.length >= MAX_HELD_MESSAGES) return;
    this.#tell((listener) => (packet[0] === ORDERED ? listener.onOrdered(data) : listener.onDatagram(data)));
  }

  #encrypting(pipe: Pipe, type: number): Pipe {
    return {
      get maxBytes(): number {
        return pipe.maxBytes - OVERHEAD_BYTES;
      },
      canSend: () => pipe.canSend(),
      send: (data) => this.#send(pipe, type, data),
    };
  }

  #send(pipe: Pipe, type: number, data: Uint8Array): void {
    const packet = this.#session.seal(type, data);
    if (packet) pipe.send(packet);
  }

  #tell(arrival: Arrival): void {
    if (this.#closed) return;
    if (this.#listener && this.#held.length === 0) arrival(this.#listener);
    else this.#held.push(arrival);
  }
}
