import { distance, Reader, requireWellFormed, Writer } from '../wire/bytes.ts';
import {
  FIRST_INDEX,
  type Frame,
  INDEX_BITS,
  INDEX_MASK,
  RELIABLE,
  readFrames,
  STATE,
  writeFrame,
} from '../wire/frame.ts';
import type { Outbox, Outgoing } from './outbox.ts';
import type { Flow } from './scheduler.ts';

/** Chunks in flight on the ordered pipe. */
export const PIPE_WINDOW_CHUNKS = 256;
const NUMBER_BYTES = 3;
/** The time over which throughput is averaged. */
const RATE_SPAN_MS = 200;
/** A chunk takes about this long at the measured rate, which is how long it can hold up an urgent message. */
const CHUNK_MS = 12;
const MIN_CHUNK_BYTES = 1100;
/** Less room than this is not worth cutting a fragment for. */
const MIN_FRAGMENT_BYTES = 512;

/** Carries large or backlogged reliable messages, in chunks, over a link's ordered pipe, which does its own resending. */
export class BulkPipe {
  /** Counts up while chunks are in flight and none is confirmed. */
  stalledMs = 0;
  readonly #outbox: Outbox;
  readonly #maxBytes: number;
  readonly #inFlight: Outgoing[][] = [];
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

  /** Fills a chunk, starting from `first`. The bytes are good until the next call. */
  write(first: Flow<Outgoing>): Uint8Array {
    this.#writer ??= new Writer(this.#maxBytes);
    const writer = this.#writer;
    const affordableBytes = Math.floor((this.#recentBytes * CHUNK_MS) / RATE_SPAN_MS);
    const end = Math.min(this.#maxBytes, Math.max(MIN_CHUNK_BYTES, affordableBytes));
    const chunk: Outgoing[] = [];
    writer.length = 0;
    writer.uint(this.#nextNumber++, NUMBER_BYTES);
    let flow: Flow<Outgoing> | undefined = first;
    while (flow && end - writer.length >= MIN_FRAGMENT_BYTES) {
      // A frame that is sent again keeps its size, so the first may be larger than the chunk was meant to be.
      const room = end - writer.length;
      const frame = this.#outbox.take(flow, chunk.length ? room : Infinity, room, 0);
      if (!frame) break;
      writeFrame(writer, frame, chunk.at(-1));
      frame.copies++;
      chunk.push(frame);
      flow = this.#outbox.scheduler.next(false, true);
    }
    this.#inFlight.push(chunk);
    return writer.done();
  }

  read(data: Uint8Array): Frame[] {
    const reader = new Reader(data);
    const number = reader.uint(NUMBER_BYTES);
    const frames = readFrames(reader);
    requireWellFormed(frames.every(({ kind }) => kind >= RELIABLE && kind < STATE));
    const ahead = distance(number, this.#runEnd, INDEX_BITS);
    if (ahead > 0) this.#runStart = number;
    if (ahead >= 0) this.#runEnd = (number + 1) & INDEX_MASK;
    return frames;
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
      this.stalledMs = 0;
      for (const frame of this.#inFlight.shift() ?? []) {
        this.#recentBytes += frame.size;
        if (distance(number, runStart, INDEX_BITS) < 0) this.#outbox.lose(frame, true);
        else this.#outbox.settle(frame, true);
      }
    }
  }

  /** Queues again everything that was in flight. */
  restart(): void {
    this.stalledMs = this.#recentBytes = 0;
    for (const frame of this.#inFlight.splice(0).flat()) this.#outbox.lose(frame, true);
  }
}
