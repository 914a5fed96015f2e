import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { createServer as createTlsServer } from 'node:tls';
import { listRooms } from '@rallynet/transport';
import { describe, expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import {
  connectTo,
  eventually,
  join,
  outcome,
  type Player,
  rawClient,
  scoped,
  testServer,
} from '../../testing/clients.ts';
import { freePort, isInstalled, spawnServer, startProxy, startRedis, type TestServer } from '../../testing/index.ts';
import { member } from '../../testing/scripted-socket.ts';
import { fakeTimers, freezeRates } from '../../testing/time.ts';
import { digest } from '../admission/identity.ts';
import { type ServeOptions, serve } from '../index.ts';
import { keyOf } from '../rooms/room.ts';

/** Limits under which a silent instance is given up after six beats. */
const BRIEF_SILENCE = { resumeGraceMs: 1500, idleTimeoutMs: 1000 };

async function twoInstances(options: ServeOptions = {}) {
  const redis = await scoped(startRedis());
  const [one, two] = await Promise.all([1, 2].map(() => testServer({ redis: redis.url, ...options })));
  return { redis, one, two };
}

/** A member whose last status is stuck on a stalled instance, and a new connection to a live one for it to move to. */
async function stallUnderMember() {
  const redis = await scoped(startRedis());
  const live = await testServer({ redis: redis.url });
  const route = await scoped(startProxy(redis.port));
  const stalled = await testServer({ redis: `redis://127.0.0.1:${route.port}` });
  const [watcher, witness, old] = [await join(live), await join(stalled), await rawClient(stalled)];
  const token = 't'.repeat(16);
  await old.join({ token });
  await eventually(() => expect(watcher.ids()).toHaveLength(3));
  route.freeze();
  old.send('status', 'stale');
  await eventually(() => expect(witness.roster.members[2].status).toBe('stale'));
  const moved = await rawClient(live);
  return { route, watcher, witness, old, moved, token };
}

/** Signals are dropped during an outage, so this repeats one until it arrives. */
async function expectSignal(from: Player, to: Player) {
  const text = crypto.randomUUID();
  await eventually(() => {
    from.session.signal(to.id, text);
    expect(to.signals).toContainEqual([from.id, text]);
  });
}

test('a Redis that cannot be reached is a clear error, without its password', async () => {
  const starting = serve({ port: 0, redis: `redis://:hunter2@127.0.0.1:${await freePort()}` });
  await expect(starting).rejects.toMatchObject({
    code: 'redis-unreachable',
    message: expect.not.stringContaining('hunter2'),
  });
});

test('so is one that accepts and then says nothing', async () => {
  const mute = createServer((socket) => socket.on('error', () => {}).resume()).listen(0, '127.0.0.1');
  onTestFinished(() => void mute.close());
  await once(mute, 'listening');
  const advance = fakeTimers('Timeout');
  const starting = serve({ port: 0, redis: `redis://127.0.0.1:${(mute.address() as AddressInfo).port}` });
  await once(mute, 'connection');
  advance(5000);
  await expect(starting).rejects.toThrow('no answer');
});

test('a rediss:// URL names its host in the TLS handshake, unless that is an address', async () => {
  const names: string[] = [];
  const endpoint = createTlsServer({
    SNICallback(name, done) {
      names.push(name);
      done(new Error('No certificate'));
    },
  }).listen(0, '127.0.0.1');
  onTestFinished(() => void endpoint.close());
  await once(endpoint, 'listening');
  for (const host of ['localhost', '127.0.0.1']) {
    const starting = serve({ port: 0, redis: `rediss://${host}:${(endpoint.address() as AddressInfo).port}` });
    await expect(starting).rejects.toMatchObject({ code: 'redis-unreachable' });
  }
  expect(names).toEqual(['localhost']);
});

describe.skipIf(!isInstalled('redis-server'))('instances on one Redis', () => {
  test('share rooms, codes, listings, statuses, signals, the relay and goodbyes', async () => {
    const { one, two } = await twoInstances();
    const a = await join(one, 'room', { password: 'x', listed: true, issueJoinCode: true });
    const b = await join(two, '', { password: 'x', joinCode: a.roster.joinCode });
    expect(b.ids()).toEqual([a.id, b.id]);
    expect(await outcome(join(two))).toBe('wrong-password');
    expect(await listRooms(two.url, { WebSocket })).toMatchObject([{ name: 'room', members: 2 }]);
    b.roster.setStatus('ready');
    b.session.signal(a.id, 'hello');
    const pipe = b.session.relayTo?.(a.id);
    const data = Uint8Array.from({ length: 16_384 }, (_, index) => index);
    for (const _ of [1, 2]) pipe?.send(data);
    expect(pipe?.canSend()).toBe(false);
    await eventually(() => expect(pipe?.canSend()).toBe(true));
    await eventually(() =>
      expect(a.relayed).toEqual([
        [b.id, data],
        [b.id, data],
      ]),
    );
    expect([a.signals, a.roster.members[1].status]).toEqual([[[b.id, 'hello']], 'ready']);
    b.session.close();
    await eventually(() => expect(a.goodbyes).toEqual([b.id]));
  });

  test('never overfill a room, split a quick match or give one id twice', async () => {
    const { one, two } = await twoInstances();
    const race = <T>(each: (server: typeof one) => Promise<T>) =>
      Promise.all(Array.from({ length: 24 }, (_, index) => each(index % 2 ? one : two)));
    const joined = (outcomes: string[]) => outcomes.filter((each) => each === 'joined').length;
    expect(joined(await race((server) => outcome(join(server, 'small', { capacity: 5 }))))).toBe(5);
    expect(joined(await race((server) => outcome(join(server, 'named', { id: 'ada' }))))).toBe(1);
    const players = await race((server) => join(server, 'duel', { quickMatch: true, capacity: 4 }));
    expect(new Set(players.map((player) => player.roster.room)).size).toBe(6);
  });

  test('tell a new instance of every room before it serves', async () => {
    const { redis, one } = await twoInstances();
    await Promise.all(Array.from({ length: 210 }, (_, index) => join(one, `room ${index % 70}`)));
    const three = await testServer({ redis: redis.url });
    expect([three.metric('rallynet_rooms'), three.metric('rallynet_members')]).toEqual([70, 210]);
  });

  test('log in with the password in the URL', async () => {
    const { url } = await scoped(startRedis(['--requirepass', 'a/b']));
    await expect(serve({ port: 0, redis: url })).rejects.toMatchObject({ code: 'redis-unreachable' });
    expect((await testServer({ redis: url.replace('//', '//:a%2Fb@') })).health()).toBe('ok');
  });

  test('need only the documented commands, keys and channels', async () => {
    const commands = ['publish', 'subscribe', 'set', 'get', 'del', 'eval', 'ping', 'select'].map((name) => `+${name}`);
    const redis = await scoped(startRedis(['--user', 'game', 'on', '>x', '~rallynet:*', '&rallynet:*', ...commands]));
    const options = { redis: `${redis.url.replace('//', '//game:x@')}/1` };
    const [one, two] = [await testServer(options), await testServer(options)];
    await expectSignal(await join(one), await join(two));
    await Promise.all([one.stop(), two.stop()]);
    expect([...one.logs, ...two.logs].filter(({ event }) => event.startsWith('redis-'))).toEqual([]);
  });

  test('say again that Redis refuses locks, if it granted one in between', async () => {
    const redis = await scoped(startRedis());
    const [server, admin] = [await testServer({ redis: redis.url }), await connectTo(redis)];
    for (const maxmemory of ['1', '0', '1']) {
      await admin.configSet({ maxmemory });
      await join(server);
      await eventually(async () => expect(await admin.dbSize()).toBe(0));
    }
    expect(server.logs.filter(({ event }) => event === 'redis-refuses-locks')).toHaveLength(2);
  });

  test('log a message that is not theirs, and go on', async () => {
    const { redis, one, two } = await twoInstances();
    await (await connectTo(redis)).publish('rallynet:1:0:all', 'not JSON');
    await expectSignal(await join(one), await join(two));
    expect(one.logs.filter(({ level }) => level === 'error')).toMatchObject([{ event: 'bad-redis-message' }]);
  });

  test('ask again for seats that never came, and do not take the end of an earlier transfer for them', async () => {
    const advance = fakeTimers('Interval');
    const redis = await scoped(startRedis());
    const [server, other] = [await testServer({ redis: redis.url }), await connectTo(redis)];
    const heard: unknown[] = [];
    await other.subscribe('rallynet:1:0:other', (text) => heard.push(JSON.parse(text)[2]));
    await other.publish('rallynet:1:0:all', '["other",1,["seats-end"]]');
    await eventually(() => expect(heard).toEqual([['send-seats']]));
    advance(3500);
    await eventually(() => expect(heard).toEqual([['send-seats'], ['send-seats']]));
    expect(server.logs.map(({ event }) => event)).not.toContain('bad-redis-message');
  });

  test('leave out of a transfer a member that leaves before its turn', async () => {
    const redis = await scoped(startRedis());
    const [server, other] = [await testServer({ redis: redis.url }), await connectTo(redis)];
    await Promise.all(
      Array.from({ length: 200 }, async (_, index) => (await rawClient(server)).join({ room: `${index}` })),
    );
    const leaver = await join(server, 'last');
    const heard: [type: string, seats?: unknown[]][] = [];
    await other.subscribe('rallynet:1:0:other', (text) => heard.push(JSON.parse(text)[2]));
    // Redis holds up its reply to the first 200 seats, which the rest wait for.
    const asking = other.multi().publish('rallynet:1:0:all', '["other",0,["send-seats"]]');
    await asking.addCommand(['CLIENT', 'PAUSE', '30000', 'WRITE']).exec();
    await eventually(() => expect(server.metric('rallynet_instances')).toBe(2));
    leaver.session.close();
    await eventually(() => expect(server.metric('rallynet_members')).toBe(200));
    await other.clientUnpause();
    await eventually(() => expect(heard).toContainEqual(['seats-end']));
    expect(heard.flatMap(([type, seats]) => (type === 'seats' ? seats : []))).toHaveLength(200);
  });

  test('give a quick match a new room if its pick empties while another instance has the lock', async () => {
    const redis = await scoped(startRedis());
    const [server, admin] = [await testServer({ redis: redis.url }), await connectTo(redis)];
    const first = await join(server, 'duel', { quickMatch: true });
    const lock = `rallynet:1:0:lock:${digest(keyOf('room', '', first.roster.room))}`;
    await admin.set(lock, 'another instance');
    let isAwaited = false;
    await (await connectTo(redis)).monitor((line) => {
      isAwaited ||= line.includes(`"SET" "${lock}"`);
    });
    const second = join(server, 'duel', { quickMatch: true });
    await eventually(() => expect(isAwaited).toBe(true));
    first.session.close();
    await eventually(() => expect(server.metric('rallynet_rooms')).toBe(0));
    await admin.del(lock);
    expect((await second).roster.room).not.toBe(first.roster.room);
  });

  test('log why a Redis that is back will not have them', async () => {
    const [open, locked] = [await scoped(startRedis()), await scoped(startRedis(['--requirepass', 'new']))];
    const route = await scoped(startProxy(open.port));
    const server = await testServer({ redis: `redis://127.0.0.1:${route.port}` });
    route.target(locked.port);
    route.cut();
    const entry = { event: 'redis-still-down', reason: expect.stringContaining('NOAUTH') };
    await eventually(() => expect(server.logs).toContainEqual(expect.objectContaining(entry)));
    route.target(open.port);
    await eventually(() => expect(server.health()).toBe('ok'));
  });

  test.each([
    ['OOM', ['CONFIG', 'SET', 'maxmemory', '1']],
    ['NOPERM', ['ACL', 'SETUSER', 'default', 'resetkeys']],
  ])('keep their connection to a Redis that refuses locks with %s, and say so once', async (reason, command) => {
    const { url } = await scoped(startRedis());
    const [one, two] = [await testServer({ redis: url }), await testServer({ redis: url })];
    // Only now, since a full Redis 8 refuses to subscribe.
    await (await connectTo({ url })).sendCommand(command);
    const [a, b] = [await join(one), await join(two)];
    await join(one, 'other');
    await expectSignal(a, b);
    expect(one.logs.filter(({ event }) => event.startsWith('redis-'))).toMatchObject([
      { event: 'redis-refuses-locks', reason: expect.stringContaining(reason) },
    ]);
  });

  test('reconnect when their Redis is a replica, in case its name now leads to the primary', async () => {
    const primary = await scoped(startRedis());
    const replica = await scoped(startRedis(['--replicaof', '127.0.0.1', String(primary.port)]));
    const server = await testServer({ redis: replica.url });
    await join(server);
    const entry = { event: 'redis-down', reason: expect.stringContaining('READONLY') };
    expect(server.logs).toContainEqual(expect.objectContaining(entry));
  });

  test('do not start as a user that may not publish', async () => {
    const { url } = await scoped(startRedis(['--user', 'default', 'on', 'nopass', '~*', '&*', '+@all', '-publish']));
    await expect(testServer({ redis: url })).rejects.toThrow('NOPERM');
  });

  test('stay apart when they use different database numbers', async () => {
    const { redis, one } = await twoInstances();
    await join(one);
    expect((await join(await testServer({ redis: `${redis.url}/1` }))).ids()).toHaveLength(1);
  });

  test.each(['made', 'joined'])(
    'survive the killing of the instance that %s the room, whose other rooms expire',
    async (role) => {
      const advance = fakeTimers('Interval');
      const redis = await scoped(startRedis());
      const survivor = await testServer({ redis: redis.url, limits: BRIEF_SILENCE });
      const victim = await scoped(spawnServer(['--redis', redis.url]));
      const balancer = await scoped(startProxy(victim.port));
      const [first, second] = role === 'made' ? [balancer, survivor] : [survivor, balancer];
      const [a, b] = [await join(first, 'room', { capacity: 3 }), await join(second)];
      const { members } = b.roster;
      await (await rawClient(victim)).join({ room: 'orphan' });
      await eventually(() => expect(survivor.metric('rallynet_rooms')).toBe(2));
      balancer.target(survivor.port);
      await victim.kill();
      await expectSignal(a, b);
      await expectSignal(b, a);
      advance(3000);
      await eventually(() => expect(survivor.metric('rallynet_instances')).toBe(1));
      expect(survivor.metric('rallynet_rooms')).toBe(1);
      expect((await join(survivor)).roster.members.slice(0, 2)).toEqual(members);
      expect(await outcome(join(survivor))).toBe('room-full');
      expect([...a.goodbyes, ...b.goodbyes, ...a.errors, ...b.errors]).toEqual([]);
    },
  );

  test('serve their own players while Redis is down, and agree again once it is back, empty', async () => {
    const { redis, one, two } = await twoInstances();
    const [a, b, leaver] = [await join(one), await join(two), await join(two)];
    await eventually(() => expect(a.ids()).toHaveLength(3));
    await redis.stop();
    await eventually(() => expect([one.health(), two.health()]).toEqual(['degraded', 'degraded']));
    const c = await join(one);
    await expectSignal(c, a);
    leaver.session.close();
    const resumes = [a.resumes, b.resumes];
    await redis.restart();
    for (const player of [a, b, c]) await eventually(() => expect(player.ids()).toEqual([a.id, b.id, c.id]));
    await expectSignal(b, c);
    expect(a.resumes).toBeGreaterThan(resumes[0]);
    expect(b.resumes).toBeGreaterThan(resumes[1]);
    expect(a.rosters.slice(1).every((ids) => ids.includes(b.id))).toBe(true);
    expect([one.health(), one.metric('rallynet_redis_up')]).toEqual(['ok', 1]);
  });

  test.each([1, 2])('forget the settings of a room that ended and began again on %i others', async (count) => {
    const redis = await scoped(startRedis());
    const route = await scoped(startProxy(redis.port));
    const cutOff = await testServer({ redis: `redis://127.0.0.1:${route.port}` });
    const others = await Promise.all(Array.from({ length: count }, () => testServer({ redis: redis.url })));
    const joinAll = async (options: object) => {
      const players: Player[] = [];
      for (const server of others) players.push(await join(server, 'party', { issueJoinCode: true, ...options }));
      return players;
    };
    const before = await joinAll({ listed: true });
    await eventually(() => expect(cutOff.metric('rallynet_members')).toBe(count));
    route.freeze();
    for (const player of before) player.session.close();
    for (const server of others) await eventually(() => expect(server.metric('rallynet_rooms')).toBe(0));
    const [{ roster }] = await joinAll({});
    const { joinCode } = roster;
    await join(others[0], 'marker');
    route.cut();
    await eventually(() =>
      expect(['rooms', 'members'].map((name) => cutOff.metric(`rallynet_${name}`))).toEqual([2, count + 1]),
    );
    expect(await listRooms(cutOff.url, { WebSocket })).toEqual([]);
    expect((await join(cutOff, '', { joinCode })).roster).toMatchObject({ room: 'party', joinCode });
  });

  test('agree on the older settings of a room that two of them made while apart', async () => {
    const redis = await scoped(startRedis());
    const route = await scoped(startProxy(redis.port));
    const [one, two] = [
      await testServer({ redis: `redis://127.0.0.1:${route.port}` }),
      await testServer({ redis: redis.url }),
    ];
    route.target(await freePort());
    route.cut();
    await eventually(() => expect(one.health()).toBe('degraded'));
    const older = await join(one, 'party', { issueJoinCode: true });
    const { joinCode, members } = older.roster;
    await eventually(() => expect(Date.now()).toBeGreaterThan(members[0].joinedAtMs));
    const newer = await join(two, 'party', { issueJoinCode: true });
    route.target(redis.port);
    for (const player of [older, newer]) await eventually(() => expect(player.ids()).toHaveLength(2));
    expect([older.roster.joinCode, newer.roster.joinCode]).toEqual([joinCode, joinCode]);
  });

  test("keep a room's settings when another instance speaks of it with newer ones", async () => {
    const { redis, one, two } = await twoInstances();
    const { roster } = await join(one, 'party', { listed: true });
    await eventually(() => expect(two.metric('rallynet_members')).toBe(1));
    const settings = { capacity: 9, listed: false, metadata: {} };
    const room = { app: '', name: 'party', lock: '', settings, rank: roster.members[0].joinedAtMs + 1, expected: 0 };
    const seat = { member: member('late'), proof: '', instance: 'other', epoch: 1, online: true };
    await (await connectTo(redis)).publish(
      'rallynet:1:0:all',
      JSON.stringify(['other', 1, ['seat', room, seat, false]]),
    );
    await eventually(() => expect(two.metric('rallynet_members')).toBe(2));
    expect(await listRooms(two.url, { WebSocket })).toMatchObject([{ name: 'party', members: 2 }]);
  });

  test.each([
    [15_000, 2],
    [0, 9],
  ])('that are %i ms old leave a capacity of %i after a resume on a new one', async (ageMs, capacity) => {
    const advance = freezeRates();
    const redis = await scoped(startRedis());
    const old = await testServer({ redis: redis.url });
    advance(ageMs);
    // As in a rolling restart, the last one hears only from another new one.
    const middle = await testServer({ redis: redis.url });
    await old.stop();
    await join(middle, 'room', { capacity: 2 });
    const fresh = await testServer({ redis: redis.url });
    const resume = { joinedAtMs: 0, size: 1, settings: { capacity: 9, listed: true, metadata: {} } };
    expect(await (await rawClient(fresh)).join({ resume })).toHaveProperty('settings.capacity', capacity);
  });

  test('start to wait for members to come back only once they can be reached', async () => {
    const advance = freezeRates();
    const redis = await scoped(startRedis());
    let isStarting = true;
    // A stalled instance, which the new one waits for in vain.
    await (await connectTo(redis)).subscribe('rallynet:1:0:all', () => isStarting && setTimeout(advance, 0, 3000));
    const server = await testServer({ redis: redis.url });
    isStarting = false;
    expect(await (await rawClient(server)).join()).toHaveProperty('incompleteMs', 10_000);
  });

  test('recover when one loses Redis silently, for long enough to be given up', async () => {
    const advance = fakeTimers('Interval');
    const redis = await scoped(startRedis());
    const route = await scoped(startProxy(redis.port));
    const one = await testServer({ redis: redis.url, limits: BRIEF_SILENCE });
    const two = await testServer({ redis: `redis://127.0.0.1:${route.port}` });
    const [a, b] = [await join(one), await join(two)];
    await expectSignal(b, a);
    route.freeze();
    advance(3000);
    await eventually(() => expect(a.ids()).toEqual([a.id]));
    advance(1500);
    await eventually(() => expect(a.ids()).toEqual([a.id, b.id]));
    await expectSignal(a, b);
    expect(a.goodbyes).toEqual([]);
  });

  test("keep a member's new connection when its old, stalled instance speaks of it late", async () => {
    const { route, watcher, witness, old, moved, token } = await stallUnderMember();
    await moved.join({ token, status: 'moved' });
    route.thaw();
    await old.closed;
    await expectSignal(witness, watcher);
    for (const player of [watcher, witness]) {
      await eventually(() => expect(player.roster.members[2]?.status).toBe('moved'));
    }
    expect(moved.socket.readyState).toBe(WebSocket.OPEN);
  });

  test('leave no ghost when a member moves and leaves while its old instance is stalled', async () => {
    const { route, watcher, witness, moved, token } = await stallUnderMember();
    await moved.join({ token });
    moved.send('leave');
    await eventually(() => expect(watcher.ids()).toHaveLength(2));
    route.thaw();
    await eventually(() => expect(witness.ids()).toHaveLength(2));
    await expectSignal(witness, watcher);
    expect(watcher.ids()).toEqual([watcher.id, witness.id]);
  });
});

describe.skipIf(!isInstalled('redis-server'))('a join code on one Redis', () => {
  /** A member that will not come back by itself once it is lost. */
  async function seat(server: TestServer, request: object) {
    const client = await rawClient(server);
    const { id, settings } = await client.join(request);
    const lose = async () => {
      const connections = server.metric('rallynet_connections');
      client.socket.terminate();
      await eventually(() => expect(server.metric('rallynet_connections')).toBeLessThan(connections));
    };
    return { id, joinCode: (settings as { joinCode?: string }).joinCode, lose };
  }

  function resumeWith(joinCode?: string) {
    return { joinedAtMs: 0, size: 1, settings: { capacity: 2, listed: false, metadata: {}, joinCode } };
  }

  /** A party with a member on each of two instances, whose way to Redis can be held up. */
  async function splitParty() {
    const redis = await scoped(startRedis());
    const route = await scoped(startProxy(redis.port));
    const options = { redis: `redis://127.0.0.1:${route.port}`, limits: { resumeGraceMs: 1000 } };
    const servers = [await testServer(options), await testServer(options)];
    const host = await seat(servers[0], { room: 'party', issueJoinCode: true, capacity: 2 });
    const guest = await seat(servers[1], { room: 'party' });
    const witnesses = [await join(servers[0], 'other'), await join(servers[1], 'other')];
    const markers = [await seat(servers[0], { room: 'other' }), await seat(servers[1], { room: 'other' })];
    const untilInStep = async () => {
      await expectSignal(witnesses[0], witnesses[1]);
      await expectSignal(witnesses[1], witnesses[0]);
    };
    await untilInStep();
    return {
      redis,
      route,
      servers,
      untilInStep,
      async loseBoth() {
        await Promise.all([host.lose(), guest.lose()]);
      },
      /** Each marker's grace ends after that of the seats which its instance lost before it. */
      async outlastGraces() {
        await Promise.all(markers.map((marker) => marker.lose()));
        for (const index of [0, 1]) {
          await eventually(() => expect(witnesses[index].ids()).not.toContain(markers[index].id));
        }
      },
      async expectOneSeatKept() {
        // The two witnesses are the others.
        await eventually(() => expect(servers.map((server) => server.metric('rallynet_members'))).toEqual([3, 3]));
        expect((await join(servers[1], '', { joinCode: host.joinCode })).roster.room).toBe('party');
      },
    };
  }

  test('ends on every instance when its room empties', async () => {
    const { one, two } = await twoInstances();
    const host = await join(one, 'party', { issueJoinCode: true });
    const { joinCode } = host.roster;
    const guest = await join(two, '', { joinCode });
    for (const player of [host, guest]) player.session.close();
    await eventually(() => expect([one.metric('rallynet_rooms'), two.metric('rallynet_rooms')]).toEqual([0, 0]));
    await join(one, 'party');
    for (const server of [one, two]) expect(await outcome(join(server, '', { joinCode }))).toBe('room-not-found');
  });

  test('ends on every instance when its host never returns, but not when it returns to another', async () => {
    const { one, two } = await twoInstances({ limits: { resumeGraceMs: 50 } });
    const request = { room: 'kept', issueJoinCode: true, token: 't'.repeat(16) };
    const returning = await seat(one, request);
    const gone = await seat(one, { room: 'ended', issueJoinCode: true });
    await returning.lose();
    await seat(two, { ...request, resume: resumeWith(returning.joinCode) });
    await gone.lose();
    await eventually(() => expect([one.metric('rallynet_rooms'), two.metric('rallynet_rooms')]).toEqual([1, 1]));
    for (const server of [one, two]) {
      expect(await outcome(join(server, '', { joinCode: gone.joinCode }))).toBe('room-not-found');
    }
    expect((await join(one, '', { joinCode: returning.joinCode })).ids()).toContain(returning.id);
  });

  test('ends with the instance that kept its last seat, until a member brings it back', async () => {
    const advance = fakeTimers('Interval');
    const { one, two } = await twoInstances({ limits: { resumeGraceMs: 1500 } });
    const { joinCode, lose } = await seat(one, { room: 'party', issueJoinCode: true });
    await eventually(() => expect(two.metric('rallynet_rooms')).toBe(1));
    await lose();
    await one.stop();
    advance(2000);
    await eventually(() => expect(two.metric('rallynet_instances')).toBe(1));
    expect(await outcome(join(two, '', { joinCode }))).toBe('room-not-found');
    await seat(two, { room: 'party', resume: resumeWith(joinCode) });
    expect((await join(two, '', { joinCode })).roster.room).toBe('party');
  });

  test('outlasts graces that end on two instances before either hears from the other', async () => {
    const party = await splitParty();
    await party.loseBoth();
    await party.untilInStep();
    party.route.freeze();
    await party.outlastGraces();
    party.route.thaw();
    await party.untilInStep();
    await party.expectOneSeatKept();
  });

  test('outlasts graces that end while Redis is down', async () => {
    const party = await splitParty();
    await party.redis.stop();
    await eventually(() => expect(party.servers.map((server) => server.health())).toEqual(['degraded', 'degraded']));
    await party.loseBoth();
    await party.outlastGraces();
    await party.redis.restart();
    await party.untilInStep();
    await party.expectOneSeatKept();
  });
});
