import { type Lanes, type Packed, samePacked, scope } from '../fields/cells.ts';
import { captureSafely } from '../fields/field.ts';
import { fromCell, toCell } from '../fields/lane.ts';
import type { Member } from '../fields/structs.ts';
import type { World } from '../manager/world.ts';
import {
  copyState,
  INPUT_MASK,
  LANES,
  MARKS_MASK,
  MAX_PHASE,
  META,
  PHASE,
  RATE_SHIFT,
  STAMP,
  type State,
  VERSION,
} from '../snapshot/state.ts';
import { blobsDiffer, type Entity } from './entity.ts';
import type { Replica } from './replica.ts';
import type { NumberLink } from './schema.ts';

/**
 * Hears of a new state. `sampledAtMs` is on the timeline of the entity's authority. `restedUntilMs` is the last tick
 * at which it was still at rest, if that was recent.
 */
export type StateHook = (
  entity: Replica,
  sampledAtMs: number,
  settled: boolean,
  restedUntilMs: number | undefined,
) => void;

/** Whether `member` has the same cells in the state at `at` in `data` as in `state`. */
export function sameCells(member: Member, data: Lanes, at: number, blobs: readonly Packed[], state: State): boolean {
  const { field, lane, blob } = member;
  for (let cell = LANES + lane; cell < LANES + lane + field.lanes.length; cell++) {
    if (data[at + cell] !== state.data[cell]) return false;
  }
  for (let cell = blob; cell < blob + field.blobs.length; cell++) {
    if (!samePacked(blobs[cell], state.blobs[cell])) return false;
  }
  return true;
}

function reportProblem(world: World, entity: Entity, member: Member): void {
  const { problem } = scope;
  scope.problem = undefined;
  if (problem) world.warnOnce(problem, entity.kind, member.name);
}

/** The cell of a number that needs more than scaling. */
function captureNumber(world: World, entity: Entity, link: NumberLink): number {
  scope.problem = undefined;
  const cell = toCell(link.lane, entity.numbers[link.index], entity.state.data[link.cell]);
  reportProblem(world, entity, link.member);
  return cell;
}

function captureObjects(world: World, entity: Entity): boolean {
  const { state, objects, schema } = entity;
  const { scratch } = schema;
  let changed = false;
  scope.problem = undefined;
  for (let at = 0; at < scratch.length; at++) scratch[at] = state.blobs[at];
  for (let index = 0; index < objects.length; index++) {
    const member = schema.objects[index];
    if (member.field.once && state.data[VERSION] !== 0) continue;
    const links = entity.links?.[index];
    links?.reveal();
    if (captureSafely(member.field, objects[index], state.data, LANES + member.lane, scratch, member.blob))
      changed = true;
    links?.hide();
    if (scope.problem) reportProblem(world, entity, member);
  }
  for (let at = 0; at < scratch.length; at++) {
    if (scratch[at] === state.blobs[at]) continue;
    state.blobs = scratch.slice();
    break;
  }
  return changed;
}

/** Quantises the values of an entity that this peer writes. A change, or the first tick without one, is a new state. */
export function sample(world: World, entity: Entity): void {
  const { state, numbers, schema } = entity;
  const { data } = state;
  const before = entity.watchers !== undefined && data[VERSION] !== 0 ? copyState(state) : undefined;
  const meta = entity.marks | (world.tickRate << RATE_SHIFT);
  const forced = entity.needsSample === true;
  let differences = data[META] ^ meta;
  for (let link = schema.firstNumber; link !== undefined; link = link.nextLink) {
    const scaled = numbers[link.index] * link.density + link.bias;
    const cell = scaled >= 0 && scaled < link.limit ? scaled & link.mask : captureNumber(world, entity, link) | 0;
    differences |= cell ^ data[link.cell];
    data[link.cell] = cell;
  }
  const changed = (schema.objects.length > 0 && captureObjects(world, entity)) || differences !== 0 || forced;
  if (!changed && data[PHASE] === 0) return;
  entity.needsSample = false;
  data[VERSION]++;
  data[STAMP] = world.tick;
  data[META] = meta;
  data[PHASE] = changed ? Math.min(data[PHASE] + 1, MAX_PHASE) : 0;
  if (schema.isSplit === true) project(entity, forced);
  world.changes++;
  if (world.hooks.sampled !== undefined) tell(world, world.hooks.sampled, entity);
  if (before) notifyWatchers(world, entity, before);
}

/** Samples every entity that this peer writes. */
export function sampleAll(world: World): void {
  for (const entity of world.writtenHere) sample(world, entity);
  // Not before, since a listener may cause a flush.
  world.unsampled.clear();
}

/** Brings the open state up to date. A change that only the owner may see leaves no trace in it. */
function project(entity: Entity, forced: boolean): void {
  const { state, openState } = entity;
  const { data } = openState;
  const meta = state.data[META] & ~INPUT_MASK;
  let changed = forced || data[META] !== meta;
  for (const member of entity.schema.open) {
    if (sameCells(member, state.data, 0, state.blobs, openState)) continue;
    changed = true;
    const { field, lane, blob } = member;
    for (let cell = LANES + lane; cell < LANES + lane + field.lanes.length; cell++) data[cell] = state.data[cell];
    if (field.blobs.length === 0) continue;
    openState.blobs = openState.blobs.map((old, at) =>
      at >= blob && at < blob + field.blobs.length ? state.blobs[at] : old,
    );
  }
  if (!changed && data[PHASE] === 0) return;
  data[VERSION]++;
  data[STAMP] = state.data[STAMP];
  data[META] = meta;
  const isOwnSample = entity.hasAuthority && !entity.needsSample;
  data[PHASE] = !changed ? 0 : isOwnSample ? Math.min(data[PHASE] + 1, MAX_PHASE) : state.data[PHASE];
}

/** A constant, which the engine inlines with no check. */
const numberOf = fromCell;

/** Takes the state at `at` in `source` from a remote. `whole` says that it came with a construction. */
export function receive(
  world: World,
  entity: Entity,
  source: Int32Array,
  at: number,
  blobs: readonly Packed[],
  whole: boolean,
): void {
  const { state, exposedState, schema, numbers } = entity;
  const { data } = state;
  const before = entity.watchers !== undefined && entity.isExposed ? copyState(exposedState) : undefined;
  const oldVersion = exposedState.data[VERSION];
  const meta = source[(at + META) | 0];
  data[VERSION]++;
  data[STAMP] = source[(at + STAMP) | 0];
  data[META] = meta;
  data[PHASE] = source[(at + PHASE) | 0] & 15;
  entity.marks = meta & MARKS_MASK;
  world.changes++;
  if (schema.isSplit === true || schema.objects.length > 0) {
    const oldBlobs = exposedState.blobs;
    for (let cell = LANES; cell < data.length; cell++) data[cell] = source[(at + cell) | 0];
    state.blobs = blobs;
    if (schema.isSplit === true) project(entity, whole);
    expose(world, entity, whole === true ? undefined : oldBlobs);
  } else {
    // With only plain numbers, one pass does both.
    for (let link = schema.firstNumber; link !== undefined; link = link.nextLink) {
      const cell = source[(at + link.cell) | 0];
      data[link.cell] = cell;
      numbers[link.index] = numberOf(link.lane, cell);
    }
  }
  if ((world.hooks.applied === undefined && before === undefined) || entity.isHidden || !entity.world) return;
  if (world.hooks.applied && exposedState.data[VERSION] !== oldVersion) tell(world, world.hooks.applied, entity);
  if (before) notifyWatchers(world, entity, before);
}

/** Sets the game's values from the state, skipping those whose only cells are blobs still as in `oldBlobs`. */
export function expose(world: World, entity: Entity, oldBlobs?: readonly Packed[]): void {
  const { numbers, schema } = entity;
  const { data, blobs } = entity.exposedState;
  for (let link = schema.firstNumber; link !== undefined; link = link.nextLink) {
    numbers[link.index] = fromCell(link.lane, data[link.cell]);
  }
  for (let index = 0; index < schema.objects.length; index++) {
    const member = schema.objects[index];
    const { objects } = entity;
    if (oldBlobs && member.field.lanes.length === 0 && !blobsDiffer(member, blobs, oldBlobs)) continue;
    const links = entity.links?.[index];
    links?.beforeRestore(world);
    try {
      objects[index] = member.field.restore(data, LANES + member.lane, blobs, member.blob, objects[index]);
    } catch {
      // The game has frozen the old value, or put something else in its place.
      objects[index] = member.field.restore(data, LANES + member.lane, blobs, member.blob);
    }
    links?.link(world);
  }
}

/** The same, in new objects. Received states are written in place, which must not reach any that the game assigned. */
export function exposeAfresh(world: World, entity: Entity): void {
  entity.objects.fill(undefined);
  expose(world, entity);
}

/** A fresh copy of what `member` holds in `state`. */
export function readMember(world: World | undefined, { field, lane, blob }: Member, state: State): unknown {
  scope.find = (id) => world?.find(id);
  return field.restore(state.data, LANES + lane, state.blobs, blob);
}

/** Passes the exposed state's time to `hook`, unless that time is on a former authority's timeline. */
export function tell(world: World, hook: StateHook, entity: Entity): void {
  const { data } = entity.exposedState;
  const rate = data[META] >> RATE_SHIFT;
  const phase = data[PHASE];
  if (rate === 0) return;
  const restedUntilMs = phase > 0 && phase < MAX_PHASE ? ((data[STAMP] - phase) * 1000) / rate : undefined;
  try {
    hook(entity.replica, (data[STAMP] * 1000) / rate, phase === 0, restedUntilMs);
  } catch (error) {
    world.fail(error);
  }
}

/** Tells of each watched field that the game now sees otherwise than in `before`. */
export function notifyWatchers(world: World, entity: Entity, before: State): void {
  for (const { member, listener } of entity.watchers ?? []) {
    if (sameCells(member, before.data, 0, before.blobs, entity.exposedState)) continue;
    const values = entity.replica as unknown as Record<string, unknown>;
    world.guard(() => listener(values[member.name], readMember(world, member, before)));
  }
}
