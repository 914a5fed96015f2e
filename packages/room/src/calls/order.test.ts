import { describe, expect, test } from 'vitest';
import { bool, defineReplica, defineRpc, EntityRpcs, interestGrid, type Room, varUint } from '../index.ts';
import { BAD_WIFI, Crate, Party, position, seeds } from '../testing/party.ts';

const Hero = defineReplica('Hero', { x: position(), y: position() }, { interest: interestGrid({ radius: 100 }) });
const has = defineRpc('has', { args: varUint, reply: bool });
const summon = defineRpc('summon', { reply: varUint });

/** A host, two standbys and a plain guest, each with a hero at the origin. */
async function gather(seed: number, topology: 'star' | 'mesh') {
  const party = new Party({ seed, ...BAD_WIFI, loss: 0.15 }, { replicas: [Crate, Hero], topology });
  const rooms = await party.gather(4);
  for (const room of rooms) {
    room.handle(has, (id) => !!room.replicas.get(id));
    room.spawn(Hero);
  }
  await party.network.advance(3000);
  const pairs = rooms.flatMap((from) => rooms.filter((to) => to !== from).map((to): [Room, Room] => [from, to]));
  return { network: party.network, rooms, pairs };
}

describe.each([
  ['star', Crate],
  ['star', Hero],
  ['mesh', Crate],
] as const)('in a %s, with a %o', (topology, Type) => {
  test.each(seeds(3))(
    "a call between any two members follows the caller's spawn and despawn (seed %i)",
    async (seed) => {
      const { network, pairs } = await gather(seed, topology);
      for (const [from, { id: to }] of pairs) {
        const entity = from.spawn(Type as typeof Crate, { x: 5 });
        const afterSpawn = await network.run(from.call(has, entity.networkId, { to }));
        await network.advance(2000);
        from.despawn(entity);
        const afterDespawn = await network.run(from.call(has, entity.networkId, { to }));
        expect([afterSpawn, afterDespawn], `${from.id} to ${to}`).toEqual([true, false]);
      }
    },
  );

  test.each(seeds(3))('a reply follows what its handler spawned (seed %i)', async (seed) => {
    const { network, rooms, pairs } = await gather(seed, topology);
    const rpcs = new Map(rooms.map((room) => [room, new EntityRpcs(room.replicas)]));
    for (const room of rooms) {
      const spawn = () => room.spawn(Type as typeof Crate, { x: 5 }).networkId;
      room.handle(summon, spawn);
      rpcs.get(room)?.handle(Hero, summon, spawn);
    }
    for (const [from, { id: to }] of pairs) {
      const [hero] = from.all(Hero).filter(({ owner }) => owner === to);
      for (const call of [() => from.call(summon, undefined, { to }), () => rpcs.get(from)?.call(hero, summon)]) {
        const found = await network.run(Promise.resolve(call()).then((id) => from.replicas.get(id ?? 0)));
        expect(found?.owner, `${from.id} to ${to}`).toBe(to);
      }
    }
  });
});

test('a call shows nobody a new entity that is out of range, or filtered out', async () => {
  const interest = interestGrid({ radius: 100, filter: (entity) => (entity as { y?: number }).y !== 1 });
  const Spy = defineReplica('Spy', { x: position(), y: position() }, { interest });
  const party = new Party(undefined, { replicas: [Spy] });
  const [host, guest] = await party.gather(2);
  guest.handle(has, (id) => !!guest.replicas.get(id));
  guest.spawn(Spy);
  await party.network.advance(500);
  const calls = [{ x: 100 }, { x: 101 }, { y: 1 }].map((place) =>
    host.call(has, host.spawn(Spy, place).networkId, { to: guest.id }),
  );
  expect(await party.network.run(Promise.all(calls))).toEqual([true, false, false]);
});
