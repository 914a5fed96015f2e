import { verify } from '../errors.ts';
import { TABLES } from './contexts.ts';
import { learn } from './tables.ts';

/** Adaptive odds, one per context, where zero is even. From `TABLES` on come tables of frequencies. */
export type Model = Int16Array;

/** The range is topped up, a byte at a time, whenever it falls below this. */
export const RANGE_FLOOR = 1 << 22;

/**
 * Either end of an adaptive range coder. Each method returns the value that is on the wire: an encoder writes
 * the one given, and a decoder ignores it. So one function describes a format for both directions.
 */
export class Coder {
  readonly reads: boolean;
  /** The model whose odds are used and changed, and the one whose tables are used. */
  model: Model = new Int16Array();
  tables: Model = this.model;
  /** Whether the symbols of each table are counted, in `counts`, for `keep`. */
  learns = false;
  counts = new Int32Array();
  /** When writing, the bottom of the interval. When reading, how far above that the message lies. */
  position = 0;
  range = 0;
  /** Bytes written or read so far. */
  size = 0;
  /** What the last residual says of the next: the offset of its table in a group. */
  before = 0;
  readonly #odds = new Int16Array(TABLES);
  /** Output bytes, each of which may still hold a carry for the one before. */
  #digits = new Uint16Array(256);
  /** The message being read, or the one finished last. */
  #bytes: Uint8Array = new Uint8Array();
  /** The last byte read, whose low two bits are not in `position` yet. */
  #held = 0;
  #markedSize = 0;
  #markedPosition = 0;

  constructor(reads: boolean) {
    this.reads = reads;
  }

  /** Starts a message: a new one, or `input` from `offset` on. */
  start(model: Model, input?: Uint8Array, offset = 0): void {
    this.model = this.tables = model;
    this.learns = false;
    this.size = offset;
    this.position = this.before = this.#held = 0;
    this.range = (1 << 30) - 1;
    if (!input) return;
    this.#bytes = input;
    for (let count = 0; count < 4; count++) this.position = this.#pull();
    verify(this.position < this.range);
  }

  /** Call it after `start` to leave the model as it is. With `learns`, `keep` may follow the message. */
  branch(learns: boolean): void {
    this.#odds.set(this.tables.subarray(0, TABLES));
    this.model = this.#odds;
    this.learns = learns;
    if (this.counts.length === 0) this.counts = new Int32Array(this.tables.length);
    else if (learns) this.counts.fill(0);
  }

  /** Fills `model` with the one that the message started from, and what the message has taught. */
  keep(model: Model): void {
    model.set(this.tables);
    model.set(this.#odds);
    learn(model, this.counts);
  }

  /** Remembers a place at which the message can end. */
  mark(): void {
    this.#markedSize = this.size;
    this.#markedPosition = this.position;
  }

  /**
   * Ends the message at the last mark, which takes one more byte, and returns it after `headerBytes` of room.
   * The next message overwrites it.
   */
  finish(headerBytes: number): Uint8Array {
    const size = this.#markedSize;
    const digits = this.#digits;
    if (this.#bytes.length <= headerBytes + size) this.#bytes = new Uint8Array(2 * (headerBytes + size + 1));
    const bytes = this.#bytes.subarray(0, headerBytes + size + 1);
    let carry = (this.#markedPosition + RANGE_FLOOR - 1) >>> 22;
    bytes[headerBytes + size] = carry;
    for (let at = size - 1; at >= 0; at--) {
      carry = digits[at] + (carry >> 8);
      bytes[headerBytes + at] = carry;
    }
    return bytes;
  }

  /** Moves the top byte of an encoder's `position` out to the message, and returns what is left. */
  push(position: number): number {
    if (this.size === this.#digits.length) this.#grow();
    this.#digits[this.size++] = position >> 22;
    return (position & (RANGE_FLOOR - 1)) << 8;
  }

  /** Brings the range back above its floor. */
  refill(): void {
    for (; this.range < RANGE_FLOOR; this.range <<= 8) {
      this.position = this.reads === true ? this.#pull() : this.push(this.position);
    }
  }

  /** One decision, at the odds of `context`, which it then changes. */
  flag(context: number, value: boolean): boolean {
    const { model, range } = this;
    const odds = model[context];
    const bound = Math.imul(range >> 12, ((odds >> 4) + 2048) | 1);
    if (this.reads === true ? this.position < bound : value === false) {
      model[context] = odds + ((32767 - odds) >> 4);
      this.range = bound;
      if (bound < RANGE_FLOOR) this.refill();
      return false;
    }
    model[context] = odds - ((odds + 32768) >> 4);
    this.#narrow(bound, range - bound);
    return true;
  }

  /** A count up to `limit`, in unary. It uses up to 16 contexts from `context` on. */
  run(context: number, value: number, limit: number): number {
    let step = 0;
    while (step < limit && this.flag(context + Math.min(step, 15), step !== value)) step++;
    return step;
  }

  /** Up to 53 bits at even odds, in pieces of at most 12 with the lowest last. */
  raw(bits: number, value: number): number {
    if (bits > 12) return this.raw(bits - 12, Math.floor(value / 4096)) * 4096 + this.raw(12, value & 4095);
    const range = this.range >> bits;
    const piece = this.reads ? (this.position / range) | 0 : value;
    verify(piece >> bits === 0);
    this.#narrow(Math.imul(range, piece), range);
    return piece;
  }

  /** A 32-bit integer: its size class, and then the rest. */
  signed(context: number, value: number): number {
    const size = this.run(context, 32 - Math.clz32(Math.abs(value)), 32);
    return size && this.sized(size, value);
  }

  /** An integer whose magnitude is known to take `size` bits: its sign in place of the leading one, then the others. */
  sized(size: number, value: number): number {
    const magnitude = Math.abs(value);
    const top = 1 << (size - 1);
    const bits = this.raw(size, value < 0 ? magnitude : magnitude ^ top);
    return (bits & top ? -bits : bits | top) | 0;
  }

  /** A whole number up to `max`, which is below 2^31: its size class, then the bits below the leading one. */
  unsigned(context: number, value: number, max = 2 ** 31 - 1): number {
    const size = this.run(context, 32 - Math.clz32(value), 31);
    const top = 1 << (size - 1);
    const result = size < 2 ? size : (top + this.raw(size - 1, value - top)) | 0;
    verify(result <= max);
    return result;
  }

  #narrow(offset: number, range: number): void {
    this.position = (this.reads === true ? this.position - offset : this.position + offset) | 0;
    this.range = range;
    if (range < RANGE_FLOOR) this.refill();
  }

  /** A decoder's `position` with the next byte of the message moved in. It throws rather than read past the end. */
  #pull(): number {
    const at = this.size++;
    const held = this.#held;
    // The encoder leaves off the three zero bytes that the decoder looks ahead to.
    verify(at < this.#bytes.length + 3);
    this.#held = at < this.#bytes.length ? this.#bytes[at] : 0;
    return (this.position << 8) | ((held & 3) << 6) | (this.#held >> 2);
  }

  #grow(): void {
    const digits = new Uint16Array(this.#digits.length * 2);
    digits.set(this.#digits);
    this.#digits = digits;
  }
}
