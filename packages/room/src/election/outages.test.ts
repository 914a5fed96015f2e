import type { Roster, RosterListener, Transport } from '@rallynet/transport';
import { describe, expect, test } from 'vitest';
import { defineReplica, field, RallynetError, type RoomOptions } from '../index.ts';
import { Crate, Party, seeds, withCode } from '../testing/party.ts';

const Score = defineReplica('Score', { points: field.int() }, { authority: 'host', onOwnerLeave: 'keep' });

/** Gives a transport's roster other members, as a real signaling client would show them. */
function alterRoster(transport: Transport, changes: (roster: Roster) => Partial<Roster>) {
  const enterRoom = transport.enterRoom?.bind(transport);
  transport.enterRoom = async (name) => {
    const roster = (await enterRoom?.(name)) as Roster;
    const altered = changes(roster);
    return new Proxy(roster, {
      get(_, key) {
        const value = Reflect.get(key in altered ? altered : roster, key);
        return typeof value === 'function' ? value.bind(roster) : value;
      },
    });
  };
  return transport;
}

async function duel(seed: number, changes: (roster: Roster) => Partial<Roster> = () => ({})) {
  const party = new Party({ seed, latencyMs: 40, jitterMs: 10 }, { replicas: [Score] });
  const host = await party.join('host');
  const guest = await party.join('guest', { transport: alterRoster(party.network.transport('guest'), changes) });
  const score = host.spawn(Score, { points: 1 });
  await party.network.advance(1000 + 37 * seed);
  const expectHostKept = async () => {
    await party.network.advance(15_000);
    expect([host.isHost, host.epoch, guest.status]).toEqual([true, 1, 'connected']);
    expect(guest.all(Score)).toMatchObject([{ points: 100 }]);
  };
  return { party, network: party.network, host, guest, score, expectHostKept };
}

describe.each(seeds(4))('the only guest of a healthy host (seed %i)', (seed) => {
  describe.each([
    ['notices', {}],
    ['does not notice', { online: true }],
  ])('whose signaling %s an outage', (_, changes) => {
    test.each([2600, 4000, 8000, 60_000])('does not unseat it after %i ms', async (outageMs) => {
      const { network, score, expectHostKept } = await duel(seed, () => changes);
      network.partition(['guest']);
      score.points = 100;
      await network.advance(outageMs);
      network.heal();
      await expectHostKept();
    });
  });

  test('does not unseat it after being dropped while paused', async () => {
    const { network, score, expectHostKept } = await duel(seed);
    network.stall('guest', 12_000);
    await network.advance(11_000);
    score.points = 100;
    await expectHostKept();
  });

  test('does not unseat it when their connection is closed', async () => {
    const { host, score, expectHostKept } = await duel(seed);
    host.peer.closeConnection('guest');
    score.points = 100;
    await expectHostKept();
  });
});

test('a host that died during the outage is still replaced', async () => {
  const { party, network, host, guest } = await duel(1);
  network.partition(['guest']);
  party.crash(host);
  await network.advance(3000);
  network.heal();
  await network.advance(5500);
  expect([guest.isHost, guest.all(Score).length]).toEqual([true, 1]);
});

test('a join outlasts the 25 s for which a server lists a lone host that has fallen silent', async () => {
  const party = new Party();
  const host = await party.join('host');
  await party.network.advance(1000);
  // The simulator notices a crash at once, whereas a server first waits 15 s for an answer.
  party.network.partition(['host'], { keepSignaling: true });
  party.network.clock.setTimer(15_000, () => party.crash(host));
  expect((await party.join('late')).isHost).toBe(true);
});

/** A duel in which `refuse` has signaling turn the guest away for good. */
async function refusableDuel() {
  let listener: RosterListener | undefined;
  const game = await duel(1, (roster) => ({
    listen(given) {
      listener = given;
      roster.listen(given);
    },
  }));
  return { ...game, refuse: () => listener?.onError(new RallynetError('room-full', 'The room is full.')) };
}

test('a guest that signaling has refused plays on, and leaves once it has lost its host', async () => {
  const { party, network, guest, refuse } = await refusableDuel();
  network.setSignaling(false);
  refuse();
  await network.advance(5000);
  expect([guest.status, party.takeErrors()]).toEqual(['connected', [withCode('room-full')]]);
  network.partition(['guest']);
  await network.advance(11_000);
  expect([guest.status, party.takeErrors()]).toEqual(['left', [withCode('room-full')]]);
});

test('a guest that signaling refuses when it has no connection leaves at once, with one error', async () => {
  const { party, network, guest, refuse } = await refusableDuel();
  network.partition(['guest']);
  await network.advance(11_000);
  refuse();
  expect(guest.status).toBe('left');
  await network.advance(1000);
  expect(party.takeErrors()).toEqual([withCode('room-full')]);
});

test.each(['reconnecting', 'connected'])(
  'a guest whose listener hangs up on an unlisted host at %s takes over, and can be joined',
  async (when) => {
    let isListed = true;
    const { party, network, host, guest } = await duel(1, (roster) => ({
      get members() {
        return roster.members.filter(({ id }) => isListed || id !== 'host');
      },
    }));
    guest.on('status', (status) => {
      if (status !== when || !isListed) return;
      isListed = false;
      party.crash(host);
      guest.peer.closeConnection('host', { notify: false });
    });
    if (when === 'connected') host.peer.closeConnection('guest');
    else network.stall('host', 5000);
    await network.runUntil(() => !isListed);
    expect([guest.isHost, guest.status]).toEqual([true, 'connected']);
    await party.join('late');
    await party.settle();
    expect([guest.players, guest.epoch]).toEqual([['guest', 'late'], 2]);
  },
);

test.each(['a partition', 'an outage of signaling'])('a host that leaves during %s is forgotten', async (trouble) => {
  const party = new Party();
  const { network } = party;
  const host = await party.join('host');
  if (trouble === 'a partition') network.partition(['host']);
  else network.setSignaling(false);
  await network.run(host.leave());
  await network.advance(15_000);
  network.heal();
  network.setSignaling(true);
  expect((await party.join('newcomer')).isHost).toBe(true);
});

/** A room in which whoever hosts adds a point at every tick. */
async function scoring(count: number, options: Partial<RoomOptions> = {}) {
  const party = new Party({ latencyMs: 40, jitterMs: 10 }, { replicas: [Score], ...options });
  const rooms = await party.gather(count);
  for (const room of rooms) {
    room.on('tick', () => {
      if (room.isHost) for (const score of room.all(Score)) score.points++;
    });
  }
  rooms[0].spawn(Score);
  await party.network.advance(1500);
  return { party, network: party.network, rooms };
}

test.each([0, 1, 2])(
  'the world outlives a reload of the host while its only guest is away, after %i changes of host',
  async (changes) => {
    const { party, network, rooms } = await scoring(2 + changes, { rejoinGraceMs: 60_000 });
    for (const room of rooms.slice(0, changes)) {
      await network.run(room.leave());
      await party.settle();
    }
    const [host, guest] = rooms.slice(changes);
    network.partition([guest.id]);
    await network.advance(12_000);
    party.closeTab(host);
    await party.join('reloaded', { rejoinKey: host.rejoinKey });
    network.heal();
    await party.settle();
    expect(party.rooms.map((room) => room.all(Score).length)).toEqual([1, 1]);
  },
);

test.each(['p1', 'p2'])('the world outlives a reload with both guests away, if %s never hosts', async (passiveId) => {
  const { party, network, rooms } = await scoring(1, { rejoinGraceMs: 60_000 });
  for (const id of ['p1', 'p2']) await party.join(id, { host: id === passiveId ? 'never' : 'auto' });
  network.partition(['p1', 'p2']);
  await network.advance(12_000);
  party.closeTab(rooms[0]);
  await party.join('reloaded', { rejoinKey: rooms[0].rejoinKey });
  network.heal();
  await party.settle();
  expect(party.rooms.map((room) => room.all(Score).length)).toEqual([1, 1, 1]);
});

test.each([2, 3])('the world outlives a reload while %i guests sleep, who wake one after another', async (guests) => {
  const { party, network, rooms } = await scoring(1 + guests, { rejoinGraceMs: 60_000 });
  const ids = rooms.slice(1).map(({ id }) => id);
  for (const [index, id] of ids.entries()) network.stall(id, 20_000 + 300 * index);
  network.partition(ids);
  await network.advance(14_000);
  party.closeTab(rooms[0]);
  await party.join('reloaded', { rejoinKey: rooms[0].rejoinKey });
  network.heal();
  await party.settle();
  expect(party.rooms.map((room) => room.all(Score).length)).toEqual(Array(1 + guests).fill(1));
});

describe.each(seeds(3))(
  'a reloaded host that yields to a guest who is lost before it sends the world (seed %i)',
  (seed) => {
    async function yieldToFirst(guests: number) {
      const { party, network, rooms } = await scoring(1 + guests, { rejoinGraceMs: 60_000 });
      network.partition(rooms.slice(1).map(({ id }) => id));
      await network.advance(12_000 + 37 * seed);
      party.closeTab(rooms[0]);
      const reloaded = await party.join('reloaded', { rejoinKey: rooms[0].rejoinKey });
      network.heal();
      await network.runUntil(() => reloaded.hostId === 'p1');
      const scores = async () => {
        await party.settle();
        return party.rooms.map((room) => room.all(Score).length);
      };
      return { party, network, heir: rooms[1], scores };
    }

    test.each(['closeTab', 'crash'] as const)('lets the next guest bring it, after a %s', async (end) => {
      const { party, heir, scores } = await yieldToFirst(3);
      party[end](heir);
      expect(await scores()).toEqual([1, 1, 1]);
    });

    test.each([7000, 20_000])('lets that guest bring it, %i ms later', async (outageMs) => {
      const { network, scores } = await yieldToFirst(1);
      network.partition(['p1']);
      await network.advance(outageMs);
      network.heal();
      expect(await scores()).toEqual([1, 1]);
    });
  },
);

test('a host that gets through for a moment keeps its world from a stranger who found the room empty', async () => {
  const { party, network, rooms } = await scoring(2);
  network.partition(['p0', 'p1']);
  const stranger = await party.join('stranger');
  network.heal();
  await network.runUntil(() => stranger.hostId === 'p0');
  network.partition(['p0', 'p1']);
  await network.runUntil(() => stranger.isHost);
  await network.run(rooms[1].leave());
  network.heal();
  await party.settle();
  expect(party.rooms.map((room) => room.all(Score).length)).toEqual([1, 1]);
});

describe('a guest who returns to find that a new host has started afresh', () => {
  async function strand(policy: RoomOptions['host']) {
    const { party, network, rooms } = await scoring(1, { replicas: [Score, Crate] });
    const guest = await party.join('guest');
    guest.spawn(Crate);
    await network.advance(1000);
    network.partition(['guest']);
    await network.advance(15_000);
    party.closeTab(rooms[0]);
    const host = await party.join('founder', { host: policy });
    host.spawn(Score, { points: 500 });
    const expectFollowed = async () => {
      network.heal();
      await party.settle();
      expect([guest.hostId, guest.all(Score), host.all(Crate)]).toMatchObject([
        'founder',
        [{ points: 500 }],
        [{ owner: 'guest' }],
      ]);
    };
    return { party, expectFollowed };
  }

  test('joins it, with its own entities, if that has players', async () => {
    const { party, expectFollowed } = await strand('auto');
    await party.join('newcomer');
    await expectFollowed();
  });

  test('joins it if that hosts for good, even with no host key', async () => {
    await (await strand('always')).expectFollowed();
  });
});

test('a host that signaling has lost is kept through a hiccup of one of its two guests', async () => {
  const party = new Party({ latencyMs: 40 });
  const { network } = party;
  let unlistedId = '';
  const join = (name: string) => {
    const transport = alterRoster(network.transport(name), (roster) => ({
      get members() {
        return roster.members.filter(({ id }) => id !== unlistedId);
      },
    }));
    return party.join(name, { transport });
  };
  const rooms = [await join('p0'), await join('p1'), await join('p2')];
  const claims: string[] = [];
  for (const room of rooms) room.on('host', (id) => claims.push(id));
  await party.settle();
  unlistedId = 'p0';
  network.setConditions({ loss: 1 }, { from: 'p0', to: 'p1' });
  await network.advance(6000);
  network.setConditions({ loss: 0 });
  await party.settle();
  expect([claims, party.hosts[0].id]).toEqual([[], 'p0']);
});

test('a host that has outlasted a rival is not announced again to a guest who reconnects', async () => {
  const { party, network, rooms } = await scoring(5);
  const hosts: string[] = [];
  rooms[1].on('host', (id) => hosts.push(id));
  for (const names of [['p0', 'p1', 'p2'], ['p1']]) {
    network.partition(names);
    await network.advance(20_000);
    network.heal();
    await party.settle();
    await network.advance(5000);
  }
  expect([rooms[1].hostId, rooms[1].epoch > 1, hosts]).toEqual(['p0', true, []]);
});

describe('with one of two guests cut off', () => {
  test.each(['leaves', 'is closed'])('a host that %s is soon replaced by the other', async (how) => {
    const { party, network, rooms } = await scoring(3);
    network.partition(['p1']);
    if (how === 'leaves') rooms[0].leave();
    else party.closeTab(rooms[0]);
    await network.advance(5000);
    expect(rooms[2].isHost).toBe(true);
  });

  test.each([
    ['is still listed', 6500, 3000, false],
    ['was dropped long ago', 60_000, 500, true],
  ])('the one who %s does not take over with its old world', async (_, beforeMs, afterMs, keepSignaling) => {
    const { party, network, rooms } = await scoring(3);
    network.partition(['p1'], { keepSignaling });
    await network.advance(beforeMs);
    const [score] = rooms[2].all(Score);
    const { points } = score;
    party.closeTab(rooms[0]);
    await network.advance(afterMs);
    network.heal();
    await party.settle();
    expect([party.hosts[0].id, score.points >= points]).toEqual(['p2', true]);
  });
});

describe.each([
  ['a former host', ['p0']],
  ['a former host with a guest', ['p0', 'p1']],
  ['a guest who missed a change of host', ['p1']],
])('%s, back from an outage as the new host is lost', (_, absentIds) => {
  test.each(['closeTab', 'crash'] as const)('does not bring its old world back after a %s', async (end) => {
    const { party, network, rooms } = await scoring(3 + absentIds.length);
    network.partition(absentIds);
    await network.advance(12_000);
    if (!absentIds.includes('p0')) party.closeTab(rooms[0]);
    await network.advance(12_000);
    const [host, guest] = party.rooms.filter(({ id }) => !absentIds.includes(id));
    host.spawn(Score);
    await network.advance(1000);
    network.heal();
    await network.runUntil(() => party.rooms.every(({ hostId }) => hostId === host.id));
    party[end](host);
    await party.settle();
    expect([party.hosts[0].id, guest.all(Score).length]).toEqual([guest.id, 2]);
  });
});

test('successors keep their turns when a dead host is unlisted while they wait for it', async () => {
  const { party, network, rooms } = await scoring(4);
  const claims: string[] = [];
  for (const room of rooms) room.on('host', () => room.isHost && claims.push(room.id));
  party.crash(rooms[0]);
  network.setSignaling(false);
  await network.advance(6000);
  network.setSignaling(true);
  await party.settle();
  expect(claims).toEqual(['p1']);
});

test('a dedicated host that restarts under its id is announced as a new host', async () => {
  const party = new Party(undefined, { host: 'never' });
  const serve = () =>
    party.join('', { host: 'always', transport: party.network.transport('server', { dedicated: true }) });
  const server = await serve();
  const guest = await party.join('guest');
  const hosts: string[] = [];
  guest.on('host', (id) => hosts.push(id));
  party.crash(server);
  await party.network.advance(1000);
  await serve();
  await party.network.advance(20_000);
  expect([guest.status, hosts]).toEqual(['connected', ['server']]);
});

test('a dedicated host that restarts under its id is announced to a guest who slept through it', async () => {
  const party = new Party(undefined, { host: 'never' });
  const serve = () =>
    party.join('', { host: 'always', transport: party.network.transport('server', { dedicated: true }) });
  const server = await serve();
  const guest = await party.join('guest');
  const crate = server.spawn(Crate);
  server.on('tick', () => crate.x++);
  const hosts: string[] = [];
  guest.on('host', (id) => hosts.push(id));
  await party.network.advance(1000);
  party.network.stall('guest', 3000);
  await party.network.advance(500);
  party.crash(server);
  await party.network.advance(1000);
  await serve();
  await party.network.advance(20_000);
  expect([guest.status, guest.all(Crate), hosts]).toEqual(['connected', [], ['server']]);
});
