import { type Packed, scope } from '../fields/cells.ts';
import { captureSafely, type Field } from '../fields/field.ts';
import { demandEntity } from '../manager/spawning.ts';
import { INPUT_MASK, MARKS_MASK, TELEPORT_SHIFT, VERSION } from '../snapshot/state.ts';
import type { ReplicaType } from './define-replica.ts';
import { entityOf, type Replica } from './replica.ts';
import { readMember } from './sampling.ts';

/** The peer on whose timeline an entity's states are stamped: its owner, or the host if that is its authority. */
export function sourceOf(replica: Replica): string | undefined {
  return demandEntity(replica).writerId;
}

/** The listed type of a spawned entity, or undefined if it is hand-written. */
export function typeOf(replica: Replica): ReplicaType | undefined {
  return demandEntity(replica).kind?.Type;
}

/** Counts a jump, which travels with the next state. */
export function teleport(replica: Replica): void {
  const entity = entityOf(replica);
  entity.marks = (entity.marks + (1 << TELEPORT_SHIFT)) & MARKS_MASK;
}

/**
 * Has the next flush send our values of an entity reliably, before we stop writing it. A snapshot could be lost, and the
 * host would ignore one that arrived after it had taken the entity.
 */
export function sendLastWrites(replica: Replica): void {
  const entity = entityOf(replica);
  const { world } = entity;
  if (!entity.hasAuthority || !world) return;
  world.unsampled.add(entity);
  world.assign(entity, entity.owner, entity.epoch, true);
}

/** The count of jumps, modulo 16. */
export function teleportsOf(replica: Replica): number {
  return entityOf(replica).marks >> TELEPORT_SHIFT;
}

/** Sets the 16-bit number of the last input applied, which travels with the next state to the owner. */
export function setLastInput(replica: Replica, input: number): void {
  const entity = entityOf(replica);
  entity.marks = (entity.marks & ~INPUT_MASK) | (input & INPUT_MASK);
}

/** The number of the last input applied. */
export function lastInputOf(replica: Replica): number {
  return entityOf(replica).marks & INPUT_MASK;
}

/** A deep copy of the quantised state last sampled or received. Before the first, it quantises the values. */
export function readState(replica: Replica): Record<string, unknown> {
  const { schema, world, exposedState } = entityOf(replica);
  const values = replica as unknown as Record<string, unknown>;
  return Object.fromEntries(
    schema.allMembers.map((member) => [
      member.name,
      exposedState.data[VERSION] === 0
        ? member.field.$quantize(values[member.name])
        : readMember(world, member, exposedState),
    ]),
  );
}

/**
 * A copy of `values`, a spawned entity's fields, as they would arrive over the network. One that cannot be sent gives way
 * to the last state's. Given `before`, they are a draft that no tick will see: that stands in, and the warnings come here.
 */
export function quantizeValues(replica: Replica, values: object, before?: object): Record<string, unknown> {
  const { schema, world, kind } = entityOf(replica);
  const state: Record<string, unknown> = {};
  for (const { name, field } of schema.allMembers) {
    scope.problem = undefined;
    state[name] = field.$quantize(Reflect.get(values, name));
    const { problem } = scope;
    if (!problem) continue;
    const cells = field.row.slice();
    captureInTurn(field, cells, Reflect.get(before ?? readState(replica), name), Reflect.get(values, name));
    scope.find = (id) => world?.find(id);
    state[name] = field.restore(cells as number[], 0, cells, field.lanes.length);
    if (before) world?.warnOnce(problem, kind, name);
  }
  return state;
}

/** Has the fields of `replica` read as `values`, with no write and no warning, until the result is called. */
export function previewValues(replica: Replica, values: Record<string, unknown>): () => void {
  const { schema, numbers, objects } = entityOf(replica);
  const [ownNumbers, ownObjects] = [[...numbers], [...objects]];
  for (const [index, { name }] of schema.numbers.entries())
    if (name in values) numbers[index + 1] = values[name] as number;
  for (const [index, { name }] of schema.objects.entries()) if (name in values) objects[index] = values[name];
  return () => {
    Object.assign(numbers, ownNumbers);
    Object.assign(objects, ownObjects);
  };
}

/** Whether two values of a field would be sent as different ones. */
export function valuesDiffer(field: Field, a: unknown, b: unknown): boolean {
  return a !== b && captureInTurn(field, field.row.slice(), a, b);
}

/** Returns whether the second value changed the cells that the first left. */
function captureInTurn(field: Field, cells: Packed[], first: unknown, second: unknown): boolean {
  captureSafely(field, first, cells as number[], 0, cells, field.lanes.length);
  return captureSafely(field, second, cells as number[], 0, cells, field.lanes.length);
}
