import { checkInteger, fail, failEnd } from '../errors.ts';
import { varUint } from '../numbers/variable-length.ts';
import type { BitStream } from '../stream/bit-stream.ts';

/** Returns an optional cap on a count, as a number. */
export function checkLimit(name: string, limit: number | undefined): number {
  if (limit !== undefined) checkInteger(name, limit);
  return limit ?? Infinity;
}

/** Appends how many items follow. */
export function writeCount(stream: BitStream, count: number, limit: number): void {
  if (count > limit) fail('invalid-value', `Length ${count} is over the limit of ${limit}`);
  varUint.write(stream, count);
}

/** Takes how many items follow, and refuses more than the bits left could hold, so that the caller may allocate. */
export function readCount(stream: BitStream, bitsEach: number, limit: number): number {
  const count = varUint.read(stream);
  if (count > limit) fail('invalid-data', `Length ${count} is over the limit of ${limit}`);
  if (count * bitsEach > stream.getNumberOfUnreadBits()) failEnd();
  return count;
}
