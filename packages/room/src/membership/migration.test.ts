import { describe, expect, test } from 'vitest';
import { defineReplica, defineRpc, field, type Room, u8, utf8 } from '../index.ts';
import { BAD_WIFI, Crate, Party, Player, position, seeds, withCode, worldOf } from '../testing/party.ts';

const Secret = defineReplica('Secret', { x: position() }, { onOwnerLeave: 'keep', interest: () => false });
const Hand = defineReplica('Hand', { cards: field.array(field.int(), { ownerOnly: true }) }, { authority: 'host' });
const replicas = [Player, Crate, Secret, Hand];

/** Gives each player an avatar that walks, and has whoever hosts push the crates. Returns a function to stop them. */
function play(rooms: Room[]) {
  let isMoving = true;
  for (const room of rooms) {
    const avatar = room.spawn(Player, { name: room.id });
    room.on('tick', () => {
      if (!isMoving) return;
      avatar.x += 1;
      for (const crate of room.all(Crate)) if (crate.owner === room.id) crate.x += 1;
    });
  }
  return () => {
    isMoving = false;
  };
}

function visibleWorld(room: Room) {
  const shown = new Set([...room.all(Player), ...room.all(Crate)].map((entity) => entity.networkId));
  return worldOf(room).filter(({ id }) => shown.has(id));
}

describe.each(['star', 'mesh'] as const)('a %s', (topology) => {
  test.each(seeds(8))('outlives five hosts in a row among eight, one killed mid-migration (seed %i)', async (seed) => {
    const party = new Party({ seed, ...BAD_WIFI }, { replicas, topology });
    const rooms = await party.gather(8);
    const stop = play(rooms);
    const crates = rooms.flatMap((room) => seeds(3).map((y) => room.spawn(Crate, { y }).networkId));
    const secrets = seeds(10).map((x) => rooms[0].spawn(Secret, { x }).networkId);
    await party.network.advance(2000);
    const witness = rooms[7];
    const objects = [...witness.all(Crate), witness.all(Player).find(({ owner }) => owner === 'p6')];
    const hostIds: string[] = [];
    witness.on('host', (id) => hostIds.push(id));

    for (let kill = 0; kill < 5; kill++) {
      party.crash(party.hosts[0]);
      await party.network.runUntil(() => party.hosts.length > 0, { timeoutMs: 15_000 });
      if (kill === seed % 4) await party.network.advance((seed * 97) % 700);
      else {
        await party.settle();
        await party.network.advance(1500);
      }
    }
    stop();
    await party.network.advance(3000);

    const [host] = party.hosts;
    expect(party.hosts.map(({ id }) => id)).toEqual(['p5']);
    expect(hostIds.at(-1)).toBe('p5');
    expect(
      host
        .all(Crate)
        .map(({ networkId }) => networkId)
        .sort(),
    ).toEqual(crates.sort());
    expect(
      host
        .all(Secret)
        .map(({ networkId, x }) => [networkId, x])
        .sort(),
    ).toEqual(secrets.map((id, at) => [id, at + 1]).sort());
    expect(
      host
        .all(Player)
        .map(({ owner }) => owner)
        .sort(),
    ).toEqual(['p5', 'p6', 'p7']);
    expect(host.all(Crate).filter(({ owner }) => owner === 'p7')).toHaveLength(3);
    for (const room of party.rooms) expect([room.epoch, visibleWorld(room)]).toEqual([host.epoch, visibleWorld(host)]);
    for (const object of objects) expect(witness.replicas.get(object?.networkId ?? 0)).toBe(object);
  });

  test.each([
    ['leaves', 1500],
    ['closes its tab', 1500],
    ['crashes', 4500],
  ])('plays on soon after its host %s', async (how, limitMs) => {
    const party = new Party({ latencyMs: 50 }, { topology });
    const [host, ...guests] = await party.gather(4);
    play(guests);
    const crate = host.spawn(Crate);
    await party.network.advance(1000);
    const despawns: unknown[] = [];
    for (const room of guests) room.on('despawn', (entity) => despawns.push(entity));

    if (how === 'leaves') host.leave();
    else if (how === 'crashes') party.crash(host);
    else party.closeTab(host);
    await party.network.runUntil(() => guests.every((room) => room.all(Crate)[0].x > 0), { timeoutMs: limitMs });
    expect(guests.map((room) => [room.hostId, room.epoch])).toEqual(guests.map(() => ['p1', 2]));
    expect([guests[2].replicas.get(crate.networkId)?.owner, despawns]).toEqual(['p1', []]);
  });

  test.each(seeds(6))('fences off a host that was cut off, and ends with one world (seed %i)', async (seed) => {
    const party = new Party({ seed, ...BAD_WIFI }, { topology });
    const rooms = await party.gather(5);
    const stop = play(rooms);
    const [oldHost, successor] = rooms;
    const crate = oldHost.spawn(Crate);
    await party.network.advance(1000);
    party.network.partition(seed % 2 ? ['p0'] : ['p0', 'p4'], { keepSignaling: false });
    await party.network.advance(seed * 3000 + 3000);
    expect(party.hosts).toEqual([oldHost, successor]);
    crate.y = 666;
    oldHost.spawn(Crate, { y: 666 });

    party.network.heal();
    await party.settle();
    stop();
    await party.network.advance(3000);
    expect(party.hosts).toEqual([successor]);
    expect(oldHost.all(Crate)).toEqual([crate]);
    expect([crate.owner, crate.y, oldHost.all(Player).length]).toEqual(['p1', 0, 5]);
    for (const room of rooms) expect(worldOf(room)).toEqual(worldOf(successor));
  });
});

test.each(seeds(4))('a partition that keeps signaling heals to one host too (seed %i)', async (seed) => {
  const party = new Party({ seed, ...BAD_WIFI });
  const rooms = await party.gather(6);
  const stop = play(rooms);
  party.network.partition(
    rooms.slice(0, seed).map(({ id }) => id),
    { keepSignaling: true },
  );
  await party.network.advance(20_000);
  party.network.heal();
  await party.settle();
  stop();
  await party.network.advance(3000);
  expect(rooms[0].all(Player)).toHaveLength(6);
  for (const room of rooms) expect(worldOf(room)).toEqual(worldOf(rooms[0]));
});

test("one player's bad connection unseats nobody, and they come back with their avatar", async () => {
  const party = new Party();
  const [host, , , unlucky] = await party.gather(4);
  const avatar = unlucky.spawn(Player);
  const statuses: string[] = [];
  unlucky.on('status', (status) => statuses.push(status));
  await party.network.advance(500);
  party.network.partition(['p3'], { keepSignaling: true });
  await party.network.advance(15_000);
  expect([party.hosts, host.all(Player)]).toEqual([[host], []]);
  party.network.heal();
  await party.settle();
  await party.network.advance(500);
  expect([host.epoch, statuses]).toEqual([1, ['reconnecting', 'connected']]);
  expect(host.all(Player).map(({ networkId }) => networkId)).toEqual([avatar.networkId]);
});

test('a signaling outage, a short freeze and a quiet, lossy minute change nothing', async () => {
  const party = new Party({ ...BAD_WIFI, loss: 0.1 });
  const rooms = await party.gather(2);
  const events: string[] = [];
  for (const room of rooms) room.on('status', (status) => events.push(status)).on('leave', (id) => events.push(id));
  party.network.setSignaling(false);
  await party.network.advance(30_000);
  party.network.setSignaling(true);
  party.network.stall('p0', 800);
  await party.network.advance(30_000);
  party.network.jumpClock('p1', 3_600_000);
  await party.network.advance(30_000);
  expect([events, rooms[1].epoch]).toEqual([[], 1]);
});

test('calls that are pending when the host dies all settle', async () => {
  const party = new Party();
  const rooms = await party.gather(3);
  const never = defineRpc('never', { reply: u8 });
  for (const room of rooms) room.handle(never, () => new Promise<number>(() => {}));
  const calls = ['p0', 'p1'].map((to) =>
    rooms[2].call(never, undefined, { to, timeoutMs: 600_000 }).catch((error) => error),
  );
  await party.network.advance(200);
  party.crash(rooms[0]);
  expect(await party.network.run(Promise.all(calls), { timeoutMs: 5000 })).toEqual([
    withCode('disconnected'),
    withCode('disconnected'),
  ]);
});

describe('hidden state', () => {
  async function deal(standbys: number) {
    const party = new Party({ latencyMs: 20 }, { replicas, standbys });
    const rooms = await party.gather(3);
    rooms[0].spawn(Secret, { x: 42 });
    rooms[0].spawn(Hand, { cards: [7, 8] }, { owner: 'p2' });
    await party.network.advance(500);
    expect([rooms[1].all(Secret), rooms[1].all(Hand)[0].cards]).toEqual([[], []]);
    party.crash(rooms[0]);
    await party.settle();
    await party.network.advance(500);
    return rooms;
  }

  test('is shown to a standby only once it hosts', async () => {
    const [, successor, holder] = await deal(2);
    expect([successor.all(Secret)[0].x, successor.all(Hand)[0].cards]).toEqual([42, [7, 8]]);
    expect([holder.all(Secret), holder.all(Hand)[0].cards]).toEqual([[], [7, 8]]);
  });

  test('never leaves the host when there are no standbys', async () => {
    const [, successor] = await deal(0);
    expect([successor.all(Secret), successor.all(Hand)[0].cards]).toEqual([[], []]);
  });
});

describe('a reload', () => {
  async function setUp() {
    const party = new Party(BAD_WIFI, { replicas, rejoinGraceMs: 5000, maxPlayers: 3 });
    const rooms = [];
    for (const name of ['p0', 'p1', 'p2']) rooms.push(await party.join(name, { rejoinKey: `key of ${name}` }));
    const avatars = rooms.map((room) => room.spawn(Player, { name: room.id, x: 5 }));
    await party.network.advance(2000);
    return { party, rooms, avatars };
  }

  test.each([
    ['a guest', 2, 'closeTab'],
    ['a guest whose old page has not timed out', 2, 'crash'],
    ['the host', 0, 'closeTab'],
  ] as const)('gives %s their entities back', async (_, index, end) => {
    const { party, rooms, avatars } = await setUp();
    const seen = rooms[1].replicas.get(avatars[index].networkId);
    party[end](rooms[index]);
    await party.network.advance(1000);
    const reloaded = await party.join('reloaded', { rejoinKey: `key of p${index}` });
    const mine = reloaded.all(Player).filter(({ owner }) => owner === 'reloaded');
    expect(mine).toMatchObject([{ networkId: avatars[index].networkId, name: `p${index}`, x: 5 }]);
    mine[0].x = 6;
    await party.network.advance(12_000);
    expect(seen).toMatchObject({ isSpawned: true, owner: 'reloaded', x: 6 });
    expect(rooms[1].players).toHaveLength(3);
  });

  test.each([0, 1])('that is given up half-way, after %i lost links, leaves the entities waiting', async (losses) => {
    const { party, rooms, avatars } = await setUp();
    const seen = rooms[0].replicas.get(avatars[2].networkId);
    for (let index = 0; index < 300; index++) rooms[1].spawn(Player, { name: `${Math.sin(index)}`.repeat(6) });
    await party.network.advance(2000);
    party.closeTab(rooms[2]);
    party.network.setConditions({ latencyMs: 200, jitterMs: 0, loss: 0 });
    party.network.setConditions({ bytesPerSecond: 3000 }, { to: 'first try' });
    const abort = new AbortController();
    const failure = party.start('first try', { rejoinKey: 'key of p2', signal: abort.signal }).catch((error) => error);
    await party.network.runUntil(() => seen?.owner === 'first try');
    if (losses) {
      // By now the list of players has arrived, but not the world.
      await party.network.advance(1000);
      rooms[0].peer.closeConnection('first try', { notify: false });
      await party.network.runUntil(() => !!rooms[0].replicas.getConnection('first try'));
    }
    abort.abort();
    expect(await failure).toEqual(withCode('aborted'));
    await party.network.advance(1000);
    const reloaded = await party.join('second try', { rejoinKey: 'key of p2' });
    expect(reloaded.replicas.get(avatars[2].networkId)).toMatchObject({ owner: 'second try', name: 'p2' });
  });

  test('keeps nothing for a player who leaves half-way through reconnecting', async () => {
    const { party, rooms, avatars } = await setUp();
    const { network } = party;
    network.setConditions({ latencyMs: 200, jitterMs: 0, loss: 0 });
    network.partition(['p2']);
    await network.runUntil(() => !rooms[0].players.includes('p2'));
    network.heal();
    await network.runUntil(() => !!rooms[0].replicas.getConnection('p2'));
    expect(rooms[0].replicas.get(avatars[2].networkId)).toBeDefined();
    await network.run(rooms[2].leave());
    await network.advance(500);
    expect(rooms[0].replicas.get(avatars[2].networkId)).toBeUndefined();
  });

  test('holds no place for a newcomer who gives up half-way', async () => {
    const { party, rooms } = await setUp();
    await party.network.run(rooms[2].leave());
    party.network.setConditions({ latencyMs: 200, jitterMs: 0, loss: 0 });
    const abort = new AbortController();
    const failure = party.start('doubter', { signal: abort.signal }).catch((error) => error);
    await party.network.runUntil(() => !!rooms[0].replicas.getConnection('doubter'));
    abort.abort();
    expect(await failure).toEqual(withCode('aborted'));
    expect((await party.join('later')).players).toEqual(['p0', 'p1', 'later']);
  });

  test('keeps its place in a full room until the grace period ends', async () => {
    const { party, rooms } = await setUp();
    party.closeTab(rooms[2]);
    await party.network.runUntil(() => rooms[0].players.length === 2);
    await expect(party.join('stranger')).rejects.toEqual(withCode('room-full'));
    party.closeTab(await party.join('reloaded', { rejoinKey: 'key of p2' }));
    await party.network.advance(7000);
    expect((await party.join('later')).players).toEqual(['p0', 'p1', 'later']);
  });

  test('gives nothing to another key, after the grace period, or after leave()', async () => {
    const { party, rooms } = await setUp();
    const names = (room: Room) =>
      room
        .all(Player)
        .map(({ name, owner }) => `${name}:${owner}`)
        .sort();
    party.closeTab(rooms[2]);
    await party.network.run(rooms[1].leave());
    await party.network.advance(500);
    expect(names(await party.join('thief', { rejoinKey: 'a guess' }))).toEqual(['p0:p0', 'p2:p2']);
    await party.network.advance(5000);
    expect(names(await party.join('late', { rejoinKey: 'key of p2' }))).toEqual(['p0:p0']);
  });
});

test('a mesh delivers state between guests in one hop, where a star takes two', async () => {
  const delays = [];
  for (const topology of ['mesh', 'star'] as const) {
    const party = new Party({ latencyMs: 100 }, { topology });
    const [, sender, receiver] = await party.gather(3);
    const avatar = sender.spawn(Player);
    await party.network.advance(3000);
    const startMs = party.network.clock.now();
    avatar.x = 1;
    await party.network.runUntil(() => receiver.all(Player)[0].x === 1);
    delays.push(party.network.clock.now() - startMs);
  }
  expect(delays[0]).toBeLessThanOrEqual(150);
  expect(delays[1]).toBeGreaterThanOrEqual(200);
});

test('a former host of a mesh sends a later newcomer the state of what it has come to own since', async () => {
  const party = new Party({ latencyMs: 20 }, { topology: 'mesh' });
  const [former] = await party.gather(3);
  party.network.partition(['p0']);
  await party.network.advance(5000);
  party.network.heal();
  await party.settle();
  expect(former.isHost).toBe(false);
  const crate = former.spawn(Crate);
  const newcomer = await party.join('newcomer');
  await party.network.advance(1000);
  crate.x = 5;
  await party.network.advance(1000);
  expect(newcomer.all(Crate)).toMatchObject([{ x: 5 }]);
});

describe('in a mesh, what a guest sent the others but not the host', () => {
  async function spawnUnknownToHost() {
    const party = new Party({ latencyMs: 20 }, { topology: 'mesh' });
    const [host, owner, other] = await party.gather(3);
    owner.spawn(Player, { name: 'known' });
    await party.network.advance(1000);
    party.network.setConditions({ loss: 1 }, { from: owner.id, to: host.id });
    owner.spawn(Player);
    owner.spawn(Crate);
    await party.network.advance(300);
    expect([worldOf(host).length, worldOf(other).length]).toEqual([1, 3]);
    return { party, host, owner, other };
  }

  test.each(['crash', 'closeTab'] as const)('goes with that guest after a %s', async (ending) => {
    const { party, host, owner, other } = await spawnUnknownToHost();
    party[ending](owner);
    await party.network.advance(30_000);
    expect([worldOf(host), worldOf(other)]).toEqual([[], []]);
  });

  test('goes if it was despawned while the two were starting their link again', async () => {
    const party = new Party({ latencyMs: 20 }, { topology: 'mesh' });
    const [host, owner, other] = await party.gather(3);
    const known = owner.spawn(Player, { name: 'known' });
    const unknown = [owner.spawn(Player), owner.spawn(Crate)];
    for (const entity of unknown) {
      entity.queryConstruction = ({ address }) => (address === host.id ? 'never-construct' : 'send-construction');
    }
    await party.network.advance(1000);
    expect([worldOf(host).length, worldOf(other).length]).toEqual([1, 3]);
    const copy = other.replicas.get(known.networkId);
    owner.replicas.popConnection(other.id);
    for (const entity of unknown) owner.despawn(entity);
    await party.network.advance(500);
    expect([worldOf(host).length, worldOf(other).length]).toEqual([1, 1]);
    expect(other.all(Player)[0]).toBe(copy);
  });
});

test('the new host of a mesh answers players who have yet to learn that it hosts', async () => {
  const party = new Party({ latencyMs: 20 }, { topology: 'mesh' });
  const [host, successor, guest] = await party.gather(3);
  const whoHosts = defineRpc('whoHosts', { reply: utf8 });
  successor.handle(whoHosts, () => successor.hostId);
  party.crash(host);
  await party.network.runUntil(() => successor.isHost);
  party.network.setSignaling(false);
  const answer = guest.call(whoHosts, undefined, { to: successor.id });
  expect(await party.network.run(answer)).toBe(successor.id);
  expect(guest.hostId).toBe(host.id);
});

test.each(['star', 'mesh'] as const)(
  'in a %s, what a guest spawns between hosts for the host to write reaches the new host',
  async (topology) => {
    const Pawn = defineReplica('Pawn', { x: position() }, { authority: 'host', spawnBy: 'anyone' });
    const party = new Party({ latencyMs: 20 }, { replicas: [Pawn], topology });
    const [host, successor, guest] = await party.gather(3);
    party.crash(host);
    const pawn = guest.spawn(Pawn, { x: 1 });
    await party.settle();
    await party.network.advance(1000);
    for (const copy of successor.all(Pawn)) copy.x++;
    await party.network.advance(1000);
    expect([guest.all(Pawn), pawn.x]).toEqual([[pawn], 2]);
  },
);

test("a new host does not count a guest's despawned entities towards its limit", async () => {
  const party = new Party({ seed: 1, ...BAD_WIFI });
  const [host, next, shooter] = await party.gather(3);
  const warnings = new Set<string>();
  shooter.replicas.on('warning', ({ code }) => warnings.add(code));
  // 500 a second, which live for 5 s.
  const bullets = Array.from({ length: 2500 }, () => shooter.spawn(Player));
  const shoot = () => {
    for (const bullet of bullets.splice(0, 25)) {
      shooter.despawn(bullet);
      bullets.push(shooter.spawn(Player));
    }
  };
  shooter.on('tick', shoot);
  await party.network.advance(2000);
  party.crash(host);
  await party.network.advance(6000);
  shooter.off('tick', shoot);
  await party.network.advance(2000);
  expect([next.isHost, next.all(Player).length, [...warnings]]).toEqual([true, 2500, []]);
});

test('what a guest despawned early in a long outage does not return', async () => {
  const party = new Party(undefined, { rejoinGraceMs: 120_000 });
  const [host, shooter] = await party.gather(2);
  let bullets: InstanceType<typeof Player>[] = [];
  const shoot = () => {
    for (const bullet of bullets) shooter.despawn(bullet);
    bullets = Array.from({ length: 25 }, () => shooter.spawn(Player));
  };
  shooter.on('tick', shoot);
  await party.network.advance(1000);
  party.network.partition(['p1']);
  await party.network.advance(70_000);
  party.network.heal();
  await party.network.advance(10_000);
  expect([shooter.status, shooter.all(Player).length, host.all(Player).length]).toEqual(['connected', 25, 25]);
});
