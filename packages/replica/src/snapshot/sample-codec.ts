import type { Coder } from '../coding/coder.ts';
import * as context from '../coding/contexts.ts';
import { verify } from '../errors.ts';
import { codeBlobs, type Packed } from '../fields/cells.ts';
import type { Kind } from '../model/catalog.ts';
import type { History } from './history.ts';
import { LANES, MAX_PHASE, META, PHASE, STAMP, type State, VERSION } from './state.ts';

/** Motion is not extrapolated from, or across, more ticks than this. */
const MAX_SPAN = 63;

// How a lane is predicted from a sample: by holding its value, or by extending its line or its curve.
const HOLD = 0;
const LINE = 1;
const CURVE = 2;

/** The blobs of the sample at `at`. */
export function blobsAt(history: History, at: number, kind: Kind): readonly Packed[] {
  return kind.schema.blobs.length > 0 ? history.blobs[at / history.stride] : kind.schema.initial.blobs;
}

/**
 * Codes `state` against the sample at `base`, and stores it at the history's head as sent at `tick`. A decoder passes
 * any state of the right size.
 */
export function codeDelta(coder: Coder, kind: Kind, history: History, base: number, tick: number, state: State): void {
  const { data, head } = history;
  const source = state.data;
  const { schema } = kind;
  const baseWord = data[base + PHASE];
  const basePhase = baseWord & 15;
  const moved = basePhase > 0 ? 1 : 0;
  const baseBlobs = blobsAt(history, base, kind);
  const age = tick - data[base + VERSION];
  let blobs = baseBlobs;
  let stamp = (data[base + STAMP] + age) | 0;
  let meta = data[base + META];
  let phase = moved ? Math.min(basePhase + age, MAX_PHASE) : 0;
  const regular = source[STAMP] === stamp && source[META] === meta && source[PHASE] === phase && state.blobs === blobs;
  if (coder.flag(context.IRREGULAR + moved, !regular)) {
    stamp = (stamp + coder.signed(context.STAMP, (source[STAMP] - stamp) | 0)) | 0;
    meta = (meta + coder.signed(context.META, source[META] - meta)) & 0xfffffff;
    phase = coder.run(context.PHASE + moved * 16, source[PHASE], MAX_PHASE);
    blobs = codeBlobs(coder, schema.blobs, state.blobs, baseBlobs);
    if (!coder.reads) blobs = state.blobs;
  }

  // Time is counted on the authority's timeline, so that relayed motion is as predictable as the original.
  const elapsed = (stamp - data[base + STAMP]) | 0;
  const baseSpan = (baseWord >> 4) & 63;
  const near = elapsed > 0 && elapsed <= MAX_SPAN;
  const span = !moved && phase > 0 && (phase < MAX_PHASE || !near) ? phase : near ? elapsed : 0;
  const extend = moved && near && baseSpan > 0;
  const curve = span * (span + (extend ? baseSpan : 0));
  const lineScale = extend ? ((elapsed << 8) / baseSpan) | 0 : 0;
  const curveScale = extend ? ((curve << 8) / (baseWord >> 10)) | 0 : 0;

  const { lanes } = schema;
  const count = lanes.length;
  let before = 0;
  for (let index = 0; index < count; index++) {
    const lane = lanes[index];
    const { shift } = lane;
    const from = base + LANES + index;
    const to = head + LANES + index;
    const old = data[from];
    const notes = extend ? data[from + 2 * count] : 0;
    const line = (Math.imul(data[from + count], lineScale) + 128) >> 8;
    const bend = (Math.imul(notes >> 5, curveScale) + 128) >> 8;
    const method = (notes >> 3) & 3;
    const predicted = method === HOLD ? 0 : method === LINE ? line : line + bend;
    const residual = coder.signed(
      context.RESIDUALS + ((kind.firstLane + index) & 63) * context.LANE_CONTEXTS + (notes & 7) * 64 + before * 16,
      ((source[LANES + index] - old - predicted) << shift) >> shift,
    );
    const change = ((predicted + residual) << shift) >> shift;
    const cell = ((old + change) << shift) >>> shift;
    verify(cell <= lane.span);
    data[to] = cell;
    data[to + count] = change;
    if (shift < 30) before = Math.min(3, (33 - Math.clz32(Math.abs(residual))) >> 1);

    // Note which method would have done best, and how well: the sample that uses this one as its base will use that.
    const holdError = Math.abs(change);
    const lineError = Math.abs(change - line);
    const curveError = Math.abs(change - line - bend);
    const holds = lane.scale === 'count' ? holdError <= lineError : holdError * 2 < lineError;
    const best = holds ? HOLD : curveError * 2 + 1 < lineError ? CURVE : LINE;
    const error = holds ? holdError : best === LINE ? lineError : curveError;
    const hint = change | residual ? Math.min(7, 33 - Math.clz32(error)) : 0;
    data[to + 2 * count] = ((change - line) << 5) | (best << 3) | hint;
  }
  data[head + VERSION] = tick;
  data[head + STAMP] = stamp;
  data[head + META] = meta;
  data[head + PHASE] = phase | (span << 4) | (curve << 10);
  if (schema.blobs.length > 0) history.blobs[head / history.stride] = blobs;
}

/** Codes a state's words and lanes with no baseline, against its kind's entry in `lasts`, which it becomes. */
export function codeWhole(coder: Coder, kind: Kind, source: Int32Array, lasts: Int32Array[]): Int32Array {
  lasts[kind.index] ??= kind.schema.initial.data.slice();
  const last = lasts[kind.index];
  last[STAMP] += coder.signed(context.STAMP, (source[STAMP] - last[STAMP]) | 0);
  last[META] = (last[META] + coder.signed(context.META, source[META] - last[META])) & 0xfffffff;
  last[PHASE] = coder.run(context.PHASE, source[PHASE], MAX_PHASE);
  const { lanes } = kind.schema;
  for (let index = 0, at = LANES; index < lanes.length; index++, at++) {
    if (!coder.flag(context.LANE_DIFFERS + ((kind.firstLane + index) & 63), source[at] !== last[at])) continue;
    const cell = coder.raw(32 - lanes[index].shift, source[at] >>> 0);
    verify(cell <= lanes[index].span);
    last[at] = cell;
  }
  return last;
}

/** Starts an empty history with `state`, as sent at `tick`. */
export function seed(history: History, tick: number, state: State): void {
  history.advance(0);
  history.data.fill(0).set(state.data);
  history.data[VERSION] = tick;
  if (state.blobs.length > 0) history.blobs[0] = state.blobs;
}
