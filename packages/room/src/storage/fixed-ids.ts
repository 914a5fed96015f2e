import type { Replica, ReplicaManager, ReplicaType } from '@rallynet/replica';
import {
  Absent,
  FIRST_GENERATED_ID,
  picksItsAudience,
  quantizeValues,
  readState,
  typeOf,
  valuesDiffer,
} from '@rallynet/replica/internal';
import type { State } from '../state.ts';
import type { Match } from './catalogue.ts';
import { groupLoader, type Resolver, storeGroup } from './conversion.ts';
import type { Frame, StoredEntity } from './frame.ts';
import { groupOf } from './shape.ts';
import type { Stored } from './stored-value.ts';

/** In a comparison, stands for an entity that is yet to get its new id, and so equals no reference of today. */
const UNBORN = /* @__PURE__ */ new Absent(-1) as unknown as Replica;

/** Hand-written replicas are in no save, and a load leaves them in place, so a saved reference to one still holds. */
export function findHandWritten(manager: ReplicaManager, id: number): Replica | undefined {
  const present = manager.get(id);
  return present && !typeOf(present) ? present : undefined;
}

/**
 * The objects in the world that take a saved entity's values in place, by id. Each has the same id, of the game's
 * choice, and the same type. Its `once` fields cannot be sent again, so they must agree with the save, unless it
 * picks its audience: guests may never be sent a replacement.
 */
export function findKept(
  manager: ReplicaManager,
  frame: Frame,
  matches: ReadonlyMap<number, Match>,
): Map<number, Replica> {
  const kept = new Map<number, Replica>();
  for (const [id, { type }] of frame) {
    const present = id < FIRST_GENERATED_ID ? manager.get(id) : undefined;
    if (present && matches.has(type) && typeOf(present) === matches.get(type)?.Type) kept.set(id, present);
  }
  const onceChecks = new Map([...matches].map(([type, match]) => [type, onceCheck(match)]));
  const replaced = new Set<number>();
  /** For an id, the objects whose saved `once` fields refer to it. */
  const referrers = new Map([...kept.keys()].map((id) => [id, [] as number[]]));
  for (const [id, present] of kept) {
    if (picksItsAudience(present)) continue;
    const resolve: Resolver = (targetId) => {
      referrers.get(targetId)?.push(id);
      const target = frame.get(targetId);
      return target && matches.has(target.type) ? (kept.get(targetId) ?? UNBORN) : findHandWritten(manager, targetId);
    };
    const { type, values } = frame.get(id) as StoredEntity;
    if (onceChecks.get(type)?.(present, values, resolve)) replaced.add(id);
  }
  // One that goes takes with it those whose `once` fields refer to it.
  for (const id of replaced) {
    kept.delete(id);
    for (const referrer of referrers.get(id) ?? []) replaced.add(referrer);
  }
  return kept;
}

type OnceCheck = (present: Replica, values: Stored, resolve: Resolver) => boolean;

/** Makes the test of whether an object's `once` fields differ from a save's. Undefined if the type has none. */
function onceCheck({ Type: { fields, typeName }, shape: savedShape }: Match): OnceCheck | undefined {
  const onceFields = Object.entries(fields).filter(([, field]) => field.once);
  if (onceFields.length === 0) return undefined;
  const shape = groupOf(fields);
  const [load, loadSaved] = [shape, savedShape].map((each) =>
    groupLoader(Object.fromEntries(onceFields), each, typeName, new Map()),
  );
  return (present, values, resolve) => {
    const saved = loadSaved(values, resolve);
    const sent = readState(present);
    // Each rounding can move a quaternion, so today's values go the way that its author's, or a receiver's, would have.
    const unchanged = [sent, quantizeValues(present, sent)].map((state) =>
      load(storeGroup(fields, shape, state), (id) => present.replicaManager?.get(id)),
    );
    return onceFields.some(([name, field]) =>
      unchanged.every((state) => valuesDiffer(field, state[name], saved[name])),
    );
  };
}

/**
 * Those of a kept object's saved values that it takes. A write to a `once` field stays on the host, so it gets one only
 * to undo an earlier one: writing a reference's null again would stop it from ever filling in.
 */
export function valuesToWrite(present: Replica, { fields }: ReplicaType, values: State): State {
  const isDue = ([name, value]: [string, unknown]): boolean =>
    !fields[name].once || (!picksItsAudience(present) && valuesDiffer(fields[name], Reflect.get(present, name), value));
  return Object.fromEntries(Object.entries(values).filter(isDue));
}
