import { type BitType, signatureOf } from '../stream/bit-type.ts';

/** The form of `type` that `writeCompressed` uses, as a type of its own, to put in a `struct` or an `array`. */
export function compressed<T>(type: BitType<T>): BitType<T> {
  // Refuses what is no type, as the other combinators do.
  signatureOf(type);
  return type.compressed ?? type;
}
