import { MESSAGE_OVERHEAD_BYTES, sendQueueBytes } from '../delivery/limits.ts';
import { Queue } from '../delivery/queue.ts';
import type { Packet } from '../events.ts';

/** In all, the queue holds this many times what it holds from one sender. */
const MAX_FULL_SENDERS = 8;

/** Packets that wait for `receive`. */
export class PacketQueue {
  readonly #entries = new Queue<[packet: Packet, from: string, bytes: number]>();
  readonly #bytesBySender = new Map<string, number>();
  #bytes = 0;

  hasRoom(packet: Packet, maxMessageBytes: number): boolean {
    const limitBytes = sendQueueBytes(maxMessageBytes);
    const senderBytes = (this.#bytesBySender.get(packet.from) ?? 0) + packet.data.length;
    return senderBytes <= limitBytes && this.#bytes <= MAX_FULL_SENDERS * limitBytes;
  }

  add(packet: Packet, atHead?: boolean): void {
    const bytes = packet.data.length + MESSAGE_OVERHEAD_BYTES;
    this.#entries[atHead ? 'unshift' : 'push']([packet, packet.from, bytes]);
    this.#count(packet.from, bytes);
  }

  take(): Packet | undefined {
    const entry = this.#entries.shift();
    if (entry) this.#count(entry[1], -entry[2]);
    return entry?.[0];
  }

  #count(from: string, bytes: number): void {
    const senderBytes = (this.#bytesBySender.get(from) ?? 0) + bytes;
    this.#bytes += bytes;
    if (senderBytes) this.#bytesBySender.set(from, senderBytes);
    else this.#bytesBySender.delete(from);
  }
}
