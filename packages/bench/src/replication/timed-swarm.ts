import type { Workload } from '../workloads/workload.ts';

/** The fields of a `swarm` entity. */
export interface Unit {
  x: number;
  y: number;
  heading: number;
  health: number;
}

/** CPU milliseconds a tick, on each side. */
export interface TickCost {
  serverMs: number;
  /** For one client. */
  clientMs: number;
}

/** Who watches a timed swarm. With a `radius`, client n sees that far around unit n; without, all see everything. */
export interface Audience {
  clients: number;
  radius?: number;
}

/** One library, playing a `swarm` with named assignments, as a game would. */
export interface TimedSwarm {
  /** Plays the next `ticks` frames. */
  run(ticks: number): Promise<TickCost>;
  /** Throws unless every client holds the last frame played. Returns how many entities a client holds, on average. */
  verify(): Promise<number>;
}

/** How far past the radius an entity stays in view, as a share of the radius. */
export const MARGIN_SHARE = 0.2;

/** Each frame of a `swarm` as one run of numbers, so that reading it costs next to nothing. */
export function flatten({ frames }: Workload): Float64Array[] {
  return frames.map((frame) => Float64Array.from([...frame.values()].flat() as number[]));
}

/** How far apart two units are in a flattened frame. */
export function distanceBetween(frame: Float64Array, a: number, b: number): number {
  const dx = frame[a * 4] - frame[b * 4];
  const dy = frame[a * 4 + 1] - frame[b * 4 + 1];
  return Math.sqrt(dx * dx + dy * dy);
}
