import { verify } from '../errors.ts';
import { TABLES } from './contexts.ts';
import { learn } from './tables.ts';

/** Adaptive odds, one per context, where zero is even. From `TABLES` on come the tables of prefix codes. */
export type Model = Int32Array;

/** The range is topped up, a byte at a time, whenever it falls below this. */
const RANGE_FLOOR = 1 << 22;

/**
 * Either end of an adaptive range coder. Each method returns the value that is on the wire: an encoder writes
 * the one given, and a decoder ignores it. So one function describes a format for both directions.
 */
export class Coder {
  readonly reads: boolean;
  /** The model whose odds are used and changed, and the one whose tables are used. */
  model: Model = new Int32Array();
  tables: Model = this.model;
  /** Whether the symbols of each table are counted, in `counts`, for `learntModel`. */
  learns = false;
  counts = new Int32Array();
  /** When writing, the bottom of the interval. When reading, how far above that the message lies. */
  position = 0;
  range = 0;
  /** Bytes written or read so far. */
  size = 0;
  /** Bits written or read so far in a snapshot's other stream, of prefix codes. */
  bit = 0;
  /** Items of collections read so far, for the entity in hand. */
  itemsRead = 0;
  readonly #odds = new Int32Array(TABLES);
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
    this.position = this.bit = this.itemsRead = this.#held = 0;
    this.range = (1 << 30) - 1;
    if (!input) return;
    this.#bytes = input;
    for (let count = 0; count < 4; count++) this.position = this.#pull();
    verify(this.position < this.range);
  }

  /** Call it after `start` to leave the model as it is. With `learns`, `learntModel` may follow the message. */
  branch(learns: boolean): void {
    this.#odds.set(this.tables.subarray(0, TABLES));
    this.model = this.#odds;
    this.learns = learns;
    if (learns) this.counts = new Int32Array(this.tables.length);
  }

  /** The model that the message started from, with what the message has taught. */
  learntModel(): Model {
    const model = this.tables.slice();
    model.set(this.#odds);
    learn(model, this.counts);
    return model;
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
  finishMessage(headerBytes: number): Uint8Array {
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

  /** One decision, at the odds of `context`, which it then changes. */
  flag(context: number, value: boolean): boolean {
    const { model, range } = this;
    const odds = model[context];
    const bound = Math.imul(range >> 12, ((odds >> 4) + 2048) | 1);
    if (this.reads === true ? this.position < bound : value === false) {
      model[context] = odds + ((32767 - odds) >> 4);
      this.#narrow(0, bound);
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

  /** A 32-bit integer: its size class, its sign in place of the leading one, then the other bits of its magnitude. */
  signed(context: number, value: number): number {
    const magnitude = Math.abs(value);
    const size = this.run(context, 32 - Math.clz32(magnitude), 32);
    if (size === 0) return 0;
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
    if (range < RANGE_FLOOR) this.#refill();
  }

  /** Brings the range back above its floor. */
  #refill(): void {
    for (; this.range < RANGE_FLOOR; this.range <<= 8) this.position = this.reads ? this.#pull() : this.#push();
  }

  /** Moves the top byte of an encoder's `position` out to the message, and returns what is left. */
  #push(): number {
    if (this.size === this.#digits.length) {
      const digits = new Uint16Array(this.size * 2);
      digits.set(this.#digits);
      this.#digits = digits;
    }
    this.#digits[this.size++] = this.position >> 22;
    return (this.position & (RANGE_FLOOR - 1)) << 8;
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
}
