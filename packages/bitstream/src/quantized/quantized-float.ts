import { checkInteger, fail, failData, failValue } from '../errors.ts';
import { checkFinite, clamp } from '../numbers/floats.ts';
import { bitLength } from '../numbers/ranged-int.ts';
import type { BitType } from '../stream/bit-type.ts';

/** The range of a `quantizedFloat`, and its precision as either `step` or `bits`. */
export type QuantizedFloatOptions = {
  /** The lowest value. */
  min: number;
  /** The highest value. */
  max: number;
  /** Write a value outside the range as the nearer end, instead of throwing. Default `false`. */
  clamp?: boolean;
} & (
  | {
      /** The distance between neighbouring values, counted from `min`. */
      step: number;
      bits?: undefined;
    }
  | {
      /** The size, from 1 to 32 bits, spread evenly from `min` to `max`. */
      bits: number;
      step?: undefined;
    }
);

/** Absorbs the rounding in a count of steps such as 0.3 / 0.1, which must not cost a further step. */
const STEP_TOLERANCE = 1e-6;

/** A number from `min` to `max`, rounded to the nearest step. Both ends come back exactly. */
export function quantizedFloat(options: QuantizedFloatOptions): BitType<number> {
  const { min, max, step, clamp: clamps } = options;
  if (step === undefined) checkInteger('bits', options.bits, 1, 32);
  // Dividing by 10 gives 12.3, where multiplying by 0.1 gives 12.300000000000001.
  const perUnit = step === undefined ? (2 ** options.bits - 1) / (max - min) : 1 / step;
  const last =
    step === undefined ? 2 ** options.bits - 1 : Math.max(1, Math.ceil((max - min) * perUnit - STEP_TOLERANCE));
  const origin = min * perUnit;
  if (!(min < max && perUnit > 0 && last < 2 ** 32 && Number.isFinite(origin)) || (step && options.bits)) {
    fail('invalid-argument', 'Give min < max, and either bits or a step that divides the range into under 2^32');
  }
  const signature = `float(${min},${max},${1 / perUnit})`;
  const bits = bitLength(last);
  const slack = 0.5 / perUnit;
  const encode = (value: number): number => (value >= max ? last : clamp(Math.round((value - min) * perUnit), 0, last));
  return {
    signature,
    minBits: bits,
    write(stream, value): void {
      checkFinite(value);
      // Arithmetic that overshoots an end by a rounding error still rounds to that end.
      if (!clamps && (value < min - slack || value > max + slack)) failValue(value, `${min} to ${max}`);
      stream.writeUint(encode(value), bits);
    },
    read(stream): number {
      const code = stream.readUint(bits);
      if (code > last) failData(signature);
      return code === last ? max : code === 0 ? min : (origin + code) / perUnit;
    },
  };
}
