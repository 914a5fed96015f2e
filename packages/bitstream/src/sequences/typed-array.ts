import { checkInteger, fail, failEnd, failValue } from '../errors.ts';
import { swapBytes } from '../numbers/wire-order.ts';
import type { BitType } from '../stream/bit-type.ts';
import { equalBytes } from './bytes.ts';

/** The layout of a `typedArray`. */
export interface TypedArrayOptions {
  /** The width of the count: 64 for a C++ `size_t`. Default 32. */
  countBits?: 32 | 64;
  /** Numbers in each counted element: 3 for a `std::vector` of `{ float x, y, z; }`. Default 1. */
  components?: number;
}

/**
 * A typed array in bulk: a little-endian count, then the raw elements, in either dialect. That is how C++ programs
 * commonly dump a `std::vector`. At a byte boundary it is one memory copy. Reading returns a copy.
 */
export function typedArray<Elements extends ArrayBufferView>(
  kind: {
    readonly prototype: Elements;
    readonly name: string;
    readonly BYTES_PER_ELEMENT: number;
    new (buffer: ArrayBuffer): ArrayBufferView;
  },
  { countBits = 32, components = 1 }: TypedArrayOptions = {},
): BitType<Elements> {
  if (countBits !== 32 && countBits !== 64) fail('invalid-argument', 'countBits must be 32 or 64');
  checkInteger('components', components, 1);
  const elementBytes = kind.BYTES_PER_ELEMENT * components;
  return {
    signature: `${kind.name}(${countBits},${components})`,
    minBits: countBits,
    equals: equalBytes,
    write(stream, value): void {
      // The tag, unlike instanceof, holds for arrays from another frame or realm.
      if (Object.prototype.toString.call(value) !== `[object ${kind.name}]`) failValue(value, kind.name);
      const count = value.byteLength / elementBytes;
      if (!Number.isInteger(count)) fail('invalid-value', `The length must be a multiple of ${components}`);
      stream.addBitsAndReallocate(countBits + value.byteLength * 8);
      stream.$putBits(swapBytes(count, 32), 32);
      stream.writeUint(0, countBits - 32);
      stream.writeBytes(value);
    },
    read(stream): Elements {
      const byteCount = (swapBytes(stream.$takeBits(32), 32) >>> 0) * elementBytes;
      if (stream.readUint(countBits - 32) || byteCount * 8 > stream.getNumberOfUnreadBits()) failEnd();
      return new kind(stream.readBytes(byteCount).buffer) as Elements;
    },
  };
}
