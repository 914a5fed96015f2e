import type { Quaternion } from 'rallynet/bitstream';

/** One field of a workload's entities, with the precision that every library must keep. */
export type WorkloadField = { name: string } & (
  | { kind: 'float'; min: number; max: number; step: number }
  | { kind: 'int'; min: number; max: number }
  | { kind: 'angle'; bits: number }
  | { kind: 'quaternion'; bits: number }
);

/** The value of one field. */
export type WorkloadValue = number | Quaternion;

/** Each entity's values at one tick, by id, in the order of the fields. A new id is a spawn; a lost one, a despawn. */
export type Frame = Map<number, WorkloadValue[]>;

/** A recorded world, to be played into any replication library. */
export interface Workload {
  /** Ticks a second. */
  rate: number;
  fields: WorkloadField[];
  frames: Frame[];
}

/** A full turn, in radians. */
export const TAU = 2 * Math.PI;

/** A seeded generator of numbers in [0, 1). The published figures depend on this exact sequence. */
export function seeded(seed: number): () => number {
  let state = seed >>> 0;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}
