import { checkInteger } from '../errors.ts';
import { type BinaryData, viewBytes } from '../stream/binary-data.ts';
import type { BitType } from '../stream/bit-type.ts';
import { readCount, writeCount } from './count.ts';

/** Whether two runs of bytes are the same. */
export function equalBytes(a: BinaryData, b: BinaryData): boolean {
  const left = viewBytes(a);
  const right = viewBytes(b);
  return left.length === right.length && left.every((byte, i) => byte === right[i]);
}

function countedBytes(limit: number): BitType<Uint8Array> {
  return {
    signature: 'bytes',
    minBits: 8,
    equals: equalBytes,
    write(stream, value): void {
      writeCount(stream, viewBytes(value).length, limit);
      stream.writeBytes(value);
    },
    read: (stream) => stream.readBytes(readCount(stream, 8, limit)),
  };
}

/** Bytes of any length, at any bit offset: a `varUint` count, then the bytes. Reading returns a copy. */
export const bytes: BitType<Uint8Array> = /* @__PURE__ */ countedBytes(Infinity);

/** As `bytes`, but both the writer and the reader refuse more than `maxBytes`. */
export function boundedBytes({ maxBytes }: { maxBytes: number }): BitType<Uint8Array> {
  return { ...countedBytes(checkInteger('maxBytes', maxBytes)), signature: `bytes(${maxBytes})` };
}
