import { describe, expect, test } from 'vitest';
import { defineReplica, defineRpc, f64, field, interestGrid, loadWorld, saveWorld } from '../index.ts';
import { BAD_WIFI, Crate, Party, position, seeds } from '../testing/party.ts';

const nearby = interestGrid({ radius: 100 });
const Car = defineReplica('Car', { x: position(), y: position() }, { interest: nearby, transferable: true });

describe.each(['star', 'mesh'] as const)('in a %s, the last write arrives', (topology) => {
  test.each(seeds(4))('before a release, and before a leaving (seed %i)', async (seed) => {
    const party = new Party({ seed, ...BAD_WIFI }, { topology });
    const [host, guest, watcher] = await party.gather(3);
    const [thrown, dropped] = [guest.spawn(Crate), guest.spawn(Crate)];
    await party.network.advance(2000);
    thrown.x = 10;
    await party.network.run(guest.releaseOwnership(thrown));
    dropped.x = 20;
    await party.network.run(guest.leave());
    await party.network.advance(3000);
    for (const room of [host, watcher]) {
      expect(room.all(Crate).map(({ owner, x }) => [owner, x])).toEqual([
        ['p0', 10],
        ['p0', 20],
      ]);
    }
  });

  test.each(seeds(4))('before the host leaves, secrets and all (seed %i)', async (seed) => {
    const Hand = defineReplica(
      'Hand',
      { size: field.int(), ace: field.int({ ownerOnly: true }) },
      { authority: 'host' },
    );
    const party = new Party({ seed, ...BAD_WIFI }, { topology, replicas: [Crate, Hand] });
    const [host, next, last] = await party.gather(3);
    const crates = Array.from({ length: 1000 }, () => host.spawn(Crate));
    const hand = host.spawn(Hand, {}, { owner: last.id });
    await party.network.advance(3000);
    const changes: string[] = [];
    for (const room of [next, last])
      for (const name of ['spawn', 'despawn'] as const) room.on(name, () => changes.push(name));
    for (const crate of crates) crate.x = 20;
    Object.assign(hand, { size: 5, ace: 1 });
    await party.network.run(host.leave());
    await party.settle();
    await party.network.advance(3000);
    for (const room of [next, last]) {
      expect(room.all(Crate).map(({ x }) => x)).toEqual(Array(1000).fill(20));
      expect(room.all(Hand)[0].size).toBe(5);
    }
    expect([last.all(Hand)[0].ace, changes]).toEqual([1, []]);
  });
});

test.each(seeds(4))("a leaving host's last writes reach only those who may see them (seed %i)", async (seed) => {
  const Card = defineReplica(
    'Card',
    { holder: field.string(), x: position(), face: field.int({ ownerOnly: true }) },
    { authority: 'host', onOwnerLeave: 'keep', interest: (card, viewer) => ['all', viewer].includes(card.holder) },
  );
  const party = new Party({ seed, ...BAD_WIFI }, { replicas: [Card], standbys: 1 });
  const [host, next, holder, other] = await party.gather(4);
  const cards = [
    host.spawn(Card, { holder: holder.id }, { owner: holder.id }),
    host.spawn(Card, { holder: 'all' }, { owner: holder.id }),
    host.spawn(Card, { holder: 'nobody' }),
  ];
  await party.network.advance(3000);
  const events: string[] = [];
  for (const room of [holder, other])
    for (const name of ['spawn', 'despawn', 'owner'] as const) room.on(name, () => events.push(name));
  for (const card of cards) Object.assign(card, { x: 20, face: 7 });
  await party.network.run(host.leave());
  await party.settle();
  await party.network.advance(3000);
  const seenBy = (room: typeof host) =>
    room
      .all(Card)
      .map(({ holder, x, face }) => `${holder} ${x} ${face}`)
      .sort();
  expect(seenBy(next)).toEqual(['all 20 7', 'nobody 20 7', 'p2 20 7']);
  expect(seenBy(holder)).toEqual(['all 20 7', 'p2 20 7']);
  expect(seenBy(other)).toEqual(['all 20 0']);
  expect(events).toEqual([]);
});

test('a burst of calls and releases keeps its order with the spawns and writes before each', async () => {
  const party = new Party();
  const [host, guest] = await party.gather(2);
  const mark = defineRpc('mark', { args: f64 });
  const found: boolean[] = [];
  host.handle(mark, (networkId) => void found.push(!!host.replicas.get(networkId)));
  for (let count = 0; count < 200; count++) guest.broadcast(mark, guest.spawn(Crate).networkId);
  await party.network.advance(1000);
  await party.network.run(
    Promise.all(guest.all(Crate).map((crate) => guest.releaseOwnership(Object.assign(crate, { x: 7 })))),
  );
  expect(found).toEqual(Array(200).fill(true));
  expect(host.all(Crate).map(({ x }) => x)).toEqual(Array(200).fill(7));
});

describe.each([0, 2])('with %i standbys', (standbys) => {
  test.each([0, 50, 100, 150, 400])('an entity that is taken and given back %i ms later returns', async (gapMs) => {
    const party = new Party({ latencyMs: 75 }, { replicas: [Car], standbys });
    const [host, guest] = await party.gather(2);
    guest.spawn(Car);
    await party.network.advance(1000);
    const [car] = host.all(Car);
    host.setOwner(car, host.id);
    await party.network.advance(gapMs);
    host.setOwner(car, guest.id);
    await party.network.advance(1000);
    guest.all(Car)[0].x = 5;
    await party.network.advance(1000);
    expect([car.owner, car.x]).toEqual([guest.id, 5]);
  });

  test('a former owner sees an entity that was passed on twice, once its filter allows', async () => {
    const Card = defineReplica('Card', { isUp: field.boolean() }, { interest: (card) => card.isUp });
    const party = new Party({ latencyMs: 75 }, { replicas: [Card], standbys });
    const [host, ...guests] = await party.gather(4);
    guests[0].spawn(Card);
    await party.network.advance(1000);
    for (const { id } of guests.slice(1)) {
      host.setOwner(host.all(Card)[0], id);
      await party.network.advance(50);
    }
    await party.network.advance(1000);
    expect(guests.map((room) => room.all(Card).length)).toEqual([0, 0, 1]);
    guests[2].all(Card)[0].isUp = true;
    await party.network.advance(1000);
    expect(guests.map((room) => room.all(Card).length)).toEqual([1, 1, 1]);
  });

  test('a field for the owner reports each change that a handover makes to it', async () => {
    const Safe = defineReplica('Safe', { code: field.int({ ownerOnly: true }) });
    const party = new Party(undefined, { replicas: [Safe], standbys });
    const [host, guest] = await party.gather(2);
    const safe = host.spawn(Safe, { code: 7 });
    await party.network.advance(500);
    const changes: string[] = [];
    guest.all(Safe)[0].onChange('code', (code, previous) => changes.push(`${previous}>${code}`));
    for (const { id } of [guest, host, guest]) {
      host.setOwner(safe, id);
      await party.network.advance(500);
    }
    expect(changes).toEqual(['0>7', '7>0', '0>7']);
  });
});

describe('a reference outlasts', () => {
  const Gun = defineReplica('Gun', {});
  const Hero = defineReplica('Hero', { gun: field.ref(() => Gun) });

  /** A guest's hero refers to a gun that was spawned after it. */
  async function setUp() {
    const party = new Party(undefined, { replicas: [Gun, Hero], rejoinGraceMs: 20_000 });
    const [host, guest] = await party.gather(2);
    guest.spawn(Hero).gun = guest.spawn(Gun);
    await party.network.advance(1000);
    const isArmed = (room) => room.all(Hero)[0].gun === room.all(Gun)[0];
    return { party, host, guest, isArmed };
  }

  test('a reload', async () => {
    const { party, host, guest, isArmed } = await setUp();
    party.closeTab(guest);
    await party.network.advance(500);
    const reloaded = await party.join('again', { rejoinKey: guest.rejoinKey });
    await party.network.advance(1000);
    expect([host, reloaded].map(isArmed)).toEqual([true, true]);
  });

  test('a load', async () => {
    const { party, host, guest, isArmed } = await setUp();
    loadWorld(host, saveWorld(host));
    await party.network.advance(1000);
    expect([host, guest].map(isArmed)).toEqual([true, true]);
  });

  test('a load whose spawn listeners make calls, though it is sent only once', async () => {
    const Pet = defineReplica('Pet', { toy: field.ref(undefined, { once: true }) });
    const party = new Party(undefined, { replicas: [Gun, Pet] });
    const [host, guest] = await party.gather(2);
    host.spawn(Pet).toy = host.spawn(Gun);
    host.on('spawn', () => host.broadcast(defineRpc('cheer', { args: f64 }), 1));
    loadWorld(host, saveWorld(host));
    await party.network.advance(1000);
    expect(guest.all(Pet)[0].toy).toBe(guest.all(Gun)[0]);
  });

  test('the host, though its successor could not see the target', async () => {
    const Base = defineReplica('Base', {}, { interest: () => false, onOwnerLeave: 'keep' });
    const Game = defineReplica(
      'Game',
      { bases: field.array(field.ref()) },
      { authority: 'host', onOwnerLeave: 'keep' },
    );
    const party = new Party(undefined, { replicas: [Base, Game] });
    const [host, next] = await party.gather(2);
    host.spawn(Game, { bases: [host.spawn(Base)] });
    await party.network.advance(1000);
    party.crash(host);
    await party.settle();
    await party.network.advance(1000);
    expect(next.all(Game)[0].bases[0]).toBe(next.all(Base)[0]);
  });
});

test('the last write arrives before a release that follows thousands of spawns and despawns', async () => {
  const party = new Party();
  const [host, guest] = await party.gather(2);
  const [thrown, ...debris] = Array.from({ length: 2500 }, () => guest.spawn(Crate));
  await party.network.advance(1000);
  for (const piece of debris) {
    guest.despawn(piece);
    guest.spawn(Crate);
  }
  thrown.x = 10;
  await party.network.run(guest.releaseOwnership(thrown));
  await party.network.advance(1000);
  expect(host.replicas.get(thrown.networkId)).toMatchObject({ owner: 'p0', x: 10 });
});

test("a host's last write arrives when it clears its level and leaves", async () => {
  const party = new Party();
  const [host, next] = await party.gather(2);
  const score = host.spawn(Crate);
  const level = Array.from({ length: 5000 }, () => host.spawn(Crate));
  await party.network.advance(1000);
  for (const crate of level) host.despawn(crate);
  score.x = 10;
  await party.network.run(host.leave());
  await party.settle();
  expect([next.all(Crate).length, next.all(Crate)[0].x]).toEqual([1, 10]);
});

test('in a mesh, an entity whose despawn was overruled reaches everyone once its former owner hosts', async () => {
  const party = new Party(undefined, { topology: 'mesh' });
  const [host, heir, other] = await party.gather(3);
  const crate = heir.spawn(Crate);
  await party.network.advance(1000);
  // The third player hears the owner's despawn, and never the host's word.
  party.network.setConditions({ loss: 1 }, { from: host.id, to: other.id });
  host.setOwner(host.all(Crate)[0], host.id);
  heir.despawn(crate);
  await party.network.advance(300);
  expect([heir.all(Crate).length, other.all(Crate).length]).toEqual([1, 0]);
  party.closeTab(host);
  await party.network.advance(10_000);
  expect([heir.isHost, heir.all(Crate).length, other.all(Crate).length]).toEqual([true, 1, 1]);
});
