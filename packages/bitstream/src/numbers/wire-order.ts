import type { BitStream } from '../stream/bit-stream.ts';

/** Reverses the low 8, 16, 24 or 32 bits of `value`, byte by byte. All 32 come as a signed integer. */
export function swapBytes(value: number, bits: number): number {
  const swapped = (value << 24) | ((value & 0xff00) << 8) | ((value >>> 8) & 0xff00) | (value >>> 24);
  return (swapped >>> (32 - bits)) | 0;
}

/** Appends the low `bits` of `value` in the dialect's byte order. */
export function writeWord(stream: BitStream, value: number, bits: number): void {
  stream.$putBits(stream.dialect === 'raknet2' ? swapBytes(value, bits) : value, bits);
}

/** Takes an integer in the dialect's byte order: unsigned, but signed at 32 bits. */
export function readWord(stream: BitStream, bits: number): number {
  const word = stream.$takeBits(bits);
  return stream.dialect === 'raknet2' ? swapBytes(word, bits) : word;
}

let scratch: DataView | undefined;

/** Eight shared bytes, to turn a number into its wire bytes and back without allocating. */
export function scratchView(): DataView {
  scratch ??= new DataView(new ArrayBuffer(8));
  return scratch;
}

/** Appends the eight scratch bytes. */
export function writeScratch(stream: BitStream): void {
  const view = scratchView();
  stream.$putBits(view.getInt32(0), 32);
  stream.$putBits(view.getInt32(4), 32);
}

/** Takes eight bytes into the scratch. */
export function readScratch(stream: BitStream): DataView {
  const view = scratchView();
  view.setInt32(0, stream.$takeBits(32));
  view.setInt32(4, stream.$takeBits(32));
  return view;
}
