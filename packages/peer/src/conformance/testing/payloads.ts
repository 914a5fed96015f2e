import type { Actor } from './stage.ts';

/** Bad enough that every guarantee needs the peer's help. */
export const BAD_NETWORK = { latencyMs: 15, jitterMs: 15, loss: 0.15, duplicate: 0.1 };

const byteAt = (number: number, index: number) => Math.imul(number + index, 0x9e3779b1) >>> 24;

/** A message of at least four bytes, all of which follow from its number. */
export function numbered(number: number, length = 24) {
  const data = new Uint8Array(length);
  for (let index = 4; index < length; index++) data[index] = byteAt(number, index);
  new DataView(data.buffer).setUint32(0, number);
  return data;
}

/** Throws if the message is damaged. */
export function numberOf(data: Uint8Array) {
  const number = new DataView(data.buffer, data.byteOffset).getUint32(0);
  for (let index = 4; index < data.length; index++) {
    if (data[index] !== byteAt(number, index)) throw new Error(`Message ${number} is damaged at byte ${index}.`);
  }
  return number;
}

export const numbersAt = (actor: Actor) => actor.log.packet.map(({ data }) => numberOf(data));
export const upTo = (count: number) => Array.from({ length: count }, (_, index) => index);
export const ascending = (numbers: Iterable<number>) => [...numbers].sort((a, b) => a - b);
export const bytesOf = (text: string) => new TextEncoder().encode(text);
export const textOf = (data: Uint8Array | undefined) => new TextDecoder().decode(data);
