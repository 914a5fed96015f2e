import { Coder, type Model, RANGE_FLOOR } from './coder.ts';

/** The writing end of the range coder. One instance serves any number of messages in turn. */
export class Encoder extends Coder {
  readonly reads = false;
  #model: Model = new Int16Array();
  /** Output bytes, each of which may still hold a carry for the one before. */
  #digits = new Uint16Array(2048);
  #count = 0;
  #low = 0;
  #range = 0;
  #markedCount = 0;
  #markedLow = 0;

  get size(): number {
    return this.#count + 1;
  }

  start(model: Model): void {
    this.#model = model;
    this.#count = 0;
    this.#low = 0;
    this.#range = (1 << 30) - 1;
  }

  /** Remembers a place at which the message can end. */
  mark(): void {
    this.#markedCount = this.#count;
    this.#markedLow = this.#low;
  }

  /** Ends the message at the last mark, and returns it after `headerBytes` of room. */
  finish(headerBytes: number): Uint8Array {
    const count = this.#markedCount;
    const digits = this.#digits;
    const bytes = new Uint8Array(headerBytes + count + 1);
    let carry = (this.#markedLow + RANGE_FLOOR - 1) >>> 22;
    bytes[headerBytes + count] = carry;
    for (let at = count - 1; at >= 0; at--) {
      carry = digits[at] + (carry >> 8);
      bytes[headerBytes + at] = carry;
    }
    return bytes;
  }

  run(context: number, value: number, limit: number): number {
    const model = this.#model;
    for (let step = 0; step < limit; step++) {
      const at = context + Math.min(step, 15);
      const odds = model[at];
      const bound = Math.imul(this.#range >> 12, ((odds >> 4) + 2048) | 1);
      if (step === value) {
        model[at] = odds + ((32767 - odds) >> 4);
        this.#narrow(0, bound);
        break;
      }
      model[at] = odds - ((odds + 32768) >> 4);
      this.#narrow(bound, this.#range - bound);
    }
    return value;
  }

  protected chunk(bits: number, value: number): number {
    const range = this.#range >> bits;
    this.#narrow(Math.imul(range, value), range);
    return value;
  }

  #narrow(offset: number, range: number): void {
    this.#low = (this.#low + offset) | 0;
    this.#range = range;
    if (range < RANGE_FLOOR) this.#shift();
  }

  #shift(): void {
    if (this.#count + 2 > this.#digits.length) {
      const digits = new Uint16Array(this.#count * 2);
      digits.set(this.#digits);
      this.#digits = digits;
    }
    do {
      this.#digits[this.#count++] = this.#low >> 22;
      this.#low = (this.#low & (RANGE_FLOOR - 1)) << 8;
      this.#range <<= 8;
    } while (this.#range < RANGE_FLOOR);
  }
}
