import { check, checkSize } from '../errors.ts';
import type { CompressionLayer } from './compression.ts';

const SYMBOLS = 256;
/** Counts are scaled to at most this, which keeps every code within 32 bits. */
const MAX_WEIGHT = 1 << 14;

/** The length of each byte value's code. Ties go to the earlier node, so that every engine builds the same code. */
function codeLengths(frequencies: ArrayLike<number>): number[] {
  const counts = Array.from(frequencies);
  const divisor = Math.max(1, Math.ceil(Math.max(...counts) / MAX_WEIGHT));
  const lengths = counts.map(() => 0);
  const nodes = counts.map((count, symbol) => ({ weight: Math.max(1, Math.floor(count / divisor)), leaves: [symbol] }));
  while (nodes.length > 1) {
    const [first, second] = nodes.sort((a, b) => a.weight - b.weight).splice(0, 2);
    const leaves = [...first.leaves, ...second.leaves];
    for (const symbol of leaves) lengths[symbol]++;
    nodes.push({ weight: first.weight + second.weight, leaves });
  }
  return lengths;
}

/** Builds a Huffman code from 256 byte counts, such as `getOutgoingFrequencyTable` returns. A count of 0 is taken as 1. */
export function huffmanCode(frequencies: ArrayLike<number>): CompressionLayer {
  const isValid = frequencies?.length === SYMBOLS && Array.from(frequencies).every((n) => Number.isFinite(n) && n >= 0);
  check(isValid, 'A frequency table is 256 counts, none negative.');
  const lengths = codeLengths(frequencies);
  // A canonical code: symbols in order of length and then value take consecutive codes.
  const sorted = lengths.map((_, symbol) => symbol).sort((a, b) => lengths[a] - lengths[b]);
  const codes: number[] = new Array(SYMBOLS);
  const countByLength = new Uint16Array(SYMBOLS);
  let code = 0;
  let codeLength = 0;
  for (const symbol of sorted) {
    code *= 2 ** (lengths[symbol] - codeLength);
    codeLength = lengths[symbol];
    codes[symbol] = code++;
    countByLength[codeLength]++;
  }
  const hash = lengths.reduce((sum, length) => Math.imul(sum ^ length, 0x01000193), 0x811c9dc5);

  return {
    id: hash >>> 0 || 1,
    encode(data): Uint8Array {
      // Padding is ones: the start of the longest code, which has at least 8 bits and so decodes to nothing.
      const coded = new Uint8Array(Math.ceil(data.reduce((bits, byte) => bits + lengths[byte], 0) / 8)).fill(255);
      let at = 0;
      for (const byte of data) {
        for (let bit = lengths[byte] - 1; bit >= 0; bit--, at++) {
          if (!((codes[byte] >>> bit) & 1)) coded[at >>> 3] ^= 128 >> (at & 7);
        }
      }
      return coded;
    },
    decode(data, maxBytes): Uint8Array {
      const raw = new Uint8Array(Math.min(maxBytes, Math.floor((data.length * 8) / lengths[sorted[0]])));
      let size = 0;
      // `rank` is the place of the bits read so far among the codes, and starts of codes, of their length.
      let rank = 0;
      let length = 0;
      let shorter = 0;
      for (const byte of data) {
        for (let bit = 7; bit >= 0; bit--) {
          rank = 2 * rank + ((byte >> bit) & 1);
          const count = countByLength[++length];
          if (rank < count) {
            checkSize(size + 1, maxBytes);
            raw[size++] = sorted[shorter + rank];
            rank = length = shorter = 0;
          } else {
            rank -= count;
            shorter += count;
          }
        }
      }
      return raw.slice(0, size);
    },
  };
}
