import { demand } from '../errors.ts';
import { MAX_ID_LENGTH } from '../limits.ts';
import type { Entity } from '../model/entity.ts';
import { nextEpoch } from '../model/epoch.ts';
import { entityOf, type Replica } from '../model/replica.ts';
import type { ReplicaConnection } from '../model/replica-connection.ts';
import { sample } from '../model/sampling.ts';
import { LOCAL, WITHDRAW, type World } from './world.ts';

export function demandOwner(owner: string): void {
  demand(typeof owner === 'string' && owner.length <= MAX_ID_LENGTH, "An owner must be a peer's id.");
}

/** On the host: gives `entity` to `owner`, along with the host's last writes to it. */
export function transfer(world: World, entity: Entity, owner: string): void {
  world.references?.relink(entity);
  if (owner === entity.owner) return;
  if (entity.hasAuthority && entity.kind.fullRules.authority === 'owner') {
    world.unsampled.delete(entity);
    sample(world, entity);
  }
  // A listener may have moved or despawned it by now.
  const previousOwner = entity.owner;
  if (!entity.world || owner === previousOwner) return;
  world.assign(entity, owner, nextEpoch(entity.epoch));
  // One that is still to be announced, with the rest of its batch, spawns as the new owner's.
  if (entity.isExposed) world.emit('owner', entity.replica, previousOwner);
}

/** On the host: takes over those of `replicas` that others write. `owner` fires when the result is called. */
export function takeQuietly(replicas: Iterable<Replica>): () => void {
  const entities = [...replicas].map(entityOf);
  // First, since this can run a listener that hands any of them on.
  for (const entity of entities) if (!entity.hasAuthority) entity.world?.references?.relink(entity);
  const taken = entities.flatMap((entity) => {
    const { world, owner: previousOwner } = entity;
    if (!world || entity.hasAuthority) return [];
    world.assign(entity, world.id, nextEpoch(entity.epoch));
    return { entity, previousOwner };
  });
  return () => {
    for (const { entity, previousOwner } of taken) {
      if (entity.owner === entity.world?.id) entity.world.emit('owner', entity.replica, previousOwner);
    }
  };
}

/** Asks each of `entities` what to do now that `dropped` has gone, and does it. `settle` may put that off. */
export function release(
  world: World,
  entities: Iterable<Entity>,
  dropped: ReplicaConnection,
  settle: (entity: Entity, carryOut: () => void, isRemoval: boolean) => void = (_, carryOut) => carryOut(),
): void {
  const actions = [...entities].map((entity) => {
    const action = world.guard(() => entity.replica.queryActionOnPopConnection(dropped));
    world.guard(() => entity.replica.onPoppedConnection(dropped));
    return { entity, action };
  });
  for (const { entity, action } of actions) {
    const isRemoval = action !== 'do-nothing';
    let isRemoved = false;
    const carryOut = (): void => {
      const isJudge = entity.world && world.isHost;
      if (!isRemoval) {
        if (isJudge) transfer(world, entity, world.id);
        return;
      }
      // Its hooks may do something that settles every leaver's entities.
      if (isRemoved) return;
      isRemoved = true;
      // So that another with its id is not taken for it, should its owner return.
      if (isJudge) world.tombstones.add(entity, undefined, true);
      world.evict(entity, action === 'delete-replica' ? LOCAL : WITHDRAW, dropped);
    };
    settle(entity, carryOut, isRemoval);
  }
}
