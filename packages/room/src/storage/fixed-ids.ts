import type { Replica, ReplicaManager } from '@rallynet/replica';
import { Absent, FIRST_GENERATED_ID, readState, typeOf, valuesDiffer } from '@rallynet/replica/internal';
import type { Match } from './catalogue.ts';
import type { Stored } from './stored-value.ts';

/** Stands for a saved reference in a comparison. A generated id does not outlast a load, so it equals none. */
function byLastingId(savedId: number): Replica | undefined {
  return savedId ? (new Absent(savedId < FIRST_GENERATED_ID ? savedId : -1) as unknown as Replica) : undefined;
}

/**
 * The object in the world that can take a saved entity's values in place: it has the same id, of the game's choice,
 * and the same type. Its `once` fields must agree too, since they cannot be sent again.
 */
export function findStanding(
  manager: ReplicaManager,
  savedId: number,
  { Type, load }: Match,
  stored: Stored,
): Replica | undefined {
  const present = savedId < FIRST_GENERATED_ID ? manager.get(savedId) : undefined;
  if (!present || typeOf(present) !== Type) return undefined;
  const saved = load(stored, byLastingId);
  const sent = readState(present);
  const isChanged = Object.entries(Type.fields).some(
    ([name, field]) => field.once && valuesDiffer(field, sent[name], saved[name]),
  );
  return isChanged ? undefined : present;
}
