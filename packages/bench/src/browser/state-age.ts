import type { Frame } from '../workloads/workload.ts';

/** Half the swarm's step of 0.01, and a little for rounding. */
const TOLERANCE = 0.0051;

function isAt(frame: Frame, id: number, x: number, y: number): boolean {
  const [trueX, trueY] = frame.get(id) as number[];
  return Math.abs(trueX - x) <= TOLERANCE && Math.abs(trueY - y) <= TOLERANCE;
}

/**
 * For each unit seen at `atMs`, the time since the host played the newest frame that puts it there. Units that are
 * standing still are left out, since any old state of theirs would pass for a fresh one.
 */
export function stateAgesMs(frames: Frame[], playedAtMs: number[], atMs: number, positions: number[]): number[] {
  const newest = playedAtMs.findLastIndex((timeMs) => timeMs <= atMs);
  const agesMs: number[] = [];
  for (let id = 0; newest > 0 && 2 * id < positions.length; id++) {
    const [x, y] = frames[newest].get(id) as number[];
    if (isAt(frames[newest - 1], id, x, y)) continue;
    let tick = newest;
    while (tick >= 0 && !isAt(frames[tick], id, positions[2 * id], positions[2 * id + 1])) tick--;
    if (tick < 0) throw new Error(`Unit ${id} was seen where it has never been.`);
    agesMs.push(atMs - playedAtMs[tick]);
  }
  return agesMs;
}
