import type { Workload } from '../workloads/workload.ts';

/** A `swarm`, and who watches it. With a `radius`, client n sees that far around unit n; without, all see everything. */
export interface Scene {
  workload: Workload;
  /** Each frame as one run of numbers, so that reading it costs next to nothing. */
  frames: Float64Array[];
  clients: number;
  radius?: number;
}

/** One side of one library, playing a scene with named assignments, as a game would. */
export interface TimedSwarm {
  /** Plays the next `ticks` frames. Returns the CPU milliseconds of a tick: the server's, or one client's. */
  run(ticks: number): Promise<number>;
}

/** How far past the radius an entity stays in view, as a share of the radius. */
export const MARGIN_SHARE = 0.2;

/** Shows a client about a hundred units. */
export const INTEREST_RADIUS = 90;

/** The most that ten times the work may cost. */
export const MAX_TENFOLD_GROWTH = 12;

/** Prepares a `swarm` for timing. */
export function sceneOf(workload: Workload, clients: number, radius?: number): Scene {
  const frames = workload.frames.map((frame) => Float64Array.from([...frame.values()].flat() as number[]));
  return { workload, frames, clients, radius };
}

/** How far apart two units are in a scene's frame. */
export function distanceBetween(frame: Float64Array, a: number, b: number): number {
  const dx = frame[a * 4] - frame[b * 4];
  const dy = frame[a * 4 + 1] - frame[b * 4 + 1];
  return Math.sqrt(dx * dx + dy * dy);
}
