import type { World } from '../manager/world.ts';
import type { Entity } from './entity.ts';
import type { Links } from './links.ts';

/**
 * Which fields of a world refer to which ids, so that an entity's coming or going costs only as much as there are
 * references to it. What the game has written since the last tick is not listed yet, so a tick also looks through all that
 * this peer writes or owns.
 */
export class References {
  readonly #world: World;
  readonly #byTarget = new Map<number, Set<Links>>();
  /** Fields that may not point at the entity that is here now. */
  readonly #stale = new Set<Links>();
  /** An entity has come or gone since a tick last looked. */
  #hasNews = false;

  constructor(world: World) {
    this.#world = world;
  }

  add(entity: Entity): void {
    for (const links of entity.links ?? []) if (links) this.list(links);
  }

  delete(entity: Entity): void {
    for (const links of entity.links ?? []) {
      if (!links) continue;
      this.unlist(links);
      this.#stale.delete(links);
    }
  }

  list(links: Links): void {
    for (const id of links.targetIds) this.#byTarget.set(id, (this.#byTarget.get(id) ?? new Set<Links>()).add(links));
  }

  unlist(links: Links): void {
    for (const id of links.targetIds) {
      const referrers = this.#byTarget.get(id);
      if (referrers?.delete(links) && referrers.size === 0) this.#byTarget.delete(id);
    }
  }

  /** Call it once `entity` has come or gone. */
  onPresence(entity: Entity): void {
    this.#hasNews = true;
    for (const links of this.#byTarget.get(entity.id) ?? []) this.#stale.add(links);
  }

  markStale(links: Links): void {
    this.#stale.add(links);
  }

  /** Follows the entities that have come or gone. What a watcher changes meanwhile may wait for the next call. */
  follow(isTick?: boolean): void {
    if (this.#stale.size > 0) {
      for (const links of [...this.#stale]) if (this.#stale.delete(links)) links.resolve(this.#world);
    }
    if (!isTick || !this.#hasNews) return;
    this.#hasNews = false;
    const world = this.#world;
    for (const entity of world.writtenHere) this.relink(entity);
    for (const entity of world.ownedBy(world.id)) if (!entity.hasAuthority) this.relink(entity);
  }

  /** Resolves one entity's references. Call it before its values are restored, which would do so without a word. */
  relink(entity: Entity | undefined): void {
    if (entity?.links !== undefined) for (const links of entity.links) links?.resolve(this.#world);
  }
}
