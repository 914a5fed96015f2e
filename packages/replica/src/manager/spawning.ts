import { checkInteger } from '@rallynet/bitstream/internal';
import { demand } from '../errors.ts';
import { MAX_ENTITIES } from '../limits.ts';
import { type Entity, ownerMayDespawn } from '../model/entity.ts';
import { nextLife } from '../model/epoch.ts';
import { entityOf, picksItsAudience, Replica } from '../model/replica.ts';
import { exposeAfresh, sample } from '../model/sampling.ts';
import { MARKS_MASK, META } from '../snapshot/state.ts';
import { demandOwner } from './ownership.ts';
import type { ReplicaManager } from './replica-manager.ts';
import { DESPAWN, type World } from './world.ts';

export function demandEntity(replica: Replica): Entity {
  demand(replica instanceof Replica, 'Expected a replica.');
  return entityOf(replica);
}

/** A new replica with copies of `values`. */
export function instantiate<E extends Replica>(Type: new () => E, values: object): E {
  demand(Type?.prototype instanceof Replica, 'Expected a replica class.');
  const replica = new Type();
  const { allMembers: members } = entityOf(replica).schema;
  for (const [name, value] of Object.entries(values ?? {})) {
    demand(name in replica && !(name in Replica.prototype), `${Type.name} has no field "${name}".`);
    if (value === undefined) continue;
    const field = members.find((member) => member.name === name)?.field;
    (replica as Record<string, unknown>)[name] = field ? field.copy(value) : value;
  }
  return replica;
}

/** Adds a replica that was made here. With `isChecked`, only as far as this peer's role allows. */
export function enrol(world: World, replica: Replica, id: number | undefined, owner: string, isChecked: boolean): void {
  const entity = demandEntity(replica);
  const kind = world.catalog.find(entity.schema);
  demand(kind, `Add ${replica.constructor.name} to the replicas option.`, 'unknown-type');
  demand(!entity.id, 'A replica can be spawned only once.', 'invalid-state');
  demand(world.entities.size < MAX_ENTITIES, 'The world is full.', 'invalid-state');
  demandOwner(owner);
  if (id !== undefined) {
    checkInteger('networkId', id, 1, Number.MAX_SAFE_INTEGER);
    demand(!world.entities.has(id), `Network id ${id} is in use.`, 'duplicate-id');
  }
  if (isChecked && !world.isHost) {
    demand(owner === world.id, 'Only the host can spawn for another owner.', 'not-authority');
    demand(
      id || kind.fullRules.spawnBy !== 'host',
      `Only the host can spawn a ${kind.name}. See spawnBy.`,
      'not-authority',
    );
  }
  Object.assign(entity, { kind, owner, id: id ?? world.newId(), creator: world.id, isUnsent: !id });
  const tombstone = world.tombstones.get(entity.id);
  // A guest's own copy starts where the host's does, so it counts only a despawn that this host has told it of.
  const isReused =
    tombstone && (world.isHost || (!tombstone.isRevocable && world.hostId && tombstone.echoedBy === world.hostId));
  // One that picks its own audience may never tell the guests who missed the despawn of its life.
  if (isReused && !picksItsAudience(replica)) entity.epoch = nextLife(tombstone.epoch);
  world.add(entity);
  if (!entity.hasAuthority) {
    // Its first state is ours to give, though not on its authority's timeline.
    const { sampled } = world.hooks;
    world.hooks.sampled = undefined;
    world.unsampled.delete(entity);
    sample(world, entity);
    world.hooks.sampled = sampled;
    entity.state.data[META] &= MARKS_MASK;
    entity.openState.data[META] &= MARKS_MASK;
    exposeAfresh(world, entity);
  }
  world.showToGame(entity);
}

/** Spawns an entity as it was saved, whatever the manager's role. */
export function restoreEntity<E extends Replica>(
  manager: ReplicaManager,
  Type: new () => E,
  networkId: number,
  owner: string,
  values: object,
): E {
  const replica = instantiate(Type, values);
  enrol(manager.$internals, replica, networkId, owner, false);
  return replica;
}

/** On the host: spawns replicas that may refer to each other. Once all have their ids, `onReady` runs and `spawn` fires. */
export function referenceAll(manager: ReplicaManager, replicas: readonly Replica[], onReady: () => void): void {
  const world = manager.$internals;
  const entities = replicas.map(demandEntity);
  try {
    for (const entity of entities) {
      entity.isHidden = true;
      enrol(world, entity.replica, undefined, world.id, true);
    }
  } finally {
    for (const entity of entities) entity.isHidden = false;
    onReady();
    world.announce(entities);
  }
}

export function despawn(world: World, entity: Entity): void {
  if (entity.world !== world) return;
  const isOwn = entity.owner === world.id && ownerMayDespawn(entity);
  demand(world.isHost || isOwn, `This peer may not despawn that ${entity.kind.name}.`, 'not-authority');
  const isUndoable = world.isHost || !world.sessions.size;
  // Even a host signs for its own, in case it is a client when it next hears of them. What nobody else has had cannot
  // come back, and in a long outage would push out the tombstones of what can.
  if (!entity.isUnsent) world.tombstones.add(entity, isOwn ? world.id : undefined, false, isUndoable);
  world.remove(entity, DESPAWN);
}
