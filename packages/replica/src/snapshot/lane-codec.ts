import type { Coder } from '../coding/coder.ts';
import { LANE_CONTEXTS, LANE_TABLES, MODELLED_LANES } from '../coding/contexts.ts';
import { queueResidual, queueStep, readResidual, writeQueue } from '../coding/residuals.ts';
import { verify } from '../errors.ts';
import type { Lane } from '../fields/lane.ts';
import { STEP, STIR } from './header.ts';
import type { Sent } from './sent.ts';
import { LANES, PHASE } from './state.ts';
import { scalesOf } from './timing.ts';

// A lane's notes say how to predict from its sample. Bits 0 to 2 are a hint of how well that will go, bit 3 extends
// its line, bit 4 adds its bend, and the rest are the bend: how far its change was from the line before.
const USES_LINE = 8;
const USES_BEND = 16;

/** A count whose notes are 0 is quiet. Health, scores and flags are so most of the time, and steps leave them out. */
const IS_COUNT = 32;

/** Two numbers for each lane: its shift, plus 32 if it is a count, plus where its tables start; and its span. */
export function makeLaneTable(lanes: readonly Lane[], firstLane: number): Int32Array {
  return new Int32Array(
    lanes.flatMap(({ shift, span, scale }, index) => [
      shift + (scale === 'count' ? IS_COUNT : 0) + LANE_TABLES + LANE_CONTEXTS * ((firstLane + index) % MODELLED_LANES),
      span,
    ]),
  );
}

/** How far a lane has moved since its base, by the line or the bend there, stretched by `scale` 256ths. */
function stretch(motion: number, scale: number): number {
  return (Math.imul(motion, scale) + 128) >> 8;
}

function predict(notes: number, line: number, bend: number): number {
  return ((line & ((notes << 28) >> 31)) + (bend & ((notes << 27) >> 31))) | 0;
}

/** Notes which way of predicting would have done best, for the sample that takes this one as its base. */
function notesOf(change: number, line: number, bend: number, isCount: number): number {
  const fromLine = (change - line) | 0;
  const fromCurve = (fromLine - bend) | 0;
  const holdError = ((change ^ (change >> 31)) - (change >> 31)) | 0;
  const lineError = ((fromLine ^ (fromLine >> 31)) - (fromLine >> 31)) | 0;
  const curveError = ((fromCurve ^ (fromCurve >> 31)) - (fromCurve >> 31)) | 0;
  const holds = ((holdError << (1 - isCount)) - lineError - isCount) >> 31;
  const bends = ((curveError << 1) + 1 - lineError) >> 31;
  const error = (holdError & holds) | (((curveError & bends) | (lineError & ~bends)) & ~holds);
  return (fromLine << 5) | ((USES_LINE | (USES_BEND & bends)) & ~holds) | Math.min(7, 33 - Math.clz32(error));
}

// The loops below keep to 32-bit integers, and use masks where a branch would go either way. A shift by `lane` takes
// only its low five bits. Code that runs for each entity compares with `true` or `undefined`, which takes the engine two
// instructions where a test for truthiness takes a dozen.

/**
 * Writes the entries of `sent` from `from` on, which are of one kind: each lane as its distance from what the base
 * predicts. It stores the new samples' lanes too. They are steps from `lastSlot`, or, with none, one entry's lanes alone.
 */
export function writeLanes(coder: Coder, data: Int32Array, sent: Sent, from: number, lastSlot?: number): void {
  const { tracks, samples, count } = sent;
  const table = tracks[from].kind.laneTable;
  const words = table.length | 0;
  const areSteps = lastSlot !== undefined;
  let previousSlot = (lastSlot ?? 0) | 0;
  let skipMask = areSteps ? IS_COUNT : 0;
  let at = 0;
  for (let entry = from | 0; entry < count; entry++) {
    const track = tracks[entry];
    const { source, slot } = track;
    const base = track.base | 0;
    const toHead = (samples[entry] - base) | 0;
    const baseTiming = data[(base + PHASE) | 0];
    const timing = data[(base + toHead + PHASE) | 0];
    const scales = scalesOf(baseTiming, timing);
    const hintMask = scales > 0 ? 7 : 0;
    const start = at;
    if (areSteps) {
      queueStep(at, (STEP + slot - previousSlot) | 0);
      at = (at + 2) & 0xfffff;
    }
    let isStirred = false;
    let motion = (base + LANES + (words >> 1)) | 0;
    for (let word = 0; word < words; word = (word + 2) | 0, motion = (motion + 2) | 0) {
      const lane = table[word];
      const cell = source[LANES + (word >> 1)];
      const value = (base + LANES + (word >> 1)) | 0;
      const change = ((cell - data[value]) << lane) >> lane;
      const notes = data[(motion + 1) | 0];
      let newNotes = 0;
      if (notes !== 0 || (lane & skipMask) === 0) {
        const line = stretch(data[motion], scales & 0xffff);
        const bend = stretch(notes >> 5, scales >> 16);
        const residual = ((change - predict(notes, line, bend)) << lane) >> lane;
        queueResidual(at, (lane & ~63) + ((notes & hintMask) << 6), residual);
        at = (at + 2) & 0xfffff;
        if ((change | line | bend) !== 0) newNotes = notesOf(change, line, bend, (lane >> 5) & 1);
      } else if (change !== 0) isStirred = true;
      data[(value + toHead) | 0] = cell;
      data[(motion + toHead) | 0] = change;
      data[(motion + toHead + 1) | 0] = newNotes;
    }
    skipMask = isStirred ? 0 : IS_COUNT;
    if (isStirred) {
      // A quiet lane has changed, so the entry is done again with all of them.
      queueStep(start, STIR);
      at = (start + 2) & 0xfffff;
      entry--;
    } else previousSlot = slot | 0;
  }
  writeQueue(coder, at);
}

/** Reads the lanes of one entry, and stores the same sample as `writeLanes`. */
export function readLanes(
  coder: Coder,
  table: Int32Array,
  data: Int32Array,
  base: number,
  head: number,
  skipsQuiet: boolean,
): void {
  const words = table.length | 0;
  const scales = scalesOf(data[base + PHASE], data[head + PHASE]);
  const hintMask = scales > 0 ? 7 : 0;
  const skipMask = skipsQuiet === true ? IS_COUNT : 0;
  const toHead = (head - base) | 0;
  let motion = (base + LANES + (words >> 1)) | 0;
  for (let word = 0; word < words; word = (word + 2) | 0, motion = (motion + 2) | 0) {
    const lane = table[word];
    const value = (base + LANES + (word >> 1)) | 0;
    const notes = data[(motion + 1) | 0];
    let cell = data[value];
    let change = 0;
    let newNotes = 0;
    if (notes !== 0 || (lane & skipMask) === 0) {
      const residual = readResidual(coder, (lane & ~63) + ((notes & hintMask) << 6));
      const line = stretch(data[motion], scales & 0xffff);
      const bend = stretch(notes >> 5, scales >> 16);
      change = ((predict(notes, line, bend) + residual) << lane) >> lane;
      cell = (((cell + change) << lane) >>> lane) | 0;
      verify(cell >>> 0 <= table[(word + 1) | 0] >>> 0);
      if ((change | line | bend) !== 0) newNotes = notesOf(change, line, bend, (lane >> 5) & 1);
    }
    data[(value + toHead) | 0] = cell;
    data[(motion + toHead) | 0] = change;
    data[(motion + toHead + 1) | 0] = newNotes;
  }
}
