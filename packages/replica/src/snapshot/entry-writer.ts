import type { Coder } from '../coding/coder.ts';
import { AGE, ENTRY, GAP, TYPE } from '../coding/contexts.ts';
import { QUEUE_WORDS, queueStep, writeQueue } from '../coding/residuals.ts';
import { SNAPSHOT_ENTITIES } from '../limits.ts';
import type { Session } from '../session/session.ts';
import { JUMP, NEW_AGE, SAME_AGE, WRAP } from './header.ts';
import { writeLanes } from './lane-codec.ts';
import { codeWhole, codeWords, seedSample, strideOf } from './sample-codec.ts';
import type { Schedule } from './schedule.ts';
import { Sent } from './sent.ts';
import { Slab } from './slab.ts';
import { META, PHASE, STAMP, VERSION } from './state.ts';
import { regularPhase, timingOf } from './timing.ts';
import type { OutTrack } from './tracks.ts';

/** Steps are written this many at a time at most, which keeps their samples in the nearest cache between passes. */
const MAX_RUN = 64;

/** Writes one connection's states, each against the newest sample of its track that the remote is known to have. */
export class EntryWriter {
  readonly slab = new Slab();
  readonly #session: Session;
  readonly #reliable = new Sent();
  /** Where the snapshot that is being written has got to. */
  #lastSlot = -1;
  #lastAge = 0;

  constructor(session: Session) {
    this.#session = session;
  }

  /** Makes the state of a construction the base of `track`. */
  seed(track: OutTrack, tick: number): void {
    const { kind, state } = track;
    const at = this.slab.allocate(strideOf(kind));
    seedSample(this.slab.data, at, kind, state.data);
    this.slab.data[at + VERSION] = 0;
    track.rebase(at, tick);
    if (state.blobs.length > 0) track.baseBlobs = state.blobs;
  }

  /** Writes a delta that is sure to arrive, and makes it the base of `track`. */
  refresh(encoder: Coder, track: OutTrack, tick: number): void {
    this.#reliable.tick = tick;
    this.#writeDelta(encoder, track, this.#reliable);
    this.#reliable.settle(true);
  }

  /**
   * Writes the entries of a snapshot, from `first` on, until it nears `targetBytes`. Returns their count, negated if
   * more were written that passed `roomBytes`, and were cut off.
   */
  write(
    encoder: Coder,
    schedule: Schedule,
    first: OutTrack,
    sent: Sent,
    targetBytes: number,
    roomBytes: number,
  ): number {
    const { pages } = this.#session;
    const lasts: Int32Array[] = [];
    let count = 0;
    let largest = 1;
    this.#lastSlot = -1;
    this.#lastAge = 0;
    for (let track: OutTrack | undefined = first; track !== undefined; track = schedule.next()) {
      const { size } = encoder;
      const { count: from } = sent;
      const lastSlot = this.#lastSlot;
      // Runs start short, and shorten near the end, so that one rarely has to be cut off.
      const most = Math.min(4 * count, MAX_RUN, SNAPSHOT_ENTITIES - count, Math.floor((targetBytes - size) / largest));
      const passed = this.#takeSteps(sent, track, 1 + schedule.runAfter(track), most);
      const entries = sent.count - from || 1;
      if (sent.count > from) writeLanes(encoder, this.slab.data, sent, from, lastSlot);
      else if (track.isUnconfirmed || !track.isWindowFull(this.slab.data)) this.#writeJump(encoder, track, sent, lasts);
      else {
        pages.refresh(track);
        continue;
      }
      if (encoder.size > roomBytes) {
        sent.takeBack(from);
        // Alone and still too large, it goes reliably; or, with no baseline, it waits for one.
        if (count > 0) schedule.putBack(track);
        else if (!track.isUnconfirmed) pages.refresh(track);
        return -count;
      }
      encoder.mark();
      if (passed > 0) schedule.skip(passed - 1);
      track.sentTick = sent.tick;
      track.sentVersion = track.source[VERSION];
      if (track.state.blobs !== track.firstBlobs) track.firstBlobs = undefined;
      track.kind.bytesSent += encoder.size - size;
      largest = Math.max(largest, Math.ceil((encoder.size - size) / entries));
      count += entries;
      if (count === SNAPSHOT_ENTITIES || encoder.size + largest >= targetBytes) break;
    }
    return count;
  }

  /**
   * Adds tracks to `sent`, from `first` on, for as long as each that has changed can go as a step, and stores the words
   * of their samples. It looks at `slotCount` slots and takes `most` tracks at most. Returns the slots that it passed.
   */
  #takeSteps(sent: Sent, first: OutTrack, slotCount: number, most: number): number {
    const age = this.#lastAge;
    if (age === 0 || first.slot <= this.#lastSlot) return 0;
    const { slots } = this.#session.pages;
    const { kind, spares } = first;
    const { tick, tracks, samples } = sent;
    const end = Math.min(first.slot + slotCount, slots.length);
    const room = Math.min(most, end - first.slot, Math.floor(QUEUE_WORDS / (kind.laneTable.length + 4)));
    const data = this.slab.reserve(spares, strideOf(kind), room);
    const baseTick = tick - age;
    const limit = sent.count + room;
    let { count } = sent;
    let { slot } = first;
    let lastTiming = -1;
    let timing = 0;
    for (; slot < end && count < limit; slot++) {
      const track = slots[slot];
      if (track === undefined) continue;
      const { source, base, baseBlobs } = track;
      const version = source[VERSION];
      if (version === track.sentVersion) continue;
      if (track.kind !== kind || track.baseTick !== baseTick || track.sentTick >= tick) break;
      if (track.flows !== true || track.isUnconfirmed === true) break;
      const baseTiming = data[(base + PHASE) | 0];
      if (baseTiming !== lastTiming) timing = timingOf(baseTiming, age, regularPhase(baseTiming, age));
      lastTiming = baseTiming;
      const stamp = source[STAMP];
      const meta = source[META];
      const stampError = (data[(base + STAMP) | 0] + age - stamp) | 0;
      if ((stampError | (data[(base + META) | 0] ^ meta) | ((timing & 15) ^ source[PHASE])) !== 0) break;
      if (track.isWindowFull(data) || (baseBlobs !== undefined && baseBlobs !== track.state.blobs)) break;
      const head = spares.pop() as number;
      data[head + VERSION] = ++track.sentCount;
      data[(head + STAMP) | 0] = stamp;
      data[(head + META) | 0] = meta;
      data[(head + PHASE) | 0] = timing;
      track.sentTick = tick;
      track.sentVersion = version;
      if (baseBlobs !== undefined) sent.blobs[count] = baseBlobs;
      tracks[count] = track;
      samples[count++] = head;
    }
    if (count === sent.count) return 0;
    sent.count = count;
    this.#lastSlot = tracks[count - 1].slot;
    return slot - first.slot;
  }

  #writeJump(encoder: Coder, track: OutTrack, sent: Sent, lasts: Int32Array[]): void {
    const { slot, kind } = track;
    const age = track.isUnconfirmed ? 0 : sent.tick - track.baseTick;
    queueStep(0, JUMP);
    writeQueue(encoder, 2);
    const entry = encoder.run(ENTRY, slot <= this.#lastSlot ? WRAP : age === this.#lastAge ? SAME_AGE : NEW_AGE, WRAP);
    if (entry > SAME_AGE) this.#lastAge = encoder.unsigned(AGE, age);
    encoder.unsigned(GAP, entry === WRAP ? slot : slot - this.#lastSlot - 1);
    this.#lastSlot = slot;
    if (age > 0) this.#writeDelta(encoder, track, sent);
    else {
      encoder.unsigned(TYPE, kind.index);
      codeWhole(encoder, kind, track.source, lasts);
    }
  }

  #writeDelta(encoder: Coder, track: OutTrack, sent: Sent): void {
    const { kind, base, state, baseBlobs = state.blobs } = track;
    const head = track.spares.pop() ?? this.slab.allocate(strideOf(kind));
    const { data } = this.slab;
    data[head + VERSION] = ++track.sentCount;
    codeWords(encoder, kind, data, base, baseBlobs, head, sent.tick - track.baseTick, state);
    if (state.blobs.length > 0) sent.blobs[sent.count] = state.blobs;
    sent.tracks[sent.count] = track;
    sent.samples[sent.count] = head;
    writeLanes(encoder, data, sent, sent.count++);
  }
}
