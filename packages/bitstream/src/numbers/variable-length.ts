import { failData, failValue } from '../errors.ts';
import type { BitType } from '../stream/bit-type.ts';

/** An integer from 0 to 2⁵³ - 1, in one byte for each 7 bits that it needs (LEB128). */
export const varUint: BitType<number> = {
  signature: 'varUint',
  minBits: 8,
  write(stream, value): void {
    if (!Number.isSafeInteger(value) || value < 0) failValue(value, 'varUint');
    let rest = value;
    for (; rest > 127; rest = Math.floor(rest / 128)) stream.$putBits((rest & 127) | 128, 8);
    stream.$putBits(rest, 8);
  },
  read(stream): number {
    let value = 0;
    for (let scale = 1; scale < 2 ** 53; scale *= 128) {
      const byte = stream.$takeBits(8);
      value += (byte & 127) * scale;
      if (byte < 128 && value < 2 ** 53) return value;
    }
    return failData('varUint');
  },
};

/** A safe integer of either sign, in one byte from -64 to 63 and one more for each 7 bits (zigzag LEB128). */
export const varInt: BitType<number> = {
  signature: 'varInt',
  minBits: 8,
  write(stream, value): void {
    if (!Number.isSafeInteger(value)) failValue(value, 'varInt');
    // The first byte goes by itself, because doubling a large magnitude would round it.
    const magnitude = value < 0 ? -value - 1 : value;
    stream.$putBits((magnitude > 63 ? 128 : 0) | ((magnitude & 63) << 1) | +(value < 0), 8);
    if (magnitude > 63) varUint.write(stream, Math.floor(magnitude / 64));
  },
  read(stream): number {
    const first = stream.$takeBits(8);
    const magnitude = ((first & 127) >>> 1) + (first > 127 ? varUint.read(stream) * 64 : 0);
    const value = first & 1 ? -magnitude - 1 : magnitude;
    return Number.isSafeInteger(value) ? value : failData('varInt');
  },
};
