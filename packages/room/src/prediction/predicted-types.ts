import type { Replica } from '@rallynet/replica';
import type { Room } from '../room.ts';

/** One prediction's entry. Each has its own, so that stopping one leaves another of the same type listed. */
interface Entry {
  readonly Type: new () => Replica;
}

/** Kept outside the room, so that a game that predicts nothing does not ship it. */
const entriesByRoom = /* @__PURE__ */ new WeakMap<Room, Set<Entry>>();

/** Notes that owners predict their entities of `Type`, until the function that it returns is called. */
export function notePredicted(room: Room, Type: Entry['Type']): () => void {
  const entry = { Type };
  const entries = (entriesByRoom.get(room) ?? new Set<Entry>()).add(entry);
  entriesByRoom.set(room, entries);
  return () => void entries.delete(entry);
}

export function isPredicted(room: Room, entity: Replica): boolean {
  return [...(entriesByRoom.get(room) ?? [])].some(({ Type }) => entity instanceof Type);
}
