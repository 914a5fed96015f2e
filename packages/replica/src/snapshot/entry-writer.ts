import type { Coder } from '../coding/coder.ts';
import { AGE, ENTRY, GAP, START_TABLES, TABLES, TYPE } from '../coding/contexts.ts';
import { QUEUE_WORDS, queueNumber, writeQueue } from '../coding/prefix-writer.ts';
import { HINT_MASK } from '../coding/tables.ts';
import { SNAPSHOT_ENTITIES } from '../limits.ts';
import type { Session } from '../session/session.ts';
import { JUMP, NEW_AGE, NEXT, SAME_AGE, WRAP } from './header.ts';
import { queueCalmLanes, queueLanes } from './lane-codec.ts';
import { codeWhole, codeWords } from './sample-codec.ts';
import type { Schedule } from './schedule.ts';
import { Slab } from './slab.ts';
import { META, PHASE, STAMP, VERSION } from './state.ts';
import { scalesOf, timingOf } from './timing.ts';
import type { OutTrack } from './tracks.ts';

/** What a calm step of one slot would start with, were that number not `JUMP`'s. It goes as `NEXT`. */
const CALM_STEP_OF_ONE = 2;

/**
 * The steps met lately, by a hash: the base's timing and the age, then the timing and scales that follow. Working those
 * out is thus rare, or the engine would inline it in place of the coding of lanes.
 */
const STEPS = /* @__PURE__ */ new Int32Array(1024);

/** What a snapshot held, kept until its fate is known. Taking a few more slots for lost only costs their resending. */
export interface Sent {
  readonly tick: number;
  lowestSlot: number;
  highestSlot: number;
}

/** Writes one connection's states, each against the newest sample of its track that the remote is known to have. */
export class EntryWriter {
  readonly slab = new Slab();
  /** The tick of the newest snapshot that has arrived. */
  arrivedTick = 0;
  /** A bit, modulo 32, for each tick up to that one which has a snapshot still in flight. */
  overtaken = 0;
  readonly #session: Session;
  /** Where the snapshot that is being written has got to. */
  #lastSlot = -1;
  #usualAge = 0;
  #startTable = 0;
  /** The last slot that the entries in the queue account for, and the words that they take there. */
  #passedSlot = 0;
  #queued = 0;
  /** The entries in the snapshot before. */
  #lastCount = 0;

  constructor(session: Session) {
    this.#session = session;
  }

  /**
   * Writes the entries of a snapshot, from `first` on, until it nears `targetBytes`. Returns their count, negated if
   * a jump was then cut off, for passing `roomBytes`.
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
    const { tick } = sent;
    const lasts: Int32Array[] = [];
    let count = 0;
    let largest = 1;
    let size = encoder.size;
    this.#lastSlot = -1;
    this.#usualAge = 0;
    this.#startTable = START_TABLES;
    for (let track: OutTrack | undefined = first; track !== undefined; track = schedule.nextTrack()) {
      const { slot } = track;
      const lastSlot = this.#lastSlot;
      const startTable = this.#startTable;
      // A run that does not fit is done again, so they start short, and shorten near the end.
      const most = Math.min(
        8 * count + this.#lastCount,
        SNAPSHOT_ENTITIES - count,
        ((targetBytes - size) / largest) | 0,
      );
      this.#passedSlot = slot;
      const steps = slot > lastSlot ? this.#queueSteps(tick, track, slot + 1 + schedule.runAfter(track), most) : 0;
      if (steps === 0 && !this.#queueJump(encoder, tick, track, lasts)) {
        pages.refresh(track);
        continue;
      }
      if (!writeQueue(encoder, this.#queued, roomBytes)) {
        for (let taken = slot; taken <= this.#lastSlot; taken++) pages.slots[taken]?.takeBack(tick);
        // Alone and still too large, it goes reliably; or, with no baseline, it waits for one.
        if (count > 0) schedule.putBack(track);
        else if (track.isUnconfirmed) track.sentVersion = track.stateData[VERSION];
        else pages.refresh(track, encoder.size);
        if (steps === 0) return -count;
        this.#lastSlot = lastSlot;
        this.#startTable = startTable;
        largest = Math.ceil((2 * (targetBytes - size)) / steps);
        continue;
      }
      const entries = steps || 1;
      const end = encoder.size + (encoder.bit >> 3);
      encoder.mark();
      sent.lowestSlot = Math.min(sent.lowestSlot, slot);
      sent.highestSlot = Math.max(sent.highestSlot, this.#lastSlot);
      schedule.skip(this.#passedSlot - slot);
      track.kind.bytesSent += end - size;
      largest = Math.max(largest, Math.ceil((end - size) / entries));
      size = end;
      count += entries;
      if (count === SNAPSHOT_ENTITIES || size + largest >= targetBytes) break;
    }
    this.#lastCount = count;
    return count;
  }

  /**
   * Queues tracks from `first` on, for as long as each that has changed can go as a step. It stops before `endSlot`, or
   * once it has `most`, and returns their count.
   */
  #queueSteps(tick: number, first: OutTrack, endSlot: number, most: number): number {
    const age = this.#usualAge;
    const { arrivedTick, overtaken } = this;
    const { data } = this.slab;
    const { slots } = this.#session.pages;
    const { kind } = first;
    const end = Math.min(endSlot, slots.length);
    const limit = Math.min(most, QUEUE_WORDS / 2 / first.stride) | 0;
    let lastSlot = this.#lastSlot | 0;
    let startTable = this.#startTable | 0;
    let count = 0;
    let at = 0;
    // Where the count of the `NEXT` entries in a row is queued, and what it is.
    let nextsAt = 0;
    let nexts = 0;
    let slot = first.slot | 0;
    for (; slot < end && count < limit; slot++) {
      const track = slots[slot];
      if (track === undefined) continue;
      const { stateData: source } = track;
      const version = source[VERSION];
      if (track.sentTick >= tick) break;
      if (version === track.sentVersion) continue;
      if (track.kind !== kind || track.flows !== true || track.isUnconfirmed === true) break;
      track.settle(data, arrivedTick, overtaken);
      const base = track.found;
      const head = track.placeAfter(track.headAt);
      const stamp = source[STAMP];
      const meta = source[META];
      const baseTiming = data[(base + PHASE) | 0];
      const step = (Math.imul(baseTiming ^ (age << 24), 0x9e3779b1) >>> 24) << 2;
      if (STEPS[step] !== baseTiming || STEPS[step + 1] !== age) {
        STEPS[step] = baseTiming;
        STEPS[step + 1] = age;
        STEPS[step + 2] = timingOf(baseTiming, age);
        STEPS[step + 3] = scalesOf(baseTiming, STEPS[step + 2]);
      }
      const timing = STEPS[step + 2];
      const scales = STEPS[step + 3];
      const stampError = (data[(base + STAMP) | 0] + age - stamp) | 0;
      const timingError = (timing & 15) ^ source[PHASE];
      if ((stampError | (data[(base + META) | 0] ^ meta) | timingError | (track.baseTick + age - tick)) !== 0) break;
      if (head === base || (track.blobs !== undefined && track.blobsAt(base) !== track.state.blobs)) break;
      data[(head + STAMP) | 0] = stamp;
      data[(head + META) | 0] = meta;
      data[(head + PHASE) | 0] = timing;
      track.headAt = head;
      // `completeHead` alone would do, but reaching for the state costs a cache line that a kind with no blobs can spare.
      data[head] = tick;
      if (track.blobs !== undefined) track.completeHead(data, tick, track.state.blobs);
      track.sentTick = tick;
      track.sentVersion = version;
      let start = (slot - lastSlot) << 1;
      const from = (at + (start !== CALM_STEP_OF_ONE ? 2 : nexts === 0 ? 4 : 0)) | 0;
      let queued = queueCalmLanes(from, kind.firstLink, source, data, base, head, scales, undefined, 0);
      if (queued < 0) {
        start++;
        queued = queueLanes(at + 2, kind.firstLink, source, data, base, head, scales);
      }
      if (start !== CALM_STEP_OF_ONE || nexts === 0) {
        startTable =
          START_TABLES | ((queueNumber(at, startTable, start === CALM_STEP_OF_ONE ? NEXT : start) << 5) & HINT_MASK);
        if (nexts > 0) queueNumber(nextsAt, TABLES, nexts);
        nextsAt = (at + 2) | 0;
        nexts = 0;
      }
      if (start === CALM_STEP_OF_ONE) nexts = (nexts + 1) | 0;
      at = queued | 0;
      lastSlot = slot;
      count++;
    }
    if (count === 0) return 0;
    if (nexts > 0) queueNumber(nextsAt, TABLES, nexts);
    this.#passedSlot = slot - 1;
    this.#lastSlot = lastSlot;
    this.#startTable = startTable;
    this.#queued = at;
    return count;
  }

  /** False if so many samples have gone unacknowledged since the base that the remote could hold no more. */
  #queueJump(encoder: Coder, tick: number, track: OutTrack, lasts: Int32Array[]): boolean {
    const { slab } = this;
    const { slot, kind, state, stateData: source } = track;
    track.settle(slab.data, this.arrivedTick, this.overtaken);
    const age = track.isUnconfirmed ? 0 : tick - track.baseTick;
    if (age > 0 && !track.extendHead(slab)) return false;
    const entry = encoder.run(ENTRY, slot <= this.#lastSlot ? WRAP : age === this.#usualAge ? SAME_AGE : NEW_AGE, WRAP);
    if (entry > SAME_AGE) encoder.unsigned(AGE, age);
    encoder.unsigned(GAP, entry === WRAP ? slot : slot - this.#lastSlot - 1);
    this.#lastSlot = slot;
    this.#startTable = START_TABLES | (queueNumber(0, this.#startTable, JUMP) << 5);
    let at = 2;
    if (age > 0) {
      const { data } = slab;
      const { found, headAt: head } = track;
      const baseTiming = data[found + PHASE];
      codeWords(encoder, kind, data, found, track.blobsAt(found), head, age, state);
      if ((baseTiming & 15) > 0 || this.#usualAge === 0) this.#usualAge = age;
      at = queueLanes(at, kind.firstLink, source, data, found, head, scalesOf(baseTiming, data[head + PHASE]));
      track.completeHead(data, tick, state.blobs);
    } else {
      encoder.unsigned(TYPE, kind.index);
      codeWhole(encoder, kind, source, lasts);
    }
    this.#queued = at;
    track.sentTick = tick;
    track.sentVersion = source[VERSION];
    if (state.blobs !== track.firstBlobs) track.firstBlobs = undefined;
    return true;
  }
}
