import { cipherFor, TAG_BYTES, writeLittleEndian } from './cipher.ts';
import { ReplayWindow } from './replay-window.ts';
import { ORDERED } from './wire.ts';
import type { SessionKeys } from './xx-pattern.ts';

/** A type, and a 40-bit counter. */
const HEADER_BYTES = 6;
export const OVERHEAD_BYTES: number = HEADER_BYTES + TAG_BYTES;
/** Packets that one end may send on one pipe: 348 years' worth at a hundred a second. */
export const MAX_PACKETS = 0x100_0000_0000;

/**
 * Encrypts and decrypts after the handshake. Each pipe counts its own packets, so that a fast one cannot push a slow
 * one out of its replay window. Datagrams take the even nonces, and the ordered pipe the odd ones.
 */
export class Session {
  readonly remoteKey: Uint8Array;
  readonly #keys: SessionKeys;
  readonly #nextCounters: number[];
  readonly #windows = [new ReplayWindow(), new ReplayWindow()];

  constructor(keys: SessionKeys, firstCounter = 0) {
    this.remoteKey = keys.remoteKey;
    this.#keys = keys;
    this.#nextCounters = [firstCounter, firstCounter];
  }

  /** Returns nothing once the counter has run out, since a nonce must never repeat. */
  seal(type: number, data: Uint8Array): Uint8Array | undefined {
    const pipe = Number(type === ORDERED);
    const counter = this.#nextCounters[pipe]++;
    if (counter >= MAX_PACKETS) return undefined;
    const packet = new Uint8Array(OVERHEAD_BYTES + data.length);
    packet[0] = type;
    writeLittleEndian(packet, 1, HEADER_BYTES, counter);
    const cipher = cipherFor(this.#keys.sendKey, 2 * counter + pipe, packet.subarray(0, HEADER_BYTES));
    packet.set(cipher.encrypt(data), HEADER_BYTES);
    return packet;
  }

  /** Returns nothing for a packet that is forged, damaged, replayed or too old. */
  open(packet: Uint8Array): Uint8Array | undefined {
    if (packet.length < OVERHEAD_BYTES) return undefined;
    const pipe = Number(packet[0] === ORDERED);
    let counter = 0;
    for (let index = HEADER_BYTES - 1; index > 0; index--) counter = counter * 256 + packet[index];
    if (!this.#windows[pipe].isFresh(counter)) return undefined;
    try {
      const cipher = cipherFor(this.#keys.receiveKey, 2 * counter + pipe, packet.subarray(0, HEADER_BYTES));
      const data = cipher.decrypt(packet.subarray(HEADER_BYTES));
      this.#windows[pipe].add(counter);
      return data;
    } catch {
      return undefined;
    }
  }
}
