import { checkInteger, fail, failEnd } from '../errors.ts';
import { type BinaryData, viewBytes } from './binary-data.ts';
import { BitBuffer } from './bit-buffer.ts';
import { areEqual, type BitType } from './bit-type.ts';

/** Which RakNet the bits match: 2.5 writes numbers little-endian, 4.08 big-endian. A stream does not say which. */
export type Dialect = 'raknet2' | 'raknet4';

/** How a `BitStream` is set up. */
export interface BitStreamOptions {
  /** The wire format. Default `'raknet2'`. */
  dialect?: Dialect;
  /** Copy the given bytes at once, instead of borrowing them until the first write. Default `false`. */
  copy?: boolean;
}

/**
 * Values packed bit by bit, compatible with RakNet's `BitStream`. Writing appends, and reading has its own offset.
 * A call that throws leaves both offsets where they were.
 */
export class BitStream extends BitBuffer {
  /** The wire format. */
  readonly dialect: Dialect;

  /** Starts empty, with room for `data` bytes if that is a number, or else ready to read `data`. */
  constructor(data?: BinaryData | number, options?: BitStreamOptions) {
    super(data);
    this.dialect = options?.dialect ?? 'raknet2';
    if (this.dialect !== 'raknet2' && this.dialect !== 'raknet4') {
      fail('invalid-argument', 'dialect must be raknet2 or raknet4');
    }
    if (options?.copy) this.assertCopyData();
  }

  /** Appends a value. */
  write<T>(type: BitType<T>, value: NoInfer<T>): void {
    const start = this.getWriteOffset();
    try {
      type.write(this, value);
    } catch (error) {
      this.$undoWrite(start);
      throw error;
    }
  }

  /** Takes a value. */
  read<T>(type: BitType<T>): T {
    const start = this.getReadOffset();
    try {
      return type.read(this);
    } catch (error) {
      this.$undoRead(start);
      throw error;
    }
  }

  /** Appends a value in RakNet's compressed form: integers lose zero bytes, and floats are clamped to [-1, 1]. */
  writeCompressed<T>(type: BitType<T>, value: NoInfer<T>): void {
    this.write(type.compressed ?? type, value);
  }

  /** Takes what `writeCompressed` wrote. */
  readCompressed<T>(type: BitType<T>): T {
    return this.read(type.compressed ?? type);
  }

  /** Appends one bit if `value` equals `last`, or else a bit and the value. A `bool` is always just its own bit. */
  writeDelta<T>(type: BitType<T>, value: NoInfer<T>, last?: NoInfer<T>): void {
    const start = this.getWriteOffset();
    try {
      if (type.signature !== 'bool') {
        const changed = last === undefined || !areEqual(type, value, last);
        this.writeUint(+changed, 1);
        if (!changed) return;
      }
      type.write(this, value);
    } catch (error) {
      this.$undoWrite(start);
      throw error;
    }
  }

  /** Takes what `writeDelta` wrote, and returns `last` if the value did not change. */
  readDelta<T>(type: BitType<T>, last: NoInfer<T>): T {
    const start = this.getReadOffset();
    try {
      return type.signature === 'bool' || this.readBit() ? type.read(this) : last;
    } catch (error) {
      this.$undoRead(start);
      throw error;
    }
  }

  /** As `writeDelta`, with a changed value in compressed form. */
  writeCompressedDelta<T>(type: BitType<T>, value: NoInfer<T>, last?: NoInfer<T>): void {
    this.writeDelta(type.compressed ?? type, value, last);
  }

  /** Takes what `writeCompressedDelta` wrote, and returns `last` if the value did not change. */
  readCompressedDelta<T>(type: BitType<T>, last: NoInfer<T>): T {
    return this.readDelta(type.compressed ?? type, last);
  }

  /** Writes `value` and returns it, or reads one, so that one function serves both directions. */
  serialize<T>(writing: boolean, type: BitType<T>, value: NoInfer<T>): T {
    if (!writing) return this.read(type);
    this.write(type, value);
    return value;
  }

  /** The two-way form of `writeCompressed` and `readCompressed`. */
  serializeCompressed<T>(writing: boolean, type: BitType<T>, value: NoInfer<T>): T {
    return this.serialize(writing, type.compressed ?? type, value);
  }

  /** The two-way form of `writeDelta` and `readDelta`. Reading ignores `last`, and returns `value` if unchanged. */
  serializeDelta<T>(writing: boolean, type: BitType<T>, value: NoInfer<T>, last?: NoInfer<T>): T {
    if (!writing) return this.readDelta(type, value);
    this.writeDelta(type, value, last);
    return value;
  }

  /** As `serializeDelta`, with a changed value in compressed form. */
  serializeCompressedDelta<T>(writing: boolean, type: BitType<T>, value: NoInfer<T>, last?: NoInfer<T>): T {
    return this.serializeDelta(writing, type.compressed ?? type, value, last);
  }

  /** Writes all of `data`, or fills it by reading. */
  serializeBytes(writing: boolean, data: BinaryData): void {
    this.serializeBits(writing, data, viewBytes(data).length * 8);
  }

  /** Writes the first `bits` of `data`, or reads that many into it. */
  serializeBits(writing: boolean, data: BinaryData, bits: number, rightAligned = true): void {
    const bytes = viewBytes(data);
    checkInteger('bits', bits, 0, bytes.length * 8);
    if (writing) this.writeBits(bytes, bits, rightAligned);
    else bytes.set(this.readBits(bits, rightAligned));
  }

  /** Appends a 0 bit. */
  write0(): void {
    this.writeUint(0, 1);
  }

  /** Appends a 1 bit. */
  write1(): void {
    this.writeUint(1, 1);
  }

  /** Takes one bit: `true` for 1. */
  readBit(): boolean {
    return this.readUint(1) === 1;
  }

  /** Appends the first `bits` of `data`. A partial last byte gives its low bits if `rightAligned`, else its high. */
  writeBits(data: BinaryData, bits: number, rightAligned = true): void {
    const bytes = viewBytes(data);
    const rest = bits & 7;
    checkInteger('bits', bits, 0, bytes.length * 8);
    this.addBitsAndReallocate(bits);
    this.writeBytes(bytes.subarray(0, bits >>> 3));
    if (rest) this.writeUint((bytes[bits >>> 3] >>> (rightAligned ? 0 : 8 - rest)) & ~(-1 << rest), rest);
  }

  /** Takes `bits` bits. A partial last byte holds them low if `rightAligned`, else high; its other bits are zero. */
  readBits(bits: number, rightAligned = true): Uint8Array<ArrayBuffer> {
    const rest = bits & 7;
    this.#checkUnread(bits);
    const bytes = new Uint8Array((bits + 7) >>> 3);
    bytes.set(this.readBytes(bits >>> 3));
    if (rest) bytes[bits >>> 3] = this.readUint(rest) << (rightAligned ? 0 : 8 - rest);
    return bytes;
  }

  /** Pads to a byte boundary, then appends bytes with no length, at memory-copy speed. */
  writeAlignedBytes(data: BinaryData): void {
    const bytes = viewBytes(data);
    this.addBitsAndReallocate((-this.getWriteOffset() & 7) + bytes.length * 8);
    this.alignWriteToByteBoundary();
    this.writeBytes(bytes);
  }

  /** Skips to a byte boundary, then takes `count` bytes as a copy. */
  readAlignedBytes(count: number): Uint8Array<ArrayBuffer> {
    checkInteger('count', count);
    if (count && (-this.getReadOffset() & 7) + count * 8 > this.getNumberOfUnreadBits()) failEnd();
    this.alignReadToByteBoundary();
    return this.readBytes(count);
  }

  /** Appends the next `bits` of `source`, by default all that are unread, and moves its read offset past them. */
  writeStream(source: BitStream, bits: number = source.getNumberOfUnreadBits()): void {
    source.#checkUnread(bits);
    this.addBitsAndReallocate(bits);
    this.writeBits(source.readBits(bits), bits);
  }

  /** Pads with zero bits up to the next byte boundary. */
  alignWriteToByteBoundary(): void {
    this.writeUint(0, -this.getWriteOffset() & 7);
  }

  /** Skips to the next byte boundary. */
  alignReadToByteBoundary(): void {
    this.setReadOffset(this.getReadOffset() + (-this.getReadOffset() & 7));
  }

  /** Skips `bits` bits. */
  ignoreBits(bits: number): void {
    this.#checkUnread(bits);
    this.setReadOffset(this.getReadOffset() + bits);
  }

  /** Reads from the start again. */
  resetReadPointer(): void {
    this.setReadOffset(0);
  }

  /** Writes from the start again. */
  resetWritePointer(): void {
    this.setWriteOffset(0);
  }

  /** The length in bits. */
  getNumberOfBitsUsed(): number {
    return this.getWriteOffset();
  }

  /** A copy of the bytes written, padded with zero bits. */
  copyData(): Uint8Array<ArrayBuffer> {
    return this.getData().slice();
  }

  /** Makes room for `bits` bits in all. It never shrinks the stream. */
  setNumberOfBitsAllocated(bits: number): void {
    checkInteger('bits', bits);
    this.addBitsAndReallocate(Math.max(0, bits - this.getWriteOffset()));
  }

  /** Throws unless everything has been read, apart from the zero bits that pad a last byte. */
  assertStreamEmpty(): void {
    const left = this.getNumberOfUnreadBits();
    const end = this.getWriteOffset();
    if (left && (left > 7 || end & 7 || this.getData()[end / 8 - 1] & ~(-1 << left))) {
      fail('stream-not-empty', `${left} bits are unread; read all that was written`);
    }
  }

  /** The bits as text, a byte to a group: `'00000001 101'`. */
  printBits(): string {
    const text = Array.from(this.getData(), (byte) => byte.toString(2).padStart(8, '0')).join(' ');
    return text.slice(0, text.length - (-this.getWriteOffset() & 7));
  }

  #checkUnread(bits: number): void {
    checkInteger('bits', bits);
    if (bits > this.getNumberOfUnreadBits()) failEnd();
  }
}
