import { verify } from '../errors.ts';
import { MAX_LANES } from '../limits.ts';
import type { Coder } from './coder.ts';
import { LANE_CONTEXTS, LANE_TABLES, MODELLED_LANES } from './contexts.ts';
import { CODE_SHIFT, MAX_STREAM_BYTES } from './tables.ts';

/** A full stream, and an entry of the largest type that runs past its end. All coders share it, as with the writer's. */
const STREAM = /* @__PURE__ */ new Int32Array((MAX_STREAM_BYTES + 12 * (MAX_LANES + 2)) >> 2);

/** For each table, and the next six bits, the size that was found there last. It only saves a search. */
const GUESSES = /* @__PURE__ */ new Uint8Array(2 * (LANE_TABLES + MODELLED_LANES * LANE_CONTEXTS));

/** The 32 bits from `bit` on. */
const peek = (bit: number): number => (STREAM[bit >>> 5] >>> bit) | ((STREAM[(bit >>> 5) + 1] << 1) << ~bit);

/** Makes the `length` bytes at `offset` the stream that is read. Returns the bit at which it ends. */
export function openStream(bytes: Uint8Array, offset: number, length: number): number {
  let word = 0;
  for (let at = 0; at < length; at++) {
    word = (word >>> 8) | (bytes[offset + at] << 24);
    STREAM[at >> 2] = word >>> (~at << 3);
  }
  verify(word >>> 24);
  return length * 8 - 1 - Math.clz32(word);
}

/** Reads a number by the table at `table`. */
export function readNumber(coder: Coder, table: number): number {
  const { bit, tables } = coder;
  const bits = peek(bit);
  const guess = (table << 1) | (bits & 63);
  let size = GUESSES[guess];
  let code = tables[(table | size) & 0xffff];
  // A Huffman code is complete, so some size matches.
  for (let next = 0; (((code >> CODE_SHIFT) ^ bits) << 1) << ~(code & 15) !== 0; code = tables[table | size]) {
    GUESSES[guess] = size = next++;
  }
  if (coder.learns === true) coder.counts[table | size]++;
  const end = (bit + (code & 15)) | 0;
  const rest = size > 16 ? peek(end) : bits >> (code & 15);
  coder.bit = (end + size + ((size + 1) >> 5)) | 0;
  return size === 31 ? rest : (rest & ((1 << size) - 1)) | (1 << size);
}
