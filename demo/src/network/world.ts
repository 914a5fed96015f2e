import type { Room } from 'rallynet';
import { TICK_RATE } from '../rules/arena.ts';
import { COLOR_NAMES, replicas, Ship } from '../rules/entities.ts';

export const DEFAULT_ROOM = 'arena';

/** What every member passes to `joinRoom`, be it a tab or a dedicated server. */
export const roomOptions = {
  replicas,
  tickRate: TICK_RATE,
  maxPlayers: COLOR_NAMES.length,
  // Long enough for a reloaded page, or a killed host, to come back to its ship and its score.
  rejoinGraceMs: 8000,
};

export function shipOf(room: Room, playerId: string): Ship | undefined {
  return room.all(Ship).find((ship) => ship.owner === playerId);
}

/** The ships whose players are here. */
export function activeShips(room: Room): Ship[] {
  return room.all(Ship).filter((ship) => room.players.includes(ship.owner));
}
