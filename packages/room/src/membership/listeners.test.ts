import { describe, expect, test } from 'vitest';
import { loadWorld, saveWorld } from '../index.ts';
import { Crate, Party, Player, withCode, worldOf } from '../testing/party.ts';

async function setUp(count: number, options = {}) {
  const party = new Party(undefined, options);
  const rooms = await party.gather(count);
  for (const room of rooms) for (const Type of [Player, Crate]) room.spawn(Type);
  await party.network.advance(300);
  return { party, rooms };
}

test.each(['a guest', 'the host'])('what a listener spawns for %s who is leaving goes too', async (who) => {
  const { party, rooms } = await setUp(2);
  const [stayer, leaver] = who === 'a guest' ? rooms : rooms.toReversed();
  stayer.on('despawn', ({ owner }) => stayer.players.includes(owner) && stayer.spawn(Player, {}, { owner }));
  leaver.leave();
  await party.network.advance(1000);
  expect(stayer.all(Player).map(({ owner }) => owner)).toEqual([stayer.id]);
});

test.each(['star', 'mesh'])('a listener may kick while its member takes over a %s', async (topology) => {
  const { party, rooms } = await setUp(3, { topology });
  rooms[1].once('despawn', () => rooms[1].kick('p2'));
  rooms[0].leave();
  await party.network.advance(2000);
  expect([rooms[1].players, party.takeErrors()]).toEqual([['p1'], [withCode('kicked')]]);
});

test('no event follows a leave() made in a listener', async () => {
  const { party, rooms } = await setUp(2);
  const events: string[] = [];
  for (const name of ['despawn', 'owner', 'leave', 'host', 'status', 'tick'] as const) {
    rooms[1].on(name, () => rooms[1].status === 'left' && events.push(name));
  }
  rooms[1].once('despawn', () => rooms[1].leave());
  rooms[0].leave();
  await party.network.advance(1000);
  expect(events).toEqual(['status']);
});

test("a listener that hears 'left' can await leave(), and then join again", async () => {
  const party = new Party();
  const [, guest] = await party.gather(2);
  const again = new Promise((resolve) =>
    guest.once('status', () => resolve(guest.leave().then(() => party.start('p1')))),
  );
  guest.leave();
  expect((await party.network.run(again)).players).toEqual(['p0', 'p1']);
});

describe('while a returning player gets their entities back, a listener', () => {
  test('may despawn one of them', async () => {
    const { party, rooms } = await setUp(2, { rejoinGraceMs: 5000 });
    const [host, guest] = rooms;
    host.once('owner', () => host.despawn(host.all(Crate)[1]));
    party.closeTab(guest);
    const again = await party.join('again', { rejoinKey: guest.rejoinKey });
    expect(worldOf(again).filter(({ owner }) => owner === 'again')).toHaveLength(1);
  });

  test('may kick them', async () => {
    const { party, rooms } = await setUp(2, { rejoinGraceMs: 5000 });
    const [host, guest] = rooms;
    host.once('owner', () => host.kick('again'));
    party.closeTab(guest);
    await expect(party.join('again', { rejoinKey: guest.rejoinKey })).rejects.toEqual(withCode('kicked'));
    expect(worldOf(host).map(({ owner }) => owner)).toEqual(['p0', 'p0', 'p0']);
  });
});

test('a player who is kicked in the middle of a load gets nothing from it', async () => {
  const { party, rooms } = await setUp(2);
  const [host] = rooms;
  host.once('spawn', () => host.kick('p1'));
  expect(loadWorld(host, saveWorld(host)).map(({ owner }) => owner)).toEqual(['p0', 'p0', 'p0', 'p0']);
  await party.network.advance(300);
  expect(party.takeErrors()).toEqual([withCode('kicked')]);
});

test('a loaded entity that a listener gives away before its turn spawns with that owner, and fires no owner', async () => {
  const [host, guest] = await new Party().gather(2);
  for (const x of [1, 2]) host.spawn(Crate, { x });
  const save = saveWorld(host);
  const events: string[] = [];
  host.on('spawn', ({ x, owner }) => events.push(`spawn ${x} ${owner}`));
  host.on('owner', ({ x, owner }) => events.push(`owner ${x} ${owner}`));
  host.once('spawn', () => host.setOwner(host.all(Crate)[1], guest.id));
  loadWorld(host, save);
  expect(events.slice(0, 2)).toEqual(['spawn 1 p0', 'spawn 2 p1']);
});

test('a request is denied if the rule that grants it despawns the entity', async () => {
  const party = new Party();
  const [host, guest] = await party.gather(2);
  host.spawn(Crate);
  host.decideOwnership((entity) => {
    host.despawn(entity);
    return true;
  });
  await party.network.advance(200);
  expect(await party.network.run(guest.requestOwnership(guest.all(Crate)[0]))).toBe(false);
});
