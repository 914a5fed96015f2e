import { type Coder, RANGE_FLOOR } from '../coding/coder.ts';
import { LANE_CONTEXTS, MODELLED_LANES, TABLES, WIDE } from '../coding/contexts.ts';
import { FIRST_SIZE, GUESS_SHIFT, GUESSES_PER_ENTRY, SIZE_BIAS, SUM, TABLE_BITS, WIDE_SIZE } from '../coding/tables.ts';
import { verify } from '../errors.ts';
import type { Lane } from '../fields/lane.ts';
import { LANES } from './state.ts';

// A lane's notes say how to predict from its sample. Bits 0 to 2 are a hint of how well that will go, bit 3 extends
// its line, bit 4 adds its bend, and the rest are the bend: how far its change was from the line before.
const USES_LINE = 8;
const USES_BEND = 16;

/** Two bits for each symbol, from the lowest, that tell the next lane how large its residual was. */
const SIZES_BEFORE = 0b11_11_11_11_11_11_10_10_01_01_01_01_01_01_00;

/** Two numbers for each lane: its shift, plus 32 if it is a count, plus 64 times its number; and its span. */
export function makeLaneTable(lanes: readonly Lane[], firstLane: number): Int32Array {
  return new Int32Array(
    lanes.flatMap(({ shift, span, scale }, index) => [
      shift + (scale === 'count' ? 32 : 0) + 64 * ((firstLane + index) % MODELLED_LANES),
      span,
    ]),
  );
}

/** Codes the rest of a residual whose symbol only gave its size, or the least that its size can be. */
function codeLarge(coder: Coder, symbol: number, lane: number, residual: number): number {
  const size = symbol - SIZE_BIAS;
  const extra = 32 - size - Math.clz32(Math.abs(residual));
  return coder.sized(
    symbol < WIDE_SIZE ? size : size + coder.run(WIDE + ((lane >> 6) & 7) * 16, extra, 32 - size),
    residual,
  );
}

/**
 * Codes each lane of `source` as its distance from what the sample at `base` predicts, and writes the new sample's
 * lanes at `head`. The scales, in 256ths, stretch the base's line and bend to the time since; 0 means no prediction.
 *
 * This loop is most of the cost of replication. So it holds the coder's state in locals, keeps to 32-bit integers, and
 * uses masks where a branch would go either way. A shift by `lane` takes only its low five bits.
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
  const count = table.length >> 1;
  const { tables, counts, guesses } = coder;
  // Compared, so that the engine knows them for booleans.
  const reads = coder.reads === true;
  const learns = coder.learns === true;
  const toHead = (head - base) | 0;
  const lineFactor = lineScale | 0;
  const curveFactor = curveScale | 0;
  const hintMask = lineFactor > 0 ? 7 : 0;
  let value = (base + LANES) | 0;
  let motion = (value + count) | 0;
  let position = coder.position | 0;
  let range = coder.range | 0;
  let before = 0;
  for (let index = 0; index < count; index++, value = (value + 1) | 0, motion = (motion + 2) | 0) {
    const lane = table[index << 1];
    const old = data[value];
    const notes = data[(motion + 1) | 0];
    const line = (Math.imul(data[motion], lineFactor) + 128) >> 8;
    const bend = (Math.imul(notes >> 5, curveFactor) + 128) >> 8;
    const predicted = ((line & ((notes << 28) >> 31)) + (bend & ((notes << 27) >> 31))) | 0;

    const context = (TABLES + Math.imul(lane >> 6, LANE_CONTEXTS) + ((notes & hintMask) << 6) + before) | 0;
    const step = range >> TABLE_BITS;
    let residual = 0;
    let symbol = 0;
    let low = 0;
    let high = 0;
    if (reads) {
      const target = (position / step) | 0;
      verify(target >> TABLE_BITS === 0);
      const guess = (Math.imul(context, GUESSES_PER_ENTRY) + (target >> GUESS_SHIFT)) | 0;
      symbol = guesses[guess];
      low = tables[(context + symbol) | 0];
      high = tables[(context + symbol + 1) | 0];
      if (target < low || target >= high) {
        for (symbol = 0; tables[context + symbol + 1] <= target; ) symbol++;
        guesses[guess] = symbol;
        low = tables[(context + symbol) | 0];
        high = tables[(context + symbol + 1) | 0];
      }
      residual = (symbol >> 1) ^ ((symbol << 31) >> 31);
      position = (position - Math.imul(step, low)) | 0;
    } else {
      residual = ((source[LANES + index] - old - predicted) << lane) >> lane;
      symbol = (residual << 1) ^ (residual >> 31);
      if (symbol >>> 0 >= FIRST_SIZE) symbol = Math.min(WIDE_SIZE, SIZE_BIAS + 32 - Math.clz32(Math.abs(residual)));
      low = tables[(context + symbol) | 0];
      high = tables[(context + symbol + 1) | 0];
      position = (position + Math.imul(step, low)) | 0;
    }
    range = Math.imul(step, high - low);
    if (learns) {
      counts[(context + symbol) | 0]++;
      counts[(context + SUM) | 0]++;
    }
    if (range < RANGE_FLOOR || symbol >= FIRST_SIZE) {
      coder.position = position;
      coder.range = range;
      coder.refill();
      if (symbol >= FIRST_SIZE) residual = codeLarge(coder, symbol, lane, residual) | 0;
      position = coder.position | 0;
      range = coder.range | 0;
    }
    if ((lane & 31) < 30) before = ((SIZES_BEFORE >> (symbol << 1)) & 3) << 4;

    const change = ((predicted + residual) << lane) >> lane;
    const cell = (((old + change) << lane) >>> lane) | 0;
    data[(value + toHead) | 0] = cell;
    data[(motion + toHead) | 0] = change;
    if ((change | residual | line) === 0) {
      data[(motion + toHead + 1) | 0] = 0;
      continue;
    }
    if (reads) verify(cell >>> 0 <= table[(index << 1) + 1] >>> 0);

    // Note which way of predicting would have done best, for the sample that takes this one as its base.
    const isCount = (lane >> 5) & 1;
    const fromLine = (change - line) | 0;
    const fromCurve = (fromLine - bend) | 0;
    const holdError = ((change ^ (change >> 31)) - (change >> 31)) | 0;
    const lineError = ((fromLine ^ (fromLine >> 31)) - (fromLine >> 31)) | 0;
    const curveError = ((fromCurve ^ (fromCurve >> 31)) - (fromCurve >> 31)) | 0;

    const holds = ((holdError << (1 - isCount)) - lineError - isCount) >> 31;
    const bends = ((curveError << 1) + 1 - lineError) >> 31;
    const error = (holdError & holds) | (((curveError & bends) | (lineError & ~bends)) & ~holds);
    const hint = Math.min(7, 33 - Math.clz32(error));
    data[(motion + toHead + 1) | 0] = (fromLine << 5) | ((USES_LINE | (USES_BEND & bends)) & ~holds) | hint;
  }
  coder.position = position;
  coder.range = range;
}
