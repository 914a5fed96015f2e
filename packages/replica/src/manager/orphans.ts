import { PAIRING_WAIT_SECONDS } from '../limits.ts';
import type { Entity } from '../model/entity.ts';
import type { ReplicaConnection } from '../model/replica-connection.ts';
import { release } from './ownership.ts';
import type { World } from './world.ts';

/** Settles the entities of peers that have gone. In a mesh, the host's news of them may still be on its way. */
export class Orphans {
  readonly #world: World;
  /** Those that go once the host has said that it lacks them, each with the tick from which it has had no host to ask. */
  readonly #awaitingHost = new Map<Entity, number>();

  constructor(world: World) {
    this.#world = world;
  }

  /** Asks those of `entities` that are ours to judge what to do, now that `dropped` has gone. */
  release(entities: readonly Entity[], dropped: ReplicaConnection): void {
    const world = this.#world;
    const host = world.hostSession;
    const orphans = entities.filter(
      // In a mesh, the host decides about what it has sent us, or may be about to.
      (entity) =>
        entity.owner !== world.id && (!host || (host.pageReceiver.isDownloaded && !host.intake.holds(entity))),
    );
    release(world, orphans, dropped, (entity, evict) => {
      if (this.#expectsHost && world.hostId !== dropped.address && entity.kind.Type && !entity.hasManyOwners) {
        entity.pendingRemoval = evict;
        this.#awaitingHost.set(entity, world.tick);
        return;
      }
      // A hand-written replica's answer to the drop stands, even against the host's late copy of it.
      if (host && entity.world) world.tombstones.add(entity, dropped.address, true);
      evict();
    });
  }

  /** Removes those on which no host will rule. With `isFinal`, none will. */
  review(isFinal?: boolean): void {
    const world = this.#world;
    for (const [entity, sinceTick] of this.#awaitingHost) {
      if (isFinal || !this.#expectsHost) entity.pendingRemoval?.();
      else if (world.hostSession) this.#awaitingHost.set(entity, world.tick);
      else if (world.tick - sinceTick > PAIRING_WAIT_SECONDS * world.tickRate) entity.pendingRemoval?.();
      if (!entity.world || !entity.pendingRemoval) this.#awaitingHost.delete(entity);
    }
  }

  get #expectsHost(): boolean | undefined {
    const world = this.#world;
    return world.role === 'peer' && !!world.hostId && !world.isHost && world.peer?.isActive();
  }
}
