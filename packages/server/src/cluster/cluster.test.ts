import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { listRooms } from '@rallynet/transport';
import { describe, expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { eventually, join, outcome, type Player, rawClient, scoped, testServer } from '../../testing/clients.ts';
import { freePort, isInstalled, spawnServer, startProxy, startRedis } from '../../testing/index.ts';
import { type ServeOptions, serve } from '../index.ts';

async function twoInstances(options: ServeOptions = {}) {
  const redis = await scoped(startRedis());
  const [one, two] = await Promise.all([1, 2].map(() => testServer({ redis: redis.url, ...options })));
  return { redis, one, two };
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
  const starting = serve({ port: 0, redis: `redis://127.0.0.1:${(mute.address() as AddressInfo).port}` });
  await expect(starting).rejects.toThrow('no answer');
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

  test('stay apart when they use different database numbers', async () => {
    const { redis, one } = await twoInstances();
    await join(one);
    expect((await join(await testServer({ redis: `${redis.url}/1` }))).ids()).toHaveLength(1);
  });

  test.each(['made', 'joined'])(
    'survive the killing of the instance that %s the room, whose other rooms expire',
    async (role) => {
      const redis = await scoped(startRedis());
      const survivor = await testServer({ redis: redis.url, limits: { resumeGraceMs: 1500 } });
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

  test('recover when one loses Redis silently, for long enough to be given up', async () => {
    const redis = await scoped(startRedis());
    const route = await scoped(startProxy(redis.port));
    const one = await testServer({ redis: redis.url, limits: { resumeGraceMs: 1500 } });
    const two = await testServer({ redis: `redis://127.0.0.1:${route.port}` });
    const [a, b] = [await join(one), await join(two)];
    await expectSignal(b, a);
    route.freeze();
    await eventually(() => expect(a.ids()).toEqual([a.id]));
    await eventually(() => expect(a.ids()).toEqual([a.id, b.id]));
    await expectSignal(a, b);
    expect(a.goodbyes).toEqual([]);
  });

  test('leave no ghost when a member moves and leaves while its old instance is stalled', async () => {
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
    await moved.join({ token });
    moved.send('leave');
    await eventually(() => expect(watcher.ids()).toHaveLength(2));
    route.thaw();
    await eventually(() => expect(witness.ids()).toHaveLength(2));
    await expectSignal(witness, watcher);
    expect(watcher.ids()).toEqual([watcher.id, witness.id]);
  });
});
