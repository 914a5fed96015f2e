import { listRooms } from '@rallynet/transport';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { WebSocket } from 'ws';
import { eventually, join, outcome, rawClient, scoped, testServer } from '../../testing/clients.ts';
import { freePort, isInstalled, startProxy, startRedis } from '../../testing/index.ts';
import { fakeTimers } from '../../testing/time.ts';

const BEAT_MS = 500;
const hostKey = 'k'.repeat(16);
const duel = { quickMatch: true, capacity: 2, listed: true };

/** Two instances, of which `far` can be made to fall silent. */
async function nearAndFar() {
  const advance = fakeTimers('Interval');
  const redis = await scoped(startRedis());
  const route = await scoped(startProxy(redis.port));
  const near = await testServer({ redis: redis.url, hostKey });
  const far = await testServer({ redis: `redis://127.0.0.1:${route.port}`, hostKey });
  const deadPort = await freePort();
  return {
    redis,
    near,
    far,
    async stopRedis() {
      await redis.stop();
      await eventually(() => expect(near.health()).toBe('degraded'));
    },
    silenceFar() {
      route.target(deadPort);
      route.cut();
    },
    restoreFar: () => route.target(redis.port),
    untilSeated: (count: number) => eventually(() => expect(near.metric('rallynet_members')).toBe(count)),
    async pass(ms: number) {
      for (let passedMs = 0; passedMs < ms; passedMs += 4 * BEAT_MS) {
        advance(4 * BEAT_MS);
        // A join takes a lock, whose reply comes after the echoes of those beats.
        (await join(near, 'marker')).session.close();
      }
    },
  };
}

describe.skipIf(!isInstalled('redis-server'))('a room whose members are out of reach', () => {
  test.each(['Redis is down', 'their instance is silent'])('is neither matched nor listed while %s', async (cause) => {
    const { near, far, ...cluster } = await nearAndFar();
    await join(far, 'duel', duel);
    await cluster.untilSeated(1);
    if (cause === 'Redis is down') await cluster.stopRedis();
    else {
      cluster.silenceFar();
      await cluster.pass(4000);
    }
    expect(await listRooms(near.url, { WebSocket })).toEqual([]);
    const [first, second] = [await join(near, 'duel', duel), await join(near, 'duel', duel)];
    expect(second.ids()).toEqual([first.id, second.id]);
  });

  test('is still matched for its dedicated host, after those whose hosts are in reach', async () => {
    const { near, far, ...cluster } = await nearAndFar();
    const farHost = await join(far, 'duel', { ...duel, hostKey });
    await cluster.untilSeated(1);
    const nearHost = await join(near, 'duel', { ...duel, hostKey });
    await cluster.stopRedis();
    for (const host of [nearHost, farHost]) expect((await join(near, 'duel', duel)).ids()[0]).toBe(host.id);
  });
});

describe.skipIf(!isInstalled('redis-server'))('the seats of a silent instance', () => {
  test('are kept while their members may not have noticed, and then for the grace', async () => {
    const { near, far, ...cluster } = await nearAndFar();
    const token = 't'.repeat(16);
    const host = await join(near, 'room', { capacity: 3 });
    const [late, gone, lost] = [await rawClient(far), await rawClient(far), await rawClient(far)];
    const { id } = await late.join({ token });
    await gone.join();
    await lost.join({ room: 'other' });
    lost.socket.terminate();
    await eventually(() => expect(far.metric('rallynet_connections')).toBe(2));
    await join(far, 'last');
    await cluster.untilSeated(5);
    cluster.silenceFar();
    await cluster.pass(16_000);
    expect(await outcome(join(near))).toBe('room-full');
    await cluster.untilSeated(4);
    await (await rawClient(near)).join({ token });
    await cluster.pass(10_000);
    await eventually(() => expect(host.ids()).toEqual([host.id, id]));
    expect(near.metric('rallynet_instances')).toBe(1);
  });

  test('move to an instance that never knew them, and whose clock is behind', async () => {
    const { redis, near, far, ...cluster } = await nearAndFar();
    const token = 't'.repeat(16);
    const [watcher, witness] = [await join(near), await join(far)];
    await cluster.untilSeated(2);
    cluster.silenceFar();
    const doomed = await testServer({ redis: redis.url });
    const fastClock = vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 600_000);
    onTestFinished(() => fastClock.mockRestore());
    await (await rawClient(doomed)).join({ token });
    fastClock.mockRestore();
    await doomed.stop();
    const { resumes } = witness;
    cluster.restoreFar();
    await eventually(() => expect(witness.resumes).toBeGreaterThan(resumes));
    await (await rawClient(far)).join({ token, status: 'moved' });
    await join(far);
    await eventually(() => expect(watcher.ids()).toHaveLength(4));
    expect(watcher.roster.members.map((member) => member.status)).toContain('moved');
  });

  test('count as offline after the grace, so that a dedicated host gets its id back', async () => {
    const { near, far, ...cluster } = await nearAndFar();
    await join(far, 'room', { hostKey, id: 'host' });
    await cluster.untilSeated(1);
    cluster.silenceFar();
    await cluster.pass(12_000);
    expect(await outcome(join(near, 'room', { hostKey, id: 'host' }))).toBe('joined');
  });
});

describe.skipIf(!isInstalled('redis-server'))('an instance that starts after another fell silent', () => {
  test("knows that one's rooms, and keeps its seats for their members", async () => {
    const { redis, far, ...cluster } = await nearAndFar();
    const token = 't'.repeat(16);
    const { roster } = await join(far, 'room', { capacity: 3, issueJoinCode: true });
    await (await rawClient(far)).join({ token });
    await cluster.untilSeated(2);
    cluster.silenceFar();
    const fresh = await testServer({ redis: redis.url });
    expect((await join(fresh, '', { joinCode: roster.joinCode })).ids()).toHaveLength(3);
    expect(await outcome(join(fresh))).toBe('room-full');
    expect(await (await rawClient(fresh)).join({ token })).toHaveProperty('settings.joinCode', roster.joinCode);
  });

  test('lists none of its rooms, and frees its seats when the others do', async () => {
    const { redis, far, ...cluster } = await nearAndFar();
    await join(far, 'room', { listed: true });
    await cluster.untilSeated(1);
    cluster.silenceFar();
    await cluster.pass(8000);
    const fresh = await testServer({ redis: redis.url });
    expect(await listRooms(fresh.url, { WebSocket })).toEqual([]);
    const watcher = await join(fresh);
    await cluster.pass(14_000);
    expect(watcher.ids()).toHaveLength(2);
    await cluster.pass(6000);
    await eventually(() => expect(watcher.ids()).toEqual([watcher.id]));
  });

  test('believes the longest silence, and not an instance that was cut off for part of it', async () => {
    const { redis, near, far, ...cluster } = await nearAndFar();
    await join(far, 'room', { hostKey, id: 'host' });
    await join(far);
    await cluster.untilSeated(2);
    const route = await scoped(startProxy(redis.port));
    const behind = await testServer({ redis: `redis://127.0.0.1:${route.port}` });
    cluster.silenceFar();
    route.target(await freePort());
    route.cut();
    await cluster.pass(12_000);
    route.target(redis.port);
    await eventually(() => expect(behind.health()).toBe('ok'));
    await join(behind, 'other');
    await cluster.untilSeated(3);
    // So that `behind` has the last word.
    route.freeze();
    const starting = testServer({ redis: redis.url, hostKey });
    await eventually(() => expect(near.metric('rallynet_instances')).toBe(4));
    route.thaw();
    const fresh = await starting;
    expect((await join(fresh, 'room', { hostKey, id: 'host' })).ids()).toHaveLength(2);
  });

  test('drops the seats that are out of date if that one speaks again', async () => {
    const { redis, far, ...cluster } = await nearAndFar();
    const [stayer, leaver] = [await join(far), await join(far)];
    await cluster.untilSeated(2);
    cluster.silenceFar();
    const watcher = await join(await testServer({ redis: redis.url }));
    expect(watcher.ids()).toHaveLength(3);
    leaver.session.close();
    cluster.restoreFar();
    await eventually(() => expect(watcher.ids()).toEqual([stayer.id, watcher.id]));
  });
});
