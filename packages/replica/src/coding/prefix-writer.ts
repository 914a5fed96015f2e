import { MAX_LANES } from '../limits.ts';
import type { Coder } from './coder.ts';
import { CODE_MASK, CODE_SHIFT, MAX_STREAM_BYTES } from './tables.ts';

// Residuals are most of a snapshot, so they skip the range coder. Each is a number from 1 to 2^32, and goes as the
// prefix code of its size, and then its bits below the leading one. Bits fill each byte from the lowest.

/** Room for an entry of the largest type. */
export const QUEUE_WORDS: number = 4 * (MAX_LANES + 1);

// All coders share these, as the engine reads a module's private constant in a third of the instructions. That is safe
// because a snapshot is written only from the event loop, never from a callback that another snapshot runs.

/** Numbers about to be written, two words each: its entry in its table, and its value. */
const QUEUE = /* @__PURE__ */ new Int32Array(QUEUE_WORDS);

/** A full stream, and a full queue of the longest numbers. A one always marks its end. */
const STREAM = /* @__PURE__ */ new Int32Array((MAX_STREAM_BYTES + 3 * QUEUE_WORDS) >> 2);

/** Appends what is below the highest one of `bits`, which becomes the mark. */
const put = (bit: number, bits: number): void => {
  STREAM[bit >>> 5] ^= (bits ^ 1) << bit;
  STREAM[(bit >>> 5) + 1] = (bits >>> 1) >>> ~bit;
};

/** Queues `number` at `at`, to be written by the table at `table`. Returns its size. */
export function queueNumber(at: number, table: number, number: number): number {
  const size = ~Math.clz32(number) & 31;
  QUEUE[at] = table + size;
  QUEUE[at + 1] = number;
  return size;
}

/** Writes the first `words` of the queue, unless that takes the message past `roomBytes`. */
export function writeQueue(coder: Coder, words: number, roomBytes: number): boolean {
  const { tables } = coder;
  let bit = coder.bit | 0;
  words |= 0;
  for (let at = 0; at < words; at = (at + 2) & 0xffff) {
    const context = QUEUE[at] & 0xffff;
    const code = tables[context];
    let number = QUEUE[at + 1];
    let size = context & 31;
    let bits = (code >> CODE_SHIFT) & CODE_MASK;
    let length = code & 15;
    if (size > 16) {
      put(bit, bits | (((number & 0xffff) | 0x10000) << length));
      bit = (bit + length + 16) | 0;
      size = (size - 16 + ((size + 1) >> 5)) | 0;
      number = (number >>> 16) | (1 << size);
      bits = length = 0;
    }
    put(bit, bits | (number << length));
    bit = (bit + length + size) | 0;
  }
  const fits = coder.size + (bit >> 3) <= roomBytes;
  if (fits) coder.bit = bit;
  cutStream(coder.bit);
  if (fits && coder.learns) for (let at = 0; at < words; at += 2) coder.counts[QUEUE[at]]++;
  return fits;
}

/** Ends the stream at `bit`, and returns its length in bytes. At 0, that starts a new one. */
export function cutStream(bit: number): number {
  STREAM[bit >>> 5] = (STREAM[bit >>> 5] & ~(-1 << bit)) | (1 << bit);
  return (bit >> 3) + 1;
}

/** Copies the stream's first `length` bytes to `offset` in `bytes`. */
export function copyStream(bytes: Uint8Array, offset: number, length: number): void {
  for (let at = 0; at < length; at++) bytes[offset + at] = STREAM[at >> 2] >> (at << 3);
}
