import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { WebSocket } from 'ws';
import { eventually, join, outcome, rawClient, scoped, testClock, testServer } from '../../testing/clients.ts';
import { freePort, spawnServer, startProxy } from '../../testing/index.ts';
import { fakeTimers, freezeRates } from '../../testing/time.ts';

/** A player whose route to the server can be broken and mended. */
async function joinThroughProxy(server: { port: number }, options = {}) {
  const proxy = await scoped(startProxy(server.port));
  const player = await join(proxy, 'room', options);
  const deadPort = await freePort();
  return Object.assign(player, {
    proxy,
    async unplug() {
      proxy.target(deadPort);
      proxy.cut();
      await eventually(() => expect(player.roster.online).toBe(false));
    },
    async plugIn() {
      proxy.target(server.port);
      await eventually(() => expect(player.roster.online).toBe(true));
    },
  });
}

describe('a lost connection', () => {
  test('resumes with the same id, join time and latest status, and tells both ends', async () => {
    const server = await testServer();
    const a = await joinThroughProxy(server);
    const b = await join(server);
    const [before] = b.roster.members;
    await a.unplug();
    a.roster.setStatus('set offline');
    await a.plugIn();
    await eventually(() => expect([a.resumes, b.resumes]).toEqual([1, 1]));
    expect(b.roster.members[0]).toEqual({ ...before, status: 'set offline' });
    expect(b.rosters.every((ids) => ids.includes(a.id))).toBe(true);
    b.session.signal(a.id, 'again');
    await eventually(() => expect(a.signals).toEqual([[b.id, 'again']]));
  });

  test('frees the seat after the grace period with no goodbye, and can still resume', async () => {
    const server = await testServer({ limits: { resumeGraceMs: 100 } });
    const a = await joinThroughProxy(server);
    const [b, c] = [await join(server), await join(server)];
    await a.unplug();
    await eventually(() => expect(b.ids()).toEqual([b.id, c.id]));
    c.session.close();
    await a.plugIn();
    await eventually(() =>
      expect([a.ids(), b.ids()]).toEqual([
        [a.id, b.id],
        [a.id, b.id],
      ]),
    );
    expect(b.goodbyes).toEqual([c.id]);
  });

  test('that went silent is noticed by the client, which takes its seat back from the old socket', async () => {
    const server = await testServer();
    const a = await joinThroughProxy(server, { clock: testClock(10) });
    a.proxy.freeze();
    await eventually(() => expect(a.resumes).toBeGreaterThan(0));
    await eventually(() => expect(server.metric('rallynet_connections')).toBe(1));
    expect([a.ids(), a.errors]).toEqual([[a.id], []]);
  });

  test('that answers only WebSocket pings, as a paused page does, is dropped, and quiet but live ones kept', async () => {
    const server = await testServer({ limits: { idleTimeoutMs: 1000, resumeGraceMs: 100 } });
    const quiet = await join(server);
    const paused = await rawClient(server);
    const { id } = await paused.join();
    const pongs = setInterval(() => paused.socket.pong(), 100);
    onTestFinished(() => clearInterval(pongs));
    await eventually(() => expect(quiet.rosters).toEqual([[quiet.id, id], [quiet.id]]));
    expect([quiet.goodbyes, quiet.resumes]).toEqual([[], 0]);
  });

  test('that went silent does not hold the socket of a client that leaves', async () => {
    const terminate = vi.fn();
    class Watched extends WebSocket {
      override terminate() {
        terminate();
        super.terminate();
      }
    }
    const a = await joinThroughProxy(await testServer(), { WebSocket: Watched });
    a.proxy.freeze();
    const advance = fakeTimers('Timeout');
    a.session.close();
    advance(1000);
    expect(terminate).toHaveBeenCalled();
  });

  test('ends in one typed error, and no more attempts, when the resume is refused', async () => {
    const server = await testServer({ limits: { resumeGraceMs: 50 } });
    await join(server, 'room', { capacity: 2 });
    const clock = testClock();
    const a = await joinThroughProxy(server, { clock });
    await a.unplug();
    await eventually(() => expect(server.metric('rallynet_members')).toBe(1));
    await join(server);
    a.proxy.target(server.port);
    await eventually(() => expect(a.errors).toMatchObject([{ name: 'RallynetError', code: 'room-full' }]));
    expect([a.roster.online, clock.pending.size]).toEqual([false, 0]);
  });
});

describe('a resume', () => {
  const token = 't'.repeat(16);
  const resumeAt = (joinedAtMs: number) => ({
    joinedAtMs,
    size: 1,
    settings: { capacity: 9, listed: true, metadata: {} },
  });

  test('takes back its seat in a full room, with the join time that the server knows', async () => {
    const server = await testServer();
    const { members } = await (await rawClient(server)).join({ token, capacity: 1 });
    expect(await (await rawClient(server)).join({ token, resume: resumeAt(0) })).toMatchObject({ members });
  });

  test('leaves the seat with the new connection when the old one closes', async () => {
    const server = await testServer();
    const [a, old, moved] = [await join(server), await rawClient(server), await rawClient(server)];
    const { id } = await old.join({ token });
    await moved.join({ token, resume: resumeAt(0) });
    await old.closed;
    a.session.signal(id, 'hello');
    await eventually(() => expect(moved.messages).toContainEqual(['signal', a.id, 'hello']));
    expect(server.logs.map(({ event }) => event)).not.toContain('left');
  });

  test('keeps the seat past the end of the grace that it cut short', async () => {
    const [advance, sweep] = [freezeRates(), fakeTimers('Interval')];
    const server = await testServer();
    const old = await rawClient(server);
    await old.join({ token });
    old.socket.terminate();
    await eventually(() => expect(server.metric('rallynet_connections')).toBe(0));
    await (await rawClient(server)).join({ token, resume: resumeAt(0) });
    advance(10_000);
    sweep(1000);
    expect(server.metric('rallynet_members')).toBe(1);
  });

  test('cannot claim a join time so late that no newcomer could follow it', async () => {
    const server = await testServer();
    await (await rawClient(server)).join({ resume: resumeAt(Number.MAX_SAFE_INTEGER) });
    expect(await outcome(join(server))).toBe('joined');
  });

  test("cannot change a room's settings once the server is 15 s old", async () => {
    const advance = freezeRates();
    const server = await testServer();
    advance(15_000);
    await join(server, 'room', { capacity: 2 });
    const { settings } = await (await rawClient(server)).join({ resume: resumeAt(0) });
    expect(settings).toEqual({ capacity: 2, listed: false, metadata: {} });
  });
});

describe('a close', () => {
  test.each([
    [1001, '', true],
    [1001, 'Proxy restarting', false],
    [1000, '', false],
  ])('with code %i and reason "%s" is a goodbye: %s', async (code, reason, isGoodbye) => {
    const server = await testServer({ limits: { resumeGraceMs: 50 } });
    const a = await join(server);
    const page = await rawClient(server);
    const { id } = await page.join();
    page.socket.close(code, reason);
    await eventually(() => expect(a.rosters).toEqual([[a.id, id], [a.id]]));
    expect(a.goodbyes).toEqual(isGoodbye ? [id] : []);
  });

  test('during a pending join, then a new join, leaves one member', async () => {
    let onAsked = () => {};
    const server = await testServer({ authenticate: async () => (onAsked() ?? true) as boolean });
    for (const moment of ['at once', 'as the server decides']) {
      const controller = new AbortController();
      onAsked = () => controller.abort();
      const first = outcome(join(server, moment, { id: 'me', signal: controller.signal }));
      if (moment === 'at once') controller.abort();
      expect(await first).toBe('closed');
      expect((await join(server, moment, { id: 'me' })).ids()).toEqual(['me']);
    }
  });
});

describe('a restarted server', () => {
  test('gets its room back from the members, after being killed, and a newcomer finds them all', async () => {
    const server = await scoped(spawnServer(['--settle-ms', '0']));
    const settings = { password: 'x', capacity: 3, issueJoinCode: true };
    const a = await join(server, 'room', settings);
    const b = await join(server, '', { password: 'x', joinCode: a.roster.joinCode });
    const { members, joinCode } = b.roster;
    await server.restart();
    await eventually(() => expect([a.resumes, b.resumes]).not.toContain(0));
    const c = await join(server, '', { password: 'x', joinCode });
    expect(c.roster.members.slice(0, 2)).toEqual(members);
    expect(await outcome(join(server, 'room'))).toBe('wrong-password');
    expect(await outcome(join(server, 'room', { password: 'x' }))).toBe('room-full');
    expect([...a.goodbyes, ...b.goodbyes, ...a.errors, ...b.errors]).toEqual([]);
  });

  test('holds newcomers until the last member is back, and early resumers keep the others listed', async () => {
    const server = await testServer();
    const a = await joinThroughProxy(server, { quickMatch: true, issueJoinCode: true });
    const b = await joinThroughProxy(server, { quickMatch: true });
    await eventually(() => expect(a.ids()).toHaveLength(2));
    await Promise.all([a.unplug(), b.unplug()]);
    await server.restart({ settleMs: 8000 });
    const newcomers = [
      join(server, a.roster.room),
      join(server, 'room', { quickMatch: true }),
      join(server, '', { joinCode: a.roster.joinCode }),
    ];
    await eventually(() => expect(server.metric('rallynet_connections')).toBe(3));
    await a.plugIn();
    expect([a.ids(), server.metric('rallynet_members')]).toEqual([[a.id, b.id], 1]);
    await b.plugIn();
    for (const newcomer of await Promise.all(newcomers)) expect(newcomer.ids().slice(0, 2)).toEqual([a.id, b.id]);
    expect([...a.goodbyes, ...b.goodbyes]).toEqual([]);
  });

  test('stops waiting for a member that never comes back', async () => {
    const server = await testServer({ limits: { resumeGraceMs: 300 } });
    const [a, b] = [await join(server), await joinThroughProxy(server)];
    await b.unplug();
    await server.restart({ settleMs: 200 });
    const c = await join(server);
    await eventually(() => expect(a.ids()).toEqual([a.id, c.id]));
    expect(a.goodbyes).toEqual([]);
  });

  test("gives a late member's settings to a newcomer that got there first", async () => {
    const server = await testServer();
    const a = await joinThroughProxy(server, { capacity: 2, issueJoinCode: true });
    await a.unplug();
    await server.restart({ settleMs: 0 });
    const newcomer = await join(server);
    await a.plugIn();
    await eventually(() => expect(newcomer.ids()).toEqual([a.id, newcomer.id]));
    expect(newcomer.roster.joinCode).toBe(a.roster.joinCode);
    expect(await outcome(join(server))).toBe('room-full');
  });

  test('lets nobody into a locked room, or lock its members out, by getting there first', async () => {
    const server = await testServer();
    const a = await joinThroughProxy(server, { password: 'x' });
    await a.unplug();
    await server.restart({ settleMs: 0 });
    const squatter = await join(server, 'room', { password: 'y' });
    await a.plugIn();
    const friend = await join(server, 'room', { password: 'x' });
    expect([friend.ids(), squatter.ids()]).toEqual([[a.id, friend.id], [squatter.id]]);
  });
});
