import {
  ARENA_HEIGHT,
  ARENA_WIDTH,
  angleTo,
  CENTER,
  clamp,
  distance,
  FULL_TURN,
  type Point,
  TICK_SECONDS,
} from './arena.ts';
import type { Match, Mote } from './entities.ts';

export const FLOCKS = 3;
const LOOP_SECONDS = 70;
const FEAR_DISTANCE = 85;
const WALL_MARGIN = 50;

export function flockOf(mote: { networkId: number }): number {
  return (mote.networkId & 0xffff) % FLOCKS;
}

/** A fixed number from 0 to 1 for each mote. It comes from the network id, so every host finds the same one. */
function trait(mote: Mote, irrational: number): number {
  return ((mote.networkId & 0xffff) * irrational) % 1;
}

/** A place on the wall for a new mote, facing inwards. */
export function newMote(random: () => number): Point & { heading: number } {
  const place = { x: random() * ARENA_WIDTH, y: random() < 0.5 ? 0 : ARENA_HEIGHT };
  return { ...place, heading: angleTo(place, CENTER) };
}

/** One tick of the swarm: each flock wheels round a wandering point, and parts for ships. */
export function stepSwarm(match: Match, motes: readonly Mote[], ships: readonly Point[]): void {
  match.swarmPhase = (match.swarmPhase + (FULL_TURN * TICK_SECONDS) / LOOP_SECONDS) % FULL_TURN;
  const lures = Array.from({ length: FLOCKS }, (_, flock) => ({
    x: CENTER.x + 380 * Math.sin(match.swarmPhase * 2 + (flock * FULL_TURN) / FLOCKS),
    y: CENTER.y + 210 * Math.sin(match.swarmPhase * 3 + flock * 4),
  }));

  for (const mote of motes) {
    const place = { x: mote.x, y: mote.y };
    const lure = lures[flockOf(mote)];
    const orbit = 45 + 150 * trait(mote, Math.SQRT2);
    // Head for the lure from afar, and go round it at the mote's own radius.
    const sideways = Math.min(2.2, (Math.PI / 2) * (orbit / distance(place, lure)) ** 2);
    let wanted = angleTo(place, lure) + (flockOf(mote) % 2 ? sideways : -sideways);
    let turnRate = 2.4;

    const threat = ships.find((ship) => distance(ship, place) < FEAR_DISTANCE);
    const wallGap = Math.min(place.x, place.y, ARENA_WIDTH - place.x, ARENA_HEIGHT - place.y);
    if (threat) [wanted, turnRate] = [angleTo(threat, place), 8];
    else if (wallGap < WALL_MARGIN) [wanted, turnRate] = [angleTo(place, lure), 4];

    const turn = Math.atan2(Math.sin(wanted - mote.heading), Math.cos(wanted - mote.heading));
    const heading = (mote.heading + clamp(turn * 4, -turnRate, turnRate) * TICK_SECONDS) % FULL_TURN;
    const stride = (95 + 65 * trait(mote, Math.E)) * TICK_SECONDS;
    mote.heading = heading;
    mote.x = clamp(place.x + Math.cos(heading) * stride, 0, ARENA_WIDTH);
    mote.y = clamp(place.y + Math.sin(heading) * stride, 0, ARENA_HEIGHT);
  }
}
