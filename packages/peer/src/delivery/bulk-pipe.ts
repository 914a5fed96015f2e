import { distance, Reader, requireWellFormed, Writer } from '../wire/bytes.ts';
import { FIRST_INDEX, type Frame, INDEX_BITS, INDEX_MASK, RELIABLE, readFrame, writeFrame } from '../wire/frame.ts';
import type { Outbox, Outgoing } from './outbox.ts';

/** Fragments in flight on the ordered pipe. */
export const PIPE_WINDOW_FRAGMENTS = 256;
const NUMBER_BYTES = 3;
/** The time over which throughput is averaged. */
const RATE_SPAN_MS = 200;
/** A fragment takes about this long at the measured rate, which is how long it can hold up an urgent message. */
const FRAGMENT_MS = 12;

/** Carries the fragments of large reliable messages over a link's ordered pipe, which does its own resending. */
export class BulkPipe {
  /** Counts up while fragments are in flight and none is confirmed. */
  stalledMs = 0;
  readonly #outbox: Outbox;
  readonly #maxBytes: number;
  readonly #inFlight: Outgoing[] = [];
  #writer: Writer | undefined;
  #nextNumber = FIRST_INDEX;
  #recentBytes = 0;
  #recentAtMs = 0;
  /** The latest unbroken run of numbers that arrived. Only a change of path breaks one. */
  #runStart = FIRST_INDEX;
  #runEnd = FIRST_INDEX;

  constructor(outbox: Outbox, maxBytes: number) {
    this.#outbox = outbox;
    this.#maxBytes = maxBytes;
  }

  get inFlight(): number {
    return this.#inFlight.length;
  }

  frameBytes(minBytes: number): number {
    const affordableBytes = Math.floor((this.#recentBytes * FRAGMENT_MS) / RATE_SPAN_MS);
    return Math.min(this.#maxBytes - NUMBER_BYTES, Math.max(minBytes, affordableBytes));
  }

  /** Returns the bytes to send, which are good until the next call. */
  write(fragment: Outgoing): Uint8Array {
    this.#writer ??= new Writer(this.#maxBytes);
    this.#writer.length = 0;
    writeFrame(this.#writer.uint(this.#nextNumber++, NUMBER_BYTES), fragment);
    fragment.copies++;
    this.#inFlight.push(fragment);
    return this.#writer.done();
  }

  read(data: Uint8Array): Frame {
    const reader = new Reader(data);
    const number = reader.uint(NUMBER_BYTES);
    const fragment = readFrame(reader);
    requireWellFormed(fragment.total && fragment.kind >= RELIABLE);
    const ahead = distance(number, this.#runEnd, INDEX_BITS);
    if (ahead > 0) this.#runStart = number;
    if (ahead >= 0) this.#runEnd = (number + 1) & INDEX_MASK;
    return fragment;
  }

  writeAck(): Uint8Array {
    return new Writer(2 * NUMBER_BYTES).uint(this.#runStart, NUMBER_BYTES).uint(this.#runEnd, NUMBER_BYTES).done();
  }

  readAck(reader: Reader, nowMs: number): void {
    const runStart = reader.uint(NUMBER_BYTES);
    const runEnd = reader.uint(NUMBER_BYTES);
    this.#recentBytes *= Math.exp(Math.min(0, this.#recentAtMs - nowMs) / RATE_SPAN_MS);
    this.#recentAtMs = nowMs;
    while (this.#inFlight.length) {
      const number = this.#nextNumber - this.#inFlight.length;
      if (distance(number, runEnd, INDEX_BITS) >= 0) break;
      const fragment = this.#inFlight.shift() as Outgoing;
      this.stalledMs = 0;
      this.#recentBytes += fragment.size;
      if (distance(number, runStart, INDEX_BITS) < 0) this.#outbox.lose(fragment, true);
      else this.#outbox.settle(fragment, true);
    }
  }

  /** Queues again everything that was in flight. */
  restart(): void {
    this.stalledMs = this.#recentBytes = 0;
    for (const fragment of this.#inFlight.splice(0)) this.#outbox.lose(fragment, true);
  }
}
