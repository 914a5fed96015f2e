import { verify } from '../errors.ts';
import type { Packed } from '../fields/cells.ts';
import { HISTORY_WINDOW } from '../limits.ts';
import type { Kind } from '../model/catalog.ts';
import { seedSample, strideOf } from './sample-codec.ts';
import type { Slab } from './slab.ts';
import type { State } from './state.ts';

const EMPTY = -(2 ** 30);

/** Room for a full window of samples, and as many again that arrive late. */
const MAX_SAMPLES = 2 * HISTORY_WINDOW;

/**
 * The samples of one entity that have lately passed over one connection, in a ring that grows with the round trip. A
 * sample's first word is the tick at which it was sent.
 */
export class History {
  readonly kind: Kind;
  readonly stride: number;
  /** The ring's place in its connection's slab, and those of the samples added and found last. */
  start = 0;
  end = 0;
  headAt = 0;
  found = 0;
  /** The blobs of each sample in the ring, if the kind has any. */
  blobs: (readonly Packed[])[] | undefined;

  constructor(kind: Kind) {
    this.kind = kind;
    this.stride = strideOf(kind);
  }

  /** Starts the history, or starts it again, with `state`, as sent at `tick`. */
  startWith(slab: Slab, tick: number, { data, blobs }: { data: ArrayLike<number>; blobs: State['blobs'] }): void {
    this.free(slab);
    this.start = this.headAt = this.found = slab.allocate(this.stride);
    this.end = this.start + this.stride;
    seedSample(slab.data, this.start, this.kind, data);
    slab.data[this.start] = tick;
    if (blobs.length > 0) this.blobs = [blobs];
  }

  /** Gives the ring back to the slab. */
  free(slab: Slab): void {
    if (this.end > this.start) slab.free(this.start, this.end - this.start);
    this.end = this.start;
  }

  blobsAt(at: number): readonly Packed[] {
    return this.blobs !== undefined ? this.blobs[(at - this.start) / this.stride] : this.kind.schema.initial.blobs;
  }

  /** The offset that follows `at` round the ring. */
  placeAfter(at: number): number {
    const next = at + this.stride;
    return next === this.end ? this.start : next;
  }

  /** The offset of the sample sent at `tick`, or -1. The one after the last found is the likeliest. */
  find(data: Int32Array, tick: number): number {
    for (let at = this.found, left = this.end - this.start; left > 0; left -= this.stride) {
      at = this.placeAfter(at);
      if (data[at] !== tick) continue;
      this.found = at;
      return at;
    }
    return -1;
  }

  /** Moves `headAt` to a place for a new sample, keeping the one found last and those sent from `keptTick` on. */
  advanceHead(slab: Slab, keptTick: number): void {
    for (let left = this.end - this.start; left > 0; left -= this.stride) {
      this.headAt = this.placeAfter(this.headAt);
      if (slab.data[this.headAt] < keptTick && this.headAt !== this.found) return;
      if (this.end - this.start < MAX_SAMPLES * this.stride) break;
    }
    this.growRing(slab);
  }

  /** Completes the sample at `headAt`. */
  completeHead(data: Int32Array, tick: number, blobs: readonly Packed[]): void {
    data[this.headAt] = tick;
    if (this.blobs !== undefined) this.blobs[(this.headAt - this.start) / this.stride] = blobs;
  }

  /** Moves to a larger ring. `headAt` is at the oldest sample, which goes first. */
  protected growRing(slab: Slab): void {
    const { start, end, stride, headAt: head } = this;
    const length = end - start;
    verify(length < MAX_SAMPLES * stride);
    const grownLength = length * (length === stride ? 4 : 2);
    const at = slab.allocate(grownLength);
    slab.data
      .fill(EMPTY, at + length, at + grownLength)
      .copyWithin(at, head, end)
      .copyWithin(at + end - head, start, head);
    this.free(slab);
    // New places get blobs too, so that the list stays in step with the ring even if one is never committed.
    this.blobs &&= Array.from({ length: grownLength / stride }, (_, index) =>
      this.blobsAt(start + ((head - start + index * stride) % length)),
    );
    this.found = at + ((this.found - head + length) % length);
    this.start = at;
    this.end = at + grownLength;
    this.headAt = at + length;
  }
}
