import { expect, test } from 'vitest';
import {
  defineReplica,
  defineRpc,
  EntityRpcs,
  field,
  loadWorld,
  RallynetError,
  type Replica,
  type Room,
  saveWorld,
} from '../index.ts';
import { dice, Party, seeds, worldOf } from '../testing/party.ts';

const fields = { serial: field.int() };
const replicas = [
  defineReplica('Avatar', fields, { transferable: true }),
  defineReplica('Crate', fields, { onOwnerLeave: 'keep', transferable: true }),
  defineReplica('Pawn', fields, { authority: 'host', spawnBy: 'anyone' }),
];
const poke = defineRpc('poke');
const MAX_DEPTH = 3;

test.each(seeds(Number(process.env.CHURN_SEEDS ?? 4)))(
  'listeners that act on the room hear a true account of it, and end in one world (seed %i)',
  async (seed) => {
    const below = dice(seed);
    const pick = <T>(list: readonly T[]) => list[below(list.length)];
    const party = new Party(
      { seed, latencyMs: 40, jitterMs: 20, loss: 0.05 },
      { replicas, topology: seed % 2 ? 'mesh' : 'star', tickRate: 10 },
    );
    const faults: string[] = [];
    // An action may be refused, as when its entity has just gone, but only with a reason of its own.
    const refused = (error) => (error instanceof RallynetError && error.code !== 'rpc-failed') || faults.push(error);
    let isPlaying = true;
    let depth = 0;
    let nestedActions = 0;
    let save: Uint8Array | undefined;

    const enter = (room: Room) => {
      const rpcs = new EntityRpcs(room.replicas);
      const actions = [
        () => room.replicas.all().length < 30 && room.spawn(pick(replicas)),
        () => room.replicas.all().length < 15 && room.spawn(pick(replicas), {}, { owner: pick(room.players) }),
        (entity) => below(2) && room.despawn(entity),
        (entity) => room.setOwner(entity, pick(room.players)),
        (entity) => room.requestOwnership(entity).catch(refused),
        (entity) => room.releaseOwnership(entity).catch(refused),
        (entity) => rpcs.call(entity, poke).catch(refused),
        (entity) => rpcs.broadcast(entity, poke),
        (entity) => entity?.hasAuthority && entity.serial++,
        () => {
          if (room.isHost && below(4)) save = saveWorld(room);
          else if (room.isHost && save) loadWorld(room, save);
        },
      ];
      const act = (subject?: Replica, oneIn = 3) => {
        if (!isPlaying || depth === MAX_DEPTH || below(oneIn)) return;
        if (depth++) nestedActions++;
        try {
          pick(actions)((below(2) && subject) || pick(room.replicas.all()));
        } catch (error) {
          refused(error);
        }
        depth--;
      };
      const owners = new Map<Replica, string>();
      const check = (isTrue: boolean, event: string) => isTrue || faults.push(`${event} at ${room.id}`);
      const see = (entity) => {
        owners.set(entity, entity.owner);
        entity.onChange('serial', () => act(entity));
      };
      room.replicas.all().forEach(see);
      // A new host refuses what it has despawned since it took over.
      room.replicas.on('warning', ({ code }) => check(code === 'spawn-refused', code));
      room.on('spawn', (entity) => {
        check(!owners.has(entity) && entity.isSpawned, 'spawn');
        see(entity);
        act(entity);
      });
      room.on('owner', (entity, previousOwner) => {
        check(owners.get(entity) === previousOwner, 'owner');
        owners.set(entity, entity.owner);
        act(entity);
      });
      room.on('despawn', (entity) => {
        check(owners.delete(entity), 'despawn');
        act(entity);
      });
      room.on('tick', () => {
        const all = room.replicas.all();
        check(all.length === owners.size && all.every((entity) => owners.get(entity) === entity.owner), 'tick');
        act(undefined, 1);
      });
      for (const event of ['join', 'leave', 'host', 'status'] as const) room.on(event, () => act(undefined, 1));
      for (const Type of replicas) rpcs.handle(Type, poke, (entity) => act(entity));
      room.decideOwnership((entity) => {
        act(entity, 1);
        return below(3) > 0;
      });
    };
    for (const room of await party.gather(4)) enter(room);

    const joins: Promise<void>[] = [];
    for (let step = 0; step < 20; step++) {
      const action = below(10);
      if (action < 2 && party.rooms.length > 2)
        party[pick(['crash', 'closeTab'] as const)]((below(2) && party.hosts[0]) || pick(party.rooms));
      else if (action < 4) joins.push(party.start(`n${step}`).then(enter));
      await party.network.advance(below(1500));
    }
    isPlaying = false;
    await party.network.run(Promise.all(joins));
    await party.network.advance(25_000);

    expect([faults, party.hosts.length, nestedActions > 20]).toEqual([[], 1, true]);
    for (const room of party.rooms) expect(worldOf(room), room.id).toEqual(worldOf(party.hosts[0]));
  },
);
