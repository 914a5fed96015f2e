import type { Coder } from '../coding/coder.ts';
import { LANE_CONTEXTS, LANE_TABLES, MODELLED_LANES, QUIET_TABLE } from '../coding/contexts.ts';
import { readNumber } from '../coding/prefix-reader.ts';
import { queueNumber } from '../coding/prefix-writer.ts';
import { HINT_MASK } from '../coding/tables.ts';
import { verify } from '../errors.ts';
import type { Lane } from '../fields/lane.ts';
import { LANES } from './state.ts';

// A lane's notes say how to predict from its sample. Bit 0 adds its bend to its line, bits 5 to 8 are a hint of the
// next residual, and those from 9 are the bend: how far its change was from the line before.
//
// A lane with no notes is quiet, and costs nothing while it holds to its line. Health, flags and clocks mostly are. A
// lane that is not a count would stop holding too often, so bit 1 is set for good once it has changed.

const IS_MEASURE = 32;

/** One lane of a kind, in a list that these loops walk faster than an array. */
export interface LaneLink {
  /** Its shift, plus `IS_MEASURE` if it is one, plus where its tables start. */
  readonly traits: number;
  readonly span: number;
  /** Its places in a sample: of its cell, and of its change and notes. */
  readonly cell: number;
  readonly motion: number;
  readonly nextLink: LaneLink | undefined;
}

/** `firstLane` is how many lanes the kinds before it have. */
export function linkLanes(lanes: readonly Lane[], firstLane: number): LaneLink | undefined {
  return lanes.reduceRight<LaneLink | undefined>(
    (nextLink, { shift, span, scale }, index) => ({
      traits:
        shift +
        (scale === 'count' ? 0 : IS_MEASURE) +
        LANE_TABLES +
        LANE_CONTEXTS * ((firstLane + index) % MODELLED_LANES),
      span: span | 0,
      cell: LANES + index,
      motion: LANES + lanes.length + 2 * index,
      nextLink,
    }),
    undefined,
  );
}

// This code keeps to 32-bit integers, and uses masks where a branch would go either way. A shift by `traits` takes only
// its low five bits. Its helpers are constants, which the engine inlines with no check. Code that runs for each entity
// compares with `true` or `undefined`, which takes two instructions where a test for truthiness takes a dozen.

const queue = queueNumber;
const read = readNumber;

/** Says to the engine that an offset is not negative. */
const OFFSET = 0x3fffffff;

/** How far a lane has moved since its base, by the line or the bend there, stretched by `scale` 256ths. */
const stretch = (motion: number, scale: number): number => (Math.imul(motion, scale) + 128) >> 8;

const tableOf = (traits: number, notes: number, scales: number): number =>
  (traits & ~63) | ((notes | ((scales - 1) >> 31)) & HINT_MASK);

/** Stores at `to` the notes of a lane whose residual had `size`, for the sample that takes this one as its base. */
const note = (data: Int32Array, to: number, traits: number, fromLine: number, bend: number, size: number): void => {
  const fromCurve = (fromLine - bend) | 0;
  const bends = (((fromCurve ^ (fromCurve >> 31)) << 1) - (fromLine ^ (fromLine >> 31))) >>> 31;
  const hint = ((size << 5) & HINT_MASK) | ((traits & IS_MEASURE) >> 4);
  data[to + 1] = (fromLine << 9) | hint | bends;
  if (size + (traits & 31) < 31) return;
  // A leap across a quarter of the lane's range is not motion.
  data[to] = 0;
  data[to + 1] = hint;
};

/**
 * Queues lanes of `source`, from `at` on, each as its distance from what the sample at `base` predicts, and stores them
 * at `head`. It leaves out quiet ones, unless `isForced` is 1. Returns the queue's end, or -1 if one does not hold.
 */
export function queueCalmLanes(
  at: number,
  first: LaneLink | undefined,
  source: number[],
  data: Int32Array,
  base: number,
  head: number,
  scales: number,
  end: LaneLink | undefined,
  isForced: number,
): number {
  at |= 0;
  for (let lane = first as LaneLink; lane !== end; lane = lane.nextLink as LaneLink) {
    const { traits, cell, motion } = lane;
    const value = source[cell] | 0;
    const change = ((value - data[(base + cell) & OFFSET]) << traits) >> traits;
    data[(head + cell) & OFFSET] = value;
    const from = (base + motion) & OFFSET;
    const to = (head + motion) & OFFSET;
    const fromLine = (change - stretch(data[from], scales & 0xffff)) | 0;
    const notes = data[from + 1];
    data[to] = change;
    if ((notes | isForced) === 0) {
      if (fromLine !== 0) return -1;
      data[to + 1] = 0;
      continue;
    }
    const bend = stretch(notes >> 9, scales >> 16);
    const residual = ((fromLine - (bend & ((notes << 31) >> 31))) << traits) >> traits;
    const size = queue(at, tableOf(traits, notes, scales), (((residual << 1) ^ (residual >> 31)) + 1) | 0);
    note(data, to, traits, fromLine, bend, size);
    at = (at + 2) & OFFSET;
  }
  return at;
}

/** The same for an entry that is not calm, which says how many quiet lanes hold before each that does not. */
export function queueLanes(
  at: number,
  first: LaneLink | undefined,
  source: number[],
  data: Int32Array,
  base: number,
  head: number,
  scales: number,
): number {
  let holdsAt = 0;
  let holds = 0;
  for (let lane = first; lane !== undefined; lane = lane.nextLink) {
    let queued = queueCalmLanes(at, lane, source, data, base, head, scales, lane.nextLink, 0);
    if (queued <= at && holds++ === 0) {
      queue(at, QUIET_TABLE, 1);
      holdsAt = at;
      at += 2;
    }
    if (queued < 0) {
      queue(holdsAt, QUIET_TABLE, holds + 1);
      holds = 0;
      queued = queueCalmLanes(at, lane, source, data, base, head, scales, lane.nextLink, 1);
    }
    at = Math.max(at, queued);
  }
  return at;
}

/** Reads the lanes of one entry, and stores the same sample as the writer did. */
export function readLanes(
  coder: Coder,
  first: LaneLink | undefined,
  data: Int32Array,
  base: number,
  head: number,
  scales: number,
  isCalm: boolean,
): void {
  // Quiet lanes to go, counting the one that does not hold. It is 0 if that is yet to be read, and below 0 if all hold.
  let left = isCalm === true ? -1 : 0;
  for (let lane = first; lane !== undefined; lane = lane.nextLink) {
    const { traits, cell, motion } = lane;
    const from = (base + motion) & OFFSET;
    const to = (head + motion) & OFFSET;
    const line = stretch(data[from], scales & 0xffff);
    const notes = data[from + 1];
    let change = line;
    if (notes === 0) left = ((left === 0 ? read(coder, QUIET_TABLE) - 1 : left) - 1) | 0;
    if (notes !== 0 || left === 0) {
      const number = read(coder, tableOf(traits, notes, scales));
      const bend = stretch(notes >> 9, scales >> 16);
      const residual = ((number - 1) >>> 1) ^ ((number & 1) - 1);
      change = ((line + (bend & ((notes << 31) >> 31)) + residual) << traits) >> traits;
      data[to] = change;
      note(data, to, traits, (change - line) | 0, bend, ~Math.clz32(number) & 31);
    } else {
      data[to] = line;
      data[to + 1] = 0;
    }
    const value = (((data[(base + cell) & OFFSET] + change) << traits) >>> traits) | 0;
    if (value >>> 0 > lane.span >>> 0) verify(false);
    data[(head + cell) & OFFSET] = value;
  }
}
