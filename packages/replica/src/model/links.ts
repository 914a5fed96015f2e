import { Absent, scope } from '../fields/cells.ts';
import type { Field } from '../fields/field.ts';
import type { Member } from '../fields/structs.ts';
import type { World } from '../manager/world.ts';
import { PHASE } from '../snapshot/state.ts';
import type { Entity } from './entity.ts';
import { Replica } from './replica.ts';
import { tell } from './sampling.ts';

/** A place that holds null, because the entity that it refers to is not here. */
interface Gap {
  readonly holder: object;
  readonly key: unknown;
  readonly target: Absent;
  /** If `holder` is an array, its length when last seen. Once it is shorter, there is no telling which null is which. */
  length: number;
}

/** Gaps by holder and key, since a game may give one array or object to several entities. */
const sharedGaps = /* @__PURE__ */ new WeakMap<object, Map<unknown, Gap>>();

const read = (holder: object, key: unknown): unknown =>
  holder instanceof Map ? holder.get(key) : Reflect.get(holder, key as PropertyKey);

/** False if the game has frozen `holder`. */
const write = (holder: object, key: unknown, value: unknown): boolean =>
  holder instanceof Map ? !!holder.set(key, value) : Reflect.set(holder, key as PropertyKey, value);

const lengthOf = (holder: object): number => (Array.isArray(holder) ? holder.length : 0);

/**
 * The references in one field of one entity. Where a target is absent the game sees null, and this keeps the id: to fill
 * the place in when the target arrives, and so that a peer which writes the entity does not erase it for the others.
 */
export class Links {
  readonly #entity: Entity;
  readonly #member: Member;
  /** The field's place in the entity's `objects`. */
  readonly #index: number;
  readonly #gaps: Gap[] = [];

  constructor(entity: Entity, member: Member, index: number) {
    this.#entity = entity;
    this.#member = member;
    this.#index = index;
  }

  /** The game has assigned the field, so a null there is its own. */
  onAssign(): void {
    if (this.#member.field.kind === 'ref') this.#clear();
  }

  /** Call it before the field is restored from a state, and `link` after. */
  beforeRestore(world: World): void {
    this.#clear();
    scope.find = (id) => world.find(id) ?? new Absent(id);
  }

  /** Puts each absent target in its place, unless the game has changed that. `hide` or `link` must follow. */
  reveal(): void {
    const gaps = this.#gaps;
    let kept = 0;
    for (const gap of gaps) {
      const { holder, key, target, length } = gap;
      gap.length = lengthOf(holder);
      if (read(holder, key) === null && gap.length >= length && write(holder, key, target)) gaps[kept++] = gap;
      else sharedGaps.get(holder)?.delete(key);
    }
    gaps.length = kept;
  }

  /** Call it once the field has been captured. */
  hide(): void {
    const { world } = this.#entity;
    for (const { holder, key } of this.#gaps) write(holder, key, null);
    // The game may have assigned an entity that had already gone, and no spawn or despawn need follow.
    if (scope.isDangling && world) world.areReferencesStale = true;
    scope.isDangling = false;
  }

  /** Points each reference at the entity that is here now, or makes a gap of it. Says whether any target changed. */
  link(world: World): boolean {
    this.#clear();
    return this.#visit(world, this.#member.field, this.#entity.objects, this.#index);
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

  #clear(): void {
    for (const { holder, key } of this.#gaps) sharedGaps.get(holder)?.delete(key);
    this.#gaps.length = 0;
  }

  #visit(world: World, field: Field, holder: object, key: unknown): boolean {
    const value = read(holder, key);
    if (!field.Links || typeof value !== 'object') return false;
    if (value === null) {
      const gap = sharedGaps.get(holder)?.get(key);
      if (gap) this.#gaps.push(gap);
      return false;
    }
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
    if (id === 0 || world.find(id) === value) return false;
    scope.find = world.find;
    const target = field.restore([], 0, [id], 0);
    if (!write(holder, key, target)) return false;
    if (target) return true;
    const gap = { holder, key, target: isAbsent ? value : new Absent(id), length: lengthOf(holder) };
    this.#gaps.push(gap);
    sharedGaps.set(holder, (sharedGaps.get(holder) ?? new Map()).set(key, gap));
    return !isAbsent;
  }
}
