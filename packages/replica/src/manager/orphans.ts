import type { Entity } from '../model/entity.ts';
import type { ReplicaConnection } from '../model/replica-connection.ts';
import type { Session } from '../session/session.ts';
import { release } from './ownership.ts';
import type { World } from './world.ts';

/** Settles the entities of peers that have gone. In a mesh, the host's news of them may still be on its way. */
export class Orphans {
  readonly #world: World;
  /** Those that go once the host has said that it lacks them, or can no longer say. */
  readonly #awaitingHost = new Set<Entity>();

  constructor(world: World) {
    this.#world = world;
  }

  /** Runs the hooks of those of `entities` that are ours to judge. `direct` was our session with `dropped`. */
  release(entities: readonly Entity[], dropped: ReplicaConnection, direct: Session | undefined): void {
    const world = this.#world;
    const host = world.hostSession;
    const { address } = dropped;
    const hasOtherHost = world.hostId && world.hostId !== address && !world.isHost;
    const orphans = entities.filter(
      // In a mesh, the host decides about what it has sent us, or may be about to.
      (entity) =>
        entity.owner !== world.id && (!host || (host.pageReceiver.isDownloaded && !host.intake.holds(entity))),
    );
    release(world, orphans, dropped, (entity, evict) => {
      const remove = (): void => {
        // The host may yet construct it as the leaver's. If the leaver comes back, it will send it again itself.
        if (hasOtherHost && entity.world && direct?.intake.holds(entity)) world.tombstones.add(entity, address, true);
        evict();
      };
      // A hand-written replica's answer to the drop stands.
      if (host && entity.kind.Type && !entity.hasManyOwners) {
        entity.pendingRemoval = remove;
        this.#awaitingHost.add(entity);
      } else remove();
    });
  }

  tick(): void {
    for (const entity of this.#awaitingHost) {
      if (!this.#world.hostSession) entity.pendingRemoval?.();
      if (!entity.world || !entity.pendingRemoval) this.#awaitingHost.delete(entity);
    }
  }
}
