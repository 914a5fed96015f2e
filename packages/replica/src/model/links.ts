import { Absent, scope } from '../fields/cells.ts';
import type { Field } from '../fields/field.ts';
import type { Member } from '../fields/structs.ts';
import type { World } from '../manager/world.ts';
import { PHASE } from '../snapshot/state.ts';
import { blobsDiffer, type Entity } from './entity.ts';
import { addGap, copyGaps, fillGap, type Gap, gapsIn, read, write } from './gaps.ts';
import { References } from './references.ts';
import { Replica } from './replica.ts';
import { tell } from './sampling.ts';

/** The gaps that hold their targets at the moment, while one field is quantised or linked. */
const revealed: Gap[] = [];

/** The ids met so far, while one field is linked. */
const metIds: number[] = [];

function revealIn(holder: object): void {
  const gaps = gapsIn(holder);
  if (gaps) for (const gap of gaps.values()) if (fillGap(gap)) revealed.push(gap);
}

function coverRevealed(): void {
  for (let gap = revealed.pop(); gap; gap = revealed.pop()) {
    if (read(gap.holder, gap.key) === gap.target) write(gap.holder, gap.key, null);
  }
}

/** Calls `visit` with each object, array and map in `value` that has references somewhere inside it. */
function forEachHolder(field: Field, value: unknown, visit: (holder: object) => void): void {
  const { item, fields } = field;
  if (!field.Links || field.kind === 'ref' || !value || typeof value !== 'object') return;
  visit(value);
  for (const name in fields) if (fields[name].Links) forEachHolder(fields[name], read(value, name), visit);
  if (!item || item.kind === 'ref' || !(value instanceof Map || Array.isArray(value))) return;
  for (const each of value.values()) forEachHolder(item, each, visit);
}

/**
 * The references in one field of one entity. Where a target is absent the game sees null, and this keeps the id: to fill
 * the place in when the target arrives, and so that a peer which writes the entity does not erase it for the others.
 */
export class Links {
  /** Containers reach it through their items, so that a game with no references does not ship it. */
  static readonly copyGaps = copyGaps;
  /** The ids that it held when it was last linked, whether or not their entities are here. */
  targetIds: readonly number[] = [];
  readonly #entity: Entity;
  readonly #member: Member;
  /** The field's place in the entity's `objects`. */
  readonly #index: number;

  constructor(entity: Entity, member: Member, index: number) {
    this.#entity = entity;
    this.#member = member;
    this.#index = index;
  }

  /** One for each of an entity's `objects` that holds references. */
  static allOf(entity: Entity): (Links | undefined)[] {
    return entity.schema.objects.map((member, index) => member.field.Links && new Links(entity, member, index));
  }

  /** Lists the references of an entity that has joined `world`. */
  static join(world: World, entity: Entity): void {
    world.references ??= new References(world);
    world.references.add(entity);
  }

  /** The game has assigned the field, so a null there is its own. */
  onAssign(): void {
    const { objects, world, hasAuthority } = this.#entity;
    gapsIn(objects)?.delete(this.#index);
    // No tick samples it, so this is the only chance to learn its ids.
    if (!hasAuthority) world?.references?.markStale(this);
  }

  /** Call it before the field is restored from a state, and `link` after. */
  beforeRestore(world: World): void {
    gapsIn(this.#entity.objects)?.delete(this.#index);
    forEachHolder(this.#member.field, this.#entity.objects[this.#index], (holder) => gapsIn(holder)?.clear());
    scope.find = (id) => world.find(id) ?? new Absent(id);
  }

  /** Puts each absent target in its place, unless the game has changed that. `hide` or `link` must follow. */
  reveal(): void {
    const { objects } = this.#entity;
    const gap = gapsIn(objects)?.get(this.#index);
    if (gap && fillGap(gap)) revealed.push(gap);
    forEachHolder(this.#member.field, objects[this.#index], revealIn);
  }

  /** Call it once the field has been captured into its schema's `scratch`. */
  hide(): void {
    const { world, schema, state } = this.#entity;
    // A gap may have been outside every entity when its target came.
    for (const { target, isMisfit } of revealed)
      if (!isMisfit && world?.find(target.networkId)) scope.isDangling = true;
    coverRevealed();
    // The game may have assigned an entity that had already gone, and no spawn or despawn need follow.
    // A change is looked at too, to learn its ids.
    if (scope.isDangling || blobsDiffer(this.#member, schema.scratch, state.blobs)) world?.references?.markStale(this);
    scope.isDangling = false;
  }

  /** Points each reference at the entity that is here now, or makes a gap of it. Says whether any target changed. */
  link(world: World): boolean {
    metIds.length = 0;
    const hasChanged = this.#visit(world, this.#member.field, this.#entity.objects, this.#index);
    coverRevealed();
    this.#keepMetIds();
    return hasChanged;
  }

  /** Follows entities that have come or gone, and tells whoever watches. */
  resolve(world: World): void {
    const entity = this.#entity;
    const watchers = entity.watchers && [...entity.watchers].filter(({ member }) => member === this.#member);
    const previous = watchers?.[0] && this.#member.field.copy(entity.objects[this.#index]);
    this.reveal();
    if (!this.link(world)) return;
    for (const { listener } of watchers ?? []) world.guard(() => listener(entity.objects[this.#index], previous));
    // Copies of its state hold the old targets, and at rest it has no new state coming to replace them.
    const isAtRest = entity.exposedState.data[PHASE] === 0;
    if (isAtRest && entity.isExposed && world.hooks.applied) tell(world, world.hooks.applied, entity);
  }

  #keepMetIds(): void {
    const { targetIds } = this;
    let sameCount = 0;
    while (sameCount < metIds.length && metIds[sameCount] === targetIds[sameCount]) sameCount++;
    if (sameCount === metIds.length && sameCount === targetIds.length) return;
    // An entity that is still being made is listed when it joins.
    const references = this.#entity.world?.references;
    references?.unlist(this);
    this.targetIds = [...metIds];
    references?.list(this);
  }

  #visit(world: World, field: Field, holder: object, key: unknown): boolean {
    const value = read(holder, key);
    if (!field.Links || !value || typeof value !== 'object') return false;
    if (field.kind === 'ref') return this.#point(world, field, holder, key, value);
    const { item, fields } = field;
    let hasChanged = false;
    for (const name in fields) hasChanged = this.#visit(world, fields[name], value, name) || hasChanged;
    if (item && (value instanceof Map || Array.isArray(value))) {
      for (const each of value.keys()) hasChanged = this.#visit(world, item, value, each) || hasChanged;
    }
    return hasChanged;
  }

  #point(world: World, field: Field, holder: object, key: unknown, value: object): boolean {
    const isAbsent = value instanceof Absent;
    // An object that is yet to be spawned has no id, and stays.
    const id = isAbsent || value instanceof Replica ? value.networkId : 0;
    if (id === 0) return false;
    metIds.push(id);
    if (world.find(id) === value) return false;
    scope.find = world.find;
    const target = field.restore([], 0, [id], 0);
    if (!write(holder, key, target)) return false;
    if (target) gapsIn(holder)?.delete(key);
    else addGap(holder, key, isAbsent ? value : new Absent(id), !!world.find(id));
    return !!target || !isAbsent;
  }
}
