import { verify } from '../errors.ts';
import type { Packed } from '../fields/cells.ts';
import { HISTORY_WINDOW } from '../limits.ts';
import { LANES, VERSION } from './state.ts';

const EMPTY = -(2 ** 30);
const NO_DATA = /* @__PURE__ */ new Int32Array();

/** Room for a full window of samples, and as many again that arrive late. */
const MAX_SAMPLES = 2 * HISTORY_WINDOW;

/**
 * The recent samples of one entity on one connection, in a ring that grows as far as the round trip needs. Both ends
 * keep one. A sample is a state followed, for each lane, by its change and then its prediction notes.
 */
export class History {
  data: Int32Array = NO_DATA;
  /** The blobs of each sample, by its offset in `data` divided by `stride`. */
  blobs: (readonly Packed[])[] = [];
  /** The offset of the sample added last. */
  head = 0;
  readonly stride: number;

  constructor(laneCount: number) {
    this.stride = LANES + 3 * laneCount;
  }

  /** The offset of the sample sent at `tick`, or -1. */
  find(tick: number): number {
    const { data, stride } = this;
    for (let at = this.head, left = data.length; left > 0; left -= stride) {
      if (data[at + VERSION] === tick) return at;
      at = (at || data.length) - stride;
    }
    return -1;
  }

  /** Whether a whole window of samples has been added since the one sent at `tick`. */
  isWindowFull(tick: number): boolean {
    const { data, stride } = this;
    const windowLength = (HISTORY_WINDOW - 1) * stride;
    return data.length > windowLength && (this.head - this.find(tick) + data.length) % data.length >= windowLength;
  }

  /** Moves `head` to a place for a new sample, keeping those sent from `keptTick` on. Offsets may change. */
  advance(keptTick: number): void {
    const { data, stride } = this;
    for (let left = data.length; left > 0; left -= stride) {
      this.head = this.head + stride === data.length ? 0 : this.head + stride;
      if (data[this.head + VERSION] < keptTick) {
        data[this.head + VERSION] = EMPTY;
        return;
      }
      if (data.length < MAX_SAMPLES * stride) break;
    }
    this.#grow();
  }

  /** Doubles the ring. `head` is at its oldest sample, which moves to the start. */
  #grow(): void {
    const { data, stride, head, blobs } = this;
    verify(data.length < MAX_SAMPLES * stride);
    const grown = new Int32Array(data.length * 2 || stride).fill(EMPTY);
    for (let at = 0; at < data.length; at++) grown[at] = data[at + head - (at + head < data.length ? 0 : data.length)];
    if (blobs.length > 0) this.blobs = [...blobs.slice(head / stride), ...blobs.slice(0, head / stride)];
    this.data = grown;
    this.head = data.length;
  }
}
