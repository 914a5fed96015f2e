import type { BitStream } from '../stream/bit-stream.ts';

/** Reverses the bytes of an unsigned integer of 8, 16, 24 or 32 bits. */
export function swapBytes(value: number, bits: number): number {
  return ((value << 24) | ((value & 0xff00) << 8) | ((value >>> 8) & 0xff00) | (value >>> 24)) >>> (32 - bits);
}

/** Appends the low `bits` of `value` in the dialect's byte order. */
export function writeWord(stream: BitStream, value: number, bits: number): void {
  const word = (value << (32 - bits)) >>> (32 - bits);
  stream.writeUint(stream.dialect === 'raknet2' ? swapBytes(word, bits) : word, bits);
}

/** Takes an unsigned integer in the dialect's byte order. */
export function readWord(stream: BitStream, bits: number): number {
  const word = stream.readUint(bits);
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
  for (let at = 0; at < 8; at += 2) stream.writeUint(view.getUint16(at), 16);
}

/** Takes eight bytes into the scratch. */
export function readScratch(stream: BitStream): DataView {
  const view = scratchView();
  for (let at = 0; at < 8; at += 2) view.setUint16(at, stream.readUint(16));
  return view;
}
