import { verify } from '../errors.ts';
import { Coder, type Model, RANGE_FLOOR } from './coder.ts';

/** The reading end of the range coder. It throws rather than read past the end of a message. */
export class Decoder extends Coder {
  readonly reads = true;
  #model: Model = new Int16Array();
  #data: Uint8Array = new Uint8Array();
  #at = 0;
  #code = 0;
  #range = 0;
  /** The last byte read, whose low two bits are not in `#code` yet. */
  #held = 0;

  get size(): number {
    return this.#at;
  }

  start(model: Model, data: Uint8Array, offset: number): void {
    this.#model = model;
    this.#data = data;
    this.#at = offset;
    this.#code = 0;
    this.#held = 0;
    for (let count = 0; count < 4; count++) this.#take();
    this.#range = (1 << 30) - 1;
    verify(this.#code < this.#range);
  }

  run(context: number, _value: number, limit: number): number {
    const model = this.#model;
    let step = 0;
    for (; step < limit; step++) {
      const at = context + Math.min(step, 15);
      const odds = model[at];
      const bound = Math.imul(this.#range >> 12, ((odds >> 4) + 2048) | 1);
      if (this.#code < bound) {
        model[at] = odds + ((32767 - odds) >> 4);
        this.#narrow(0, bound);
        break;
      }
      model[at] = odds - ((odds + 32768) >> 4);
      this.#narrow(bound, this.#range - bound);
    }
    return step;
  }

  protected chunk(bits: number): number {
    const range = this.#range >> bits;
    const value = (this.#code / range) | 0;
    verify(value >> bits === 0);
    this.#narrow(Math.imul(range, value), range);
    return value;
  }

  #narrow(offset: number, range: number): void {
    this.#code = (this.#code - offset) | 0;
    this.#range = range;
    if (range < RANGE_FLOOR) this.#shift();
  }

  #shift(): void {
    do {
      this.#take();
      this.#range <<= 8;
    } while (this.#range < RANGE_FLOOR);
  }

  #take(): void {
    const at = this.#at++;
    let byte = 0;
    // The encoder leaves off the three zero bytes that the decoder looks ahead to.
    if (at < this.#data.length) byte = this.#data[at];
    else verify(at < this.#data.length + 3);
    this.#code = (this.#code << 8) | ((this.#held & 3) << 6) | (byte >> 2);
    this.#held = byte;
  }
}
