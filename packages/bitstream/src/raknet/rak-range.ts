import { fail, failData, failValue } from '../errors.ts';
import { bitLength } from '../numbers/ranged-int.ts';
import { BitStream } from '../stream/bit-stream.ts';
import { type BitType, signatureOf } from '../stream/bit-type.ts';

/** The bounds of a `rakRange`. */
export interface RakRangeOptions<T> {
  /** The lowest value of the range. */
  min: T;
  /** The highest value of the range. */
  max: T;
  /** Spend one more bit, so that a value outside the range can go whole. Default `false`. */
  allowOutside?: boolean;
}

function isInteger(value: unknown): boolean {
  return typeof value === 'bigint' || Number.isInteger(value);
}

/** Whether `value` is an integer that `type` can write. */
function holds<T>(type: BitType<T>, value: T): boolean {
  try {
    type.write(new BitStream(), value);
    return isInteger(value);
  } catch {
    return false;
  }
}

/**
 * RakNet 4's `WriteBitsFromIntegerRange`, over one of `u8` to `i64`. Where no C++ program must read the stream,
 * `rangedInt` is as small and faster.
 */
export function rakRange<T extends number | bigint>(
  type: BitType<T>,
  { min, max, allowOutside = false }: RakRangeOptions<NoInfer<T>>,
): BitType<T> {
  if (!(holds(type, min) && holds(type, max) && min <= max)) {
    fail('invalid-argument', `min and max must be ${signatureOf(type)} integers, with min <= max`);
  }
  const signature = `rakRange(${signatureOf(type)},${min},${max},${allowOutside})`;
  const origin = BigInt(min);
  const span = BigInt(max) - origin;
  const bits = bitLength(span);
  return {
    signature,
    minBits: allowOutside ? 1 : bits,
    write(stream, value): void {
      if (typeof value !== typeof min || !isInteger(value)) failValue(value, signature);
      const outside = value < min || value > max;
      if (allowOutside) stream.writeUint(+outside, 1);
      else if (outside) failValue(value, signature);
      if (outside) type.write(stream, value);
      else {
        const code = BigInt(value) - origin;
        for (let at = 0; at < bits; at += 8)
          stream.writeUint(Number((code >> BigInt(at)) & 255n), Math.min(8, bits - at));
      }
    },
    read(stream): T {
      if (allowOutside && stream.readBit()) return type.read(stream);
      let code = 0n;
      for (let at = 0; at < bits; at += 8) code |= BigInt(stream.readUint(Math.min(8, bits - at))) << BigInt(at);
      if (code > span) failData(signature);
      return (typeof min === 'bigint' ? origin + code : Number(origin + code)) as T;
    },
  };
}
