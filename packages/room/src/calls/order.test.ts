import type { Replica } from '@rallynet/replica';
import { describe, expect, test, vi } from 'vitest';
import { bool, defineReplica, defineRpc, EntityRpcs, field, interestGrid, type Room, varUint } from '../index.ts';
import { BAD_WIFI, Crate, dice, Party, position, seeds } from '../testing/party.ts';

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

test("a guest's call to a guest follows a spawn that takes many datagrams", async () => {
  const Chart = defineReplica('Chart', { cells: field.bytes() });
  const party = new Party({ seed: 1, ...BAD_WIFI }, { replicas: [Chart] });
  const [, from, to] = await party.gather(3);
  const roll = dice(1);
  to.handle(has, (id) => !!to.replicas.get(id));
  for (const _ of seeds(10)) {
    const chart = from.spawn(Chart, { cells: Uint8Array.from({ length: 4000 }, () => roll(256)) });
    expect(await party.network.run(from.call(has, chart.networkId, { to: to.id }))).toBe(true);
  }
});

test('in a mesh, the host has a spawn by the time that a guest who was told of it asks for it', async () => {
  const party = new Party({ latencyMs: 5 }, { topology: 'mesh' });
  const [host, giver, taker] = await party.gather(3);
  host.decideOwnership(() => true);
  taker.handle(has, (id) => taker.requestOwnership(taker.replicas.get(id) as Replica));
  for (const _ of seeds(5)) {
    expect(await party.network.run(giver.call(has, giver.spawn(Crate).networkId, { to: taker.id }))).toBe(true);
  }
});

test('a rejection follows what its handler spawned', async () => {
  const party = new Party();
  const [host, guest] = await party.gather(2);
  host.handle(summon, () => Promise.reject(new Error(`${host.spawn(Crate).networkId}`)));
  const found = guest.call(summon).catch(({ cause }) => guest.replicas.get(Number(cause)));
  expect(await party.network.run(found)).toBeInstanceOf(Crate);
});

test('an entity call reaches a guest who has had the entity in sight for less than a tick', async () => {
  const party = new Party(undefined, { replicas: [Hero], standbys: 0 });
  const [host, guest] = await party.gather(2);
  const [atHost, atGuest] = [host, guest].map((room) => new EntityRpcs(room.replicas));
  atGuest.handle(Hero, summon, () => 7);
  const statue = host.spawn(Hero);
  await party.network.advance(500);
  host.spawn(Hero, {}, { owner: guest.id });
  expect(await party.network.run(atHost.call(statue, summon, undefined, { to: guest.id }))).toBe(7);
});

test("a broadcast's work grows with the guests, and not with their square", async () => {
  const party = new Party();
  const [host] = await party.gather(9);
  const rpcs = new EntityRpcs(host.replicas);
  const crate = host.spawn(Crate);
  await party.network.advance(500);
  const review = vi.spyOn(host.replicas.connections[0], 'queryConstructionMode');
  host.broadcast(summon);
  expect(review).toHaveBeenCalledTimes(1);
  rpcs.broadcast(crate, summon);
  expect(review).toHaveBeenCalledTimes(3);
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

const count = defineRpc('count', { args: varUint });

/** Has `guest` reconnect and call `count` with 1 ahead of its hello, so that the call waits. `then` runs behind the hello. */
function reconnectWithEarlyCall(host: Room, guest: Room, then: () => void) {
  guest.peer.once('connect', () => {
    guest.broadcast(count, 1);
    guest.peer.clock.setTimer(1, then);
  });
  host.peer.closeConnection(guest.id);
}

test('calls that wait for their sender to be admitted are not overtaken by its later ones', async () => {
  const party = new Party();
  const [host, guest] = await party.gather(2);
  const heard: number[] = [];
  host.handle(count, (number) => void heard.push(number));
  reconnectWithEarlyCall(host, guest, () => guest.broadcast(count, 2));
  await party.network.advance(2000);
  guest.broadcast(count, 3);
  await party.network.advance(30);
  expect(heard).toEqual([1, 2, 3]);
});

test('calls that wait behind the one that gets their sender kicked do not run', async () => {
  const party = new Party();
  const [host, guest] = await party.gather(2);
  const heard: number[] = [];
  host.handle(count, (number, { from }) => {
    heard.push(number);
    if (number === 2) host.kick(from);
  });
  reconnectWithEarlyCall(host, guest, () => {
    for (const number of [2, 3, 4]) guest.broadcast(count, number);
  });
  await party.network.advance(2000);
  party.takeErrors();
  expect(heard).toEqual([1, 2]);
});

test('a call that waits runs though its sender has left since', async () => {
  const party = new Party({ latencyMs: 2 });
  const [host, guest] = await party.gather(2);
  const heard: number[] = [];
  host.handle(count, (number) => void heard.push(number));
  reconnectWithEarlyCall(host, guest, () => {
    guest.broadcast(count, 2);
    void guest.leave();
  });
  await party.network.advance(2000);
  party.takeErrors();
  expect(heard).toContain(2);
});
