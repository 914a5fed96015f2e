import { checkInteger, failData, failValue } from '../errors.ts';
import type { BitType } from '../stream/bit-type.ts';

/** The fewest bits that hold every integer from 0 to `max`. */
export function bitLength(max: number | bigint): number {
  return max ? max.toString(2).length : 0;
}

/** An integer from `min` to `max`, in the fewest bits that hold the range: 7 for 0 to 100. */
export function rangedInt({ min, max }: { min: number; max: number }): BitType<number> {
  const safe = Number.MAX_SAFE_INTEGER;
  checkInteger('min', min, -safe);
  checkInteger('max', max, min, Math.min(safe, min + safe));
  const signature = `int(${min},${max})`;
  const bits = bitLength(max - min);
  return {
    signature,
    minBits: bits,
    write(stream, value): void {
      if (!(Number.isInteger(value) && value >= min && value <= max)) failValue(value, signature);
      if (bits > 32) {
        stream.writeUint(Math.floor((value - min) / 2 ** 32), bits - 32);
        stream.writeUint((value - min) >>> 0, 32);
      } else stream.writeUint(value - min, bits);
    },
    read(stream): number {
      const code = bits > 32 ? stream.readUint(bits - 32) * 2 ** 32 + stream.readUint(32) : stream.readUint(bits);
      return code > max - min ? failData(signature) : min + code;
    },
  };
}
