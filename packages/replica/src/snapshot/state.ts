import type { Packed } from '../fields/cells.ts';

// The layout of a quantised state in an array of 32-bit integers: four words, then the lanes.

/** In an entity's state, a count of its changes. In a sample, the tick at which it was sent. */
export const VERSION = 0;
/** The tick, on its authority's timeline, at which the state was sampled. */
export const STAMP = 1;
/** The last input (16 bits), the teleport count (4) and the authority's tick rate (8; 0 if the stamp means nothing). */
export const META = 2;
/** The low four bits: ticks in a row with a change, up to `MAX_PHASE`, or 0 once settled. A sample uses the rest. */
export const PHASE = 3;
export const LANES = 4;

export const MAX_PHASE = 8;
export const INPUT_MASK = 0xffff;
export const TELEPORT_SHIFT = 16;
export const RATE_SHIFT = 20;
/** The bits of `META` that a game sets. */
export const MARKS_MASK = 0xfffff;

/** An entity's quantised state. `blobs` is replaced, never changed, so that histories can share it. */
export interface State {
  readonly data: number[];
  blobs: readonly Packed[];
}

export function copyState({ data, blobs }: State): State {
  return { data: data.slice(), blobs };
}
