import { failValue } from '../errors.ts';
import type { BitStream } from '../stream/bit-stream.ts';
import type { BitType } from '../stream/bit-type.ts';
import { readScratch, scratchView, writeScratch } from './wire-order.ts';
import { readWithoutZeros, writeWithoutZeros } from './zero-bytes.ts';

function bigInteger(signed: boolean): BitType<bigint> {
  const signature = signed ? 'i64' : 'u64';
  const wrap = (value: bigint): bigint => (signed ? BigInt.asIntN(64, value) : BigInt.asUintN(64, value));
  const store = (stream: BitStream, value: bigint): void => {
    if (typeof value !== 'bigint' || wrap(value) !== value) failValue(value, `${signature} (a bigint)`);
    scratchView().setBigUint64(0, value, stream.dialect === 'raknet2');
  };
  const load = (stream: BitStream, view: DataView): bigint => wrap(view.getBigUint64(0, stream.dialect === 'raknet2'));
  return {
    signature,
    minBits: 64,
    write(stream, value): void {
      store(stream, value);
      writeScratch(stream);
    },
    read: (stream) => load(stream, readScratch(stream)),
    compressed: {
      signature: `~${signature}`,
      write(stream, value): void {
        store(stream, value);
        writeWithoutZeros(stream, 8);
      },
      read: (stream) => load(stream, readWithoutZeros(stream, 8)),
    },
  };
}

/** A `bigint` from 0 to 2⁶⁴ - 1. */
export const u64: BitType<bigint> = /* @__PURE__ */ bigInteger(false);
/** A `bigint` from -2⁶³ to 2⁶³ - 1. */
export const i64: BitType<bigint> = /* @__PURE__ */ bigInteger(true);
