import type { BitType } from '../stream/bit-type.ts';

/** The form of `type` that `writeCompressed` uses, as a type of its own, to put in a `struct` or an `array`. */
export function compressed<T>(type: BitType<T>): BitType<T> {
  return type.compressed ?? type;
}
