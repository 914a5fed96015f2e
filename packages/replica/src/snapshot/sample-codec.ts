import type { Coder } from '../coding/coder.ts';
import * as context from '../coding/contexts.ts';
import { verify } from '../errors.ts';
import { codeBlobs, type Lanes } from '../fields/cells.ts';
import type { Kind } from '../model/catalog.ts';
import type { History } from './history.ts';
import { codeLanes } from './lane-codec.ts';
import { LANES, MAX_PHASE, META, PHASE, STAMP, type State, VERSION } from './state.ts';

/** Motion is not extrapolated from, or across, more ticks than this. */
const MAX_SPAN = 63;

/** Whether all of `state` but its lanes follows from the sample found last, `age` ticks before. */
export function isRegular(data: Int32Array, history: History, age: number, state: State): boolean {
  const base = history.found;
  const source = state.data;
  const basePhase = data[base + PHASE] & 15;
  return (
    source[STAMP] === data[base + STAMP] + age &&
    source[META] === data[base + META] &&
    source[PHASE] === (basePhase && Math.min(basePhase + age, MAX_PHASE)) &&
    (!history.blobs || state.blobs === history.blobsAt(base))
  );
}

/**
 * Codes `state` against the sample found last, and stores it at the history's head as sent at `tick`. With
 * `isKnownRegular`, both ends know that only the lanes need coding. A decoder passes any state of the right kind.
 */
export function codeDelta(
  coder: Coder,
  data: Int32Array,
  history: History,
  tick: number,
  state: State,
  isKnownRegular: boolean,
): void {
  const { head, kind, found: base } = history;
  const source = state.data;
  const baseWord = data[base + PHASE];
  const basePhase = baseWord & 15;
  const age = tick - data[base + VERSION];
  let blobs = history.blobs && history.blobsAt(base);
  let stamp = (data[base + STAMP] + age) | 0;
  let meta = data[base + META];
  let phase = basePhase && Math.min(basePhase + age, MAX_PHASE);
  const moved = basePhase > 0 ? 1 : 0;
  if (!isKnownRegular && coder.flag(context.IRREGULAR + moved, !isRegular(data, history, age, state))) {
    stamp = (stamp + coder.signed(context.STAMP, (source[STAMP] - stamp) | 0)) | 0;
    meta = (meta + coder.signed(context.META, source[META] - meta)) & 0xfffffff;
    phase = coder.run(context.PHASE + moved * 16, source[PHASE], MAX_PHASE);
    blobs &&= codeBlobs(coder, kind.schema.blobs, state.blobs, blobs);
  }

  // Time is counted on the authority's timeline, so that relayed motion is as predictable as the original.
  const elapsed = (stamp - data[base + STAMP]) | 0;
  const baseSpan = (baseWord >> 4) & 63;
  const baseCurve = baseWord >> 10;
  const near = elapsed > 0 && elapsed <= MAX_SPAN;
  const span = !moved && phase > 0 && (phase < MAX_PHASE || !near) ? phase : near ? elapsed : 0;
  const extend = moved > 0 && near && baseSpan > 0;
  const curve = span * (span + (extend ? baseSpan : 0));
  const lineScale = !extend ? 0 : span === baseSpan ? 256 : ((span << 8) / baseSpan) | 0;
  const curveScale = !extend ? 0 : curve === baseCurve ? 256 : ((curve << 8) / baseCurve) | 0;
  codeLanes(coder, kind.laneTable, data, base, head, source, lineScale, curveScale);
  data[head + VERSION] = tick;
  data[head + STAMP] = stamp;
  data[head + META] = meta;
  data[head + PHASE] = phase | (span << 4) | (curve << 10);
  if (history.blobs && blobs)
    history.blobs[(head - history.start) / history.stride] = coder.reads ? blobs : state.blobs;
}

/** Codes a state's words and lanes with no baseline, against its kind's entry in `lasts`, which it becomes. */
export function codeWhole(coder: Coder, kind: Kind, source: Lanes, lasts: Int32Array[]): Int32Array {
  lasts[kind.index] ??= new Int32Array(kind.schema.initial.data);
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
