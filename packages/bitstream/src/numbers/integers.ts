import { failValue } from '../errors.ts';
import type { BitType } from '../stream/bit-type.ts';
import { readWord, scratchView, writeWord } from './wire-order.ts';
import { readWithoutZeros, writeWithoutZeros } from './zero-bytes.ts';

function integer(bits: number, signed: boolean): BitType<number> {
  const signature = (signed ? 'i' : 'u') + bits;
  const spare = 32 - bits;
  const wrap = (value: number): number => (signed ? (value << spare) >> spare : (value << spare) >>> spare);
  const check = (value: number): number =>
    typeof value === 'number' && wrap(value) === value ? value : failValue(value, signature);
  return {
    signature,
    minBits: bits,
    write: (stream, value) => writeWord(stream, check(value), bits),
    read: (stream) => wrap(readWord(stream, bits)),
    compressed: {
      signature: `~${signature}`,
      write(stream, value): void {
        const little = stream.dialect === 'raknet2';
        scratchView().setInt32(0, check(value) << (little ? 0 : spare), little);
        writeWithoutZeros(stream, bits / 8);
      },
      read(stream): number {
        const little = stream.dialect === 'raknet2';
        return wrap(readWithoutZeros(stream, bits / 8).getInt32(0, little) >> (little ? 0 : spare));
      },
    },
  };
}

/** An integer from 0 to 255. */
export const u8: BitType<number> = /* @__PURE__ */ integer(8, false);
/** An integer from -128 to 127. */
export const i8: BitType<number> = /* @__PURE__ */ integer(8, true);
/** An integer from 0 to 65,535. */
export const u16: BitType<number> = /* @__PURE__ */ integer(16, false);
/** An integer from -32,768 to 32,767. */
export const i16: BitType<number> = /* @__PURE__ */ integer(16, true);
/** An integer from 0 to 2³² - 1. */
export const u32: BitType<number> = /* @__PURE__ */ integer(32, false);
/** An integer from -2³¹ to 2³¹ - 1. */
export const i32: BitType<number> = /* @__PURE__ */ integer(32, true);
