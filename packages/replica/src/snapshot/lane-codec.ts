import { type Coder, RANGE_FLOOR } from '../coding/coder.ts';
import { LANE_CONTEXTS, MODELLED_LANES, RESIDUALS } from '../coding/contexts.ts';
import { verify } from '../errors.ts';
import type { Lane } from '../fields/lane.ts';
import { LANES } from './state.ts';

// A lane's notes say how to predict from its sample. Bits 0 to 2 are a hint of how well that will go, bit 3 extends
// its line, bit 4 adds its bend, and the rest are the bend: how far its change was from the line before.
const USES_LINE = 8;
const USES_BEND = 16;

/** Four numbers for each lane: its shift, its span, its first context, and 1 if it is a count. */
export function makeLaneTable(lanes: readonly Lane[], firstLane: number): Int32Array {
  return new Int32Array(
    lanes.flatMap(({ shift, span, scale }, index) => [
      shift,
      span,
      RESIDUALS + ((firstLane + index) % MODELLED_LANES) * LANE_CONTEXTS,
      +(scale === 'count'),
    ]),
  );
}

/**
 * Codes each lane of `source` as its distance from what the sample at `base` predicts, and writes the new sample's
 * lanes at `head`. The scales, in 256ths, stretch the base's line and bend to the time since; 0 means no prediction.
 *
 * This loop is most of the cost of replication. So it holds the coder's state in locals and repeats what `signed`
 * does, keeps to 32-bit integers, and uses masks where a branch would go either way.
 */
export function codeLanes(
  coder: Coder,
  table: Int32Array,
  data: Int32Array,
  base: number,
  head: number,
  source: readonly number[],
  lineScale: number,
  curveScale: number,
): void {
  const { model, reads } = coder;
  const count = table.length >> 2;
  const notesMask = lineScale > 0 ? -1 : 0;
  let position = coder.position | 0;
  let range = coder.range | 0;
  let before = 0;
  for (let index = 0; index < count; index++) {
    const shift = table[index << 2];
    const motion = (LANES + count + (index << 1)) | 0;
    const old = data[(base + LANES + index) | 0];
    const notes = data[(base + motion + 1) | 0] & notesMask;
    const line = (Math.imul(data[(base + motion) | 0], lineScale) + 128) >> 8;
    const bend = (Math.imul(notes >> 5, curveScale) + 128) >> 8;
    const predicted = ((line & ((notes << 28) >> 31)) + (bend & ((notes << 27) >> 31))) | 0;

    let residual = reads ? 0 : ((source[LANES + index] - old - predicted) << shift) >> shift;
    const sign = residual >> 31;
    const magnitude = ((residual ^ sign) - sign) | 0;
    const wanted = 32 - Math.clz32(magnitude);
    let context = (table[(index << 2) + 2] + ((notes & 7) << 6) + before) | 0;
    let size = 0;
    for (; size < 32; size++) {
      const odds = model[context];
      const bound = Math.imul(range >> 12, ((odds >> 4) + 2048) | 1);
      if (reads ? position < bound : size === wanted) {
        model[context] = odds + ((32767 - odds) >> 4);
        range = bound;
        break;
      }
      model[context] = odds - ((odds + 32768) >> 4);
      position = (reads ? position - bound : position + bound) | 0;
      for (range = (range - bound) | 0; range < RANGE_FLOOR; range <<= 8) position = coder.shift(position) | 0;
      if (size < 15) context = (context + 1) | 0;
    }
    for (; range < RANGE_FLOOR; range <<= 8) position = coder.shift(position) | 0;

    if (size > 0) {
      const top = 1 << (size - 1);
      let bits = magnitude ^ (top & ~sign);
      if (size > 12) {
        coder.position = position;
        coder.range = range;
        bits = coder.raw(size, bits >>> 0) | 0;
        position = coder.position | 0;
        range = coder.range | 0;
      } else {
        range >>= size;
        if (reads) {
          bits = (position / range) | 0;
          verify(bits >> size === 0);
        }
        position = (reads ? position - Math.imul(range, bits) : position + Math.imul(range, bits)) | 0;
        for (; range < RANGE_FLOOR; range <<= 8) position = coder.shift(position) | 0;
      }
      const negative = (bits << (32 - size)) >> 31;
      residual = (((bits | top) ^ negative) - negative) | 0;
    }
    if (shift < 30) before = Math.min(3, (size + 1) >> 1) << 4;

    const change = ((predicted + residual) << shift) >> shift;
    const cell = (((old + change) << shift) >>> shift) | 0;
    data[(head + LANES + index) | 0] = cell;
    data[(head + motion) | 0] = change;
    if ((change | residual | line) === 0) {
      data[(head + motion + 1) | 0] = 0;
      continue;
    }
    if (reads) verify(cell >>> 0 <= table[(index << 2) + 1] >>> 0);

    // Note which way of predicting would have done best, for the sample that takes this one as its base.
    const isCount = table[(index << 2) + 3];
    const fromLine = (change - line) | 0;
    const fromCurve = (fromLine - bend) | 0;
    const holdError = ((change ^ (change >> 31)) - (change >> 31)) | 0;
    const lineError = ((fromLine ^ (fromLine >> 31)) - (fromLine >> 31)) | 0;
    const curveError = ((fromCurve ^ (fromCurve >> 31)) - (fromCurve >> 31)) | 0;

    const holds = ((holdError << (1 - isCount)) - lineError - isCount) >> 31;
    const bends = ((curveError << 1) + 1 - lineError) >> 31;
    const error = (holdError & holds) | (((curveError & bends) | (lineError & ~bends)) & ~holds);
    const hint = Math.min(7, 33 - Math.clz32(error));
    data[(head + motion + 1) | 0] = (fromLine << 5) | ((USES_LINE | (USES_BEND & bends)) & ~holds) | hint;
  }
  coder.position = position;
  coder.range = range;
}
