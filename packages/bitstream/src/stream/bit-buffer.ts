import { checkInteger, fail, failEnd, failValue } from '../errors.ts';
import { type BinaryData, viewBytes } from './binary-data.ts';

/** The most that one stream holds: 511 MiB. Keeps every bit offset within 32-bit arithmetic. */
export const MAX_STREAM_BYTES = 535_822_336;

const MIN_ALLOCATION_BYTES = 64;

function checkSize(byteCount: number): void {
  if (byteCount > MAX_STREAM_BYTES) fail('stream-too-large', 'A stream holds at most 511 MiB; split the data');
}

/** Four bytes, big-endian, without the DataView that would cost a small message more than it saves. */
function wordAt(bytes: Uint8Array, at: number): number {
  const last = bytes.length - 1;
  // Past the end a byte repeats, and the caller shifts it out.
  return at + 3 <= last
    ? (bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3]
    : (bytes[at] << 24) | (bytes[at < last ? at + 1 : at] << 16) | (bytes[last] << 8);
}

/** The untyped half of `BitStream`: its memory, its two offsets, and raw bits in and out. */
export class BitBuffer {
  #bytes!: Uint8Array;
  /** The stream's own memory. Stale while `#bytes` is borrowed. */
  #buffer!: ArrayBuffer;
  #view!: DataView;
  /** Bits that may be written in place, short of a spare word. -1 while the bytes are borrowed, so that a write copies. */
  #capacity = -1;
  #writeOffset = 0;
  #readOffset = 0;
  /** Where the data ended before the write offset last moved back. Memory past both holds leftovers. */
  #highWater = 0;

  constructor(data: BinaryData | number = 0) {
    if (typeof data === 'number') {
      checkInteger('size', data);
      this.#reallocate(data * 8);
    } else this.setData(data);
  }

  /** Appends an unsigned integer in 0 to 32 bits, most significant first. */
  writeUint(value: number, bits: number): void {
    if ((bits & 63) !== bits || bits > 32) checkInteger('bits', bits, 0, 32);
    if (typeof value !== 'number' || value >>> 0 !== value || 32 - Math.clz32(value) > bits) {
      failValue(value, `an unsigned ${bits}-bit integer`);
    }
    if (bits) this.$putBits(value, bits);
  }

  /** Takes an unsigned integer of 0 to 32 bits. */
  readUint(bits: number): number {
    if ((bits & 63) !== bits || bits > 32) checkInteger('bits', bits, 0, 32);
    return bits && this.$takeBits(bits) >>> 0;
  }

  /** @internal Appends the low 1 to 32 bits of `value`, unchecked. */
  $putBits(value: number, bits: number): void {
    const offset = this.#writeOffset;
    const end = offset + bits;
    if (end > this.#capacity) this.#reallocate(end);
    // Aligned words let the CPU forward one write's store to the next one's load. Touching the second word every time
    // is cheaper than a branch that it cannot predict. `<< 1 << ~shift` shifts by 32 - shift, even by 32.
    const view = this.#view;
    const at = (offset >>> 5) << 2;
    const shift = offset & 31;
    const mask = -1 << (32 - bits);
    const top = value << (32 - bits);
    view.setInt32(at, (view.getInt32(at) & ~(mask >>> shift)) | (top >>> shift));
    view.setInt32(at + 4, (view.getInt32(at + 4) & ~((mask << 1) << ~shift)) | ((top << 1) << ~shift));
    this.#writeOffset = end;
  }

  /** @internal Takes 1 to 32 bits. All 32 come as a signed integer, which an engine need not box. */
  $takeBits(bits: number): number {
    const offset = this.#readOffset;
    const end = offset + bits;
    if (end > this.#writeOffset) failEnd();
    const at = offset >>> 3;
    const shift = offset & 7;
    let word = (offset + 32 <= this.#capacity ? this.#view.getInt32(at) : wordAt(this.#bytes, at)) << shift;
    if (shift + bits > 32) word |= this.#bytes[at + 4] >>> (8 - shift);
    this.#readOffset = end;
    return (word >>> (32 - bits)) | 0;
  }

  /** Appends bytes with no length, at any bit offset. */
  writeBytes(data: BinaryData): void {
    const bytes = viewBytes(data);
    const { length } = bytes;
    this.addBitsAndReallocate(length * 8);
    if (this.#writeOffset & 7) {
      let i = 0;
      for (; i + 2 < length; i += 3) this.$putBits((bytes[i] << 16) | (bytes[i + 1] << 8) | bytes[i + 2], 24);
      for (; i < length; i++) this.$putBits(bytes[i], 8);
    } else {
      this.#bytes.set(bytes, this.#writeOffset >>> 3);
      this.#writeOffset += length * 8;
    }
  }

  /** Takes `count` bytes, at any bit offset, as a copy. */
  readBytes(count: number): Uint8Array<ArrayBuffer> {
    const at = this.#readOffset >>> 3;
    const shift = this.#readOffset & 7;
    checkInteger('count', count);
    if (count * 8 > this.getNumberOfUnreadBits()) failEnd();
    this.#readOffset += count * 8;
    const source = this.#bytes;
    const bytes = source.slice(at, at + count);
    if (shift) for (let i = 0; i < count; i++) bytes[i] = (bytes[i] << shift) | (source[at + i + 1] >>> (8 - shift));
    return bytes;
  }

  /** The bytes written, padded with zero bits. A view that later writes may change: see `copyData`. */
  getData(): Uint8Array<ArrayBuffer> {
    const used = this.#writeOffset;
    const length = this.getNumberOfBytesUsed();
    // The constructor is about twice as fast as `subarray`, which must look up its species and its buffer.
    let data = this.#capacity < 0 ? this.#bytes.subarray(0, length) : new Uint8Array(this.#buffer, 0, length);
    if (used & 7) {
      // The rest of the last byte is still data if it is borrowed, or if the write offset may move forward again.
      if (used < this.#highWater) data = data.slice();
      data[used >>> 3] &= 0xff00 >>> (used & 7);
    }
    // As sockets and `Blob` require. Only a stream that was given shared memory is otherwise.
    return data as Uint8Array<ArrayBuffer>;
  }

  /** Borrows `data` as the whole content and reads from its start. The first write copies it, so it never changes. */
  setData(data: BinaryData): void {
    const bytes = viewBytes(data);
    checkSize(bytes.length);
    this.#bytes = bytes;
    this.#capacity = -1;
    this.#highWater = this.#writeOffset = bytes.length * 8;
    this.#readOffset = 0;
  }

  /** Copies borrowed bytes now, so that their owner may reuse them. */
  assertCopyData(): void {
    this.addBitsAndReallocate(0);
  }

  /** Makes room for `bits` more bits, so that writing them does not allocate. */
  addBitsAndReallocate(bits: number): void {
    checkInteger('bits', bits);
    if (this.#writeOffset + bits > this.#capacity) this.#reallocate(this.#writeOffset + bits);
  }

  /** Empties the stream and keeps its memory. */
  reset(): void {
    this.#highWater = this.#writeOffset = this.#readOffset = 0;
  }

  /** Where the next bit is written, which is also where reading ends. */
  getWriteOffset(): number {
    return this.#writeOffset;
  }

  /** Moves the write offset: back to cut or to patch, and forward again over the same bits. New ground is zero. */
  setWriteOffset(offset: number): void {
    checkInteger('offset', offset);
    const end = Math.max(this.#highWater, this.#writeOffset);
    if (offset > end) {
      this.addBitsAndReallocate(offset - this.#writeOffset);
      this.#bytes[end >>> 3] &= 0xff00 >>> (end & 7);
      this.#bytes.fill(0, (end + 7) >>> 3, (offset + 7) >>> 3);
    }
    this.#highWater = end;
    this.#writeOffset = offset;
  }

  /** How many bits have been read. */
  getReadOffset(): number {
    return this.#readOffset;
  }

  /** Moves the read offset, at most to the end of the last byte. */
  setReadOffset(offset: number): void {
    checkInteger('offset', offset);
    if (offset > this.getNumberOfBytesUsed() * 8) failEnd();
    this.#readOffset = offset;
  }

  /** The length in bytes, counting a partial one. */
  getNumberOfBytesUsed(): number {
    return (this.#writeOffset + 7) >>> 3;
  }

  /** How many bits are left to read. */
  getNumberOfUnreadBits(): number {
    return Math.max(0, this.#writeOffset - this.#readOffset);
  }

  /** @internal Undoes a failed write, so that its bits count as leftovers. */
  $undoWrite(offset: number): void {
    this.#writeOffset = offset;
  }

  /** @internal Undoes a failed read, wherever the offset was. */
  $undoRead(offset: number): void {
    this.#readOffset = offset;
  }

  #reallocate(bits: number): void {
    checkSize(bits / 8);
    const keptBytes = (Math.max(this.#highWater, this.#writeOffset) + 7) >>> 3;
    const doubled = this.#capacity / 4;
    const size = Math.min(MAX_STREAM_BYTES, Math.max(MIN_ALLOCATION_BYTES, (bits + 7) >>> 3, keptBytes, doubled));
    this.#buffer = new ArrayBuffer((size + 7) & ~3);
    const bytes = new Uint8Array(this.#buffer);
    if (keptBytes) bytes.set(this.#bytes.subarray(0, keptBytes));
    this.#bytes = bytes;
    this.#view = new DataView(this.#buffer);
    this.#capacity = bytes.length * 8 - 32;
  }
}
