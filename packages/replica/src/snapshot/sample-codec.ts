import type { Coder } from '../coding/coder.ts';
import * as context from '../coding/contexts.ts';
import { verify } from '../errors.ts';
import { codeBlobs, type Lanes, type Packed } from '../fields/cells.ts';
import type { Kind } from '../model/catalog.ts';
import { LANES, MAX_PHASE, META, PHASE, STAMP, type State } from './state.ts';
import { regularPhase, timingOf } from './timing.ts';

/** The words that a sample of `kind` takes: a state, and then each lane's change and prediction notes. */
export function strideOf(kind: Kind): number {
  return LANES + 3 * kind.schema.lanes.length;
}

/** Stores a construction's state as the sample at `at`, with no motion. */
export function seedSample(data: Int32Array, at: number, kind: Kind, source: ArrayLike<number>): void {
  data.fill(0, at, at + strideOf(kind)).set(source, at);
}

/**
 * Codes all of `state` but its lanes against the sample at `base`, which is `age` ticks older, and stores its words at
 * `head`. Returns its blobs. A decoder passes any state of the right kind.
 */
export function codeWords(
  coder: Coder,
  kind: Kind,
  data: Int32Array,
  base: number,
  baseBlobs: readonly Packed[],
  head: number,
  age: number,
  { data: source, blobs }: State,
): readonly Packed[] {
  const baseTiming = data[base + PHASE];
  const moved = baseTiming & 15 ? 1 : 0;
  let stamp = (data[base + STAMP] + age) | 0;
  let meta = data[base + META];
  let phase = regularPhase(baseTiming, age);
  const isIrregular = coder.flag(
    context.IRREGULAR + moved,
    source[STAMP] !== stamp || source[META] !== meta || source[PHASE] !== phase || blobs !== baseBlobs,
  );
  if (isIrregular) {
    stamp += coder.signed(context.STAMP, (source[STAMP] - stamp) | 0);
    meta = (meta + coder.signed(context.META, source[META] - meta)) & 0xfffffff;
    phase = coder.run(context.PHASE + moved * 16, source[PHASE], MAX_PHASE);
  }
  data[head + STAMP] = stamp;
  data[head + META] = meta;
  data[head + PHASE] = timingOf(baseTiming, (stamp - data[base + STAMP]) | 0, phase);
  return isIrregular ? codeBlobs(coder, kind.schema.blobs, blobs, baseBlobs) : baseBlobs;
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
