import { failValue } from '../errors.ts';
import type { BitType } from '../stream/bit-type.ts';

/** `true` or `false`, in one bit. */
export const bool: BitType<boolean> = {
  signature: 'bool',
  write(stream, value): void {
    if (typeof value !== 'boolean') failValue(value, 'a boolean');
    stream.$putBits(value ? 1 : 0, 1);
  },
  read: (stream) => stream.readBit(),
};
