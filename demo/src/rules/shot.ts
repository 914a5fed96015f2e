import { ARENA_HEIGHT, ARENA_WIDTH, type Point, SHIP_RADIUS } from './arena.ts';

export const SHOT_RANGE = 520;
export const MAX_MOTES_PER_SHOT = 6;
const SHIP_HIT_RADIUS = SHIP_RADIUS + 6;
const MOTE_HIT_RADIUS = 9;

/** What a beam passed through, and where it stopped. */
export interface Trace<Target> {
  length: number;
  ship?: Target;
  motes: Target[];
}

/** The targets of a shot, and where the shooter saw each one. */
export interface Targets<Target> {
  ships: readonly Target[];
  motes: readonly Target[];
  positionOf(target: Target): Point;
}

/** A beam stops at the first ship or wall, and bursts the nearest few motes on its way. */
export function traceShot<Target>(from: Point, angle: number, targets: Targets<Target>): Trace<Target> {
  const { x: fromX, y: fromY } = from;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];

  function crossed(candidates: readonly Target[], radius: number, range: number): { target: Target; along: number }[] {
    const hits: { target: Target; along: number }[] = [];
    for (const target of candidates) {
      const { x, y } = targets.positionOf(target);
      const along = (x - fromX) * cos + (y - fromY) * sin;
      const across = (y - fromY) * cos - (x - fromX) * sin;
      if (along > 0 && along < range && Math.abs(across) < radius) hits.push({ target, along });
    }
    return hits.sort((a, b) => a.along - b.along);
  }

  const toSideWall = (cos > 0 ? ARENA_WIDTH - fromX : fromX) / Math.abs(cos);
  const toEndWall = (sin > 0 ? ARENA_HEIGHT - fromY : fromY) / Math.abs(sin);
  const range = Math.min(SHOT_RANGE, toSideWall, toEndWall);
  const ship = crossed(targets.ships, SHIP_HIT_RADIUS, range).at(0);
  const length = ship?.along ?? range;
  const motes = crossed(targets.motes, MOTE_HIT_RADIUS, length).slice(0, MAX_MOTES_PER_SHOT);
  return { length, ship: ship?.target, motes: motes.map(({ target }) => target) };
}
