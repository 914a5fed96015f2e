import { listRooms } from '@rallynet/transport';
import { describe, expect, test, vi } from 'vitest';
import { WebSocket } from 'ws';
import { eventually, join, outcome, rawClient, testServer } from '../../testing/clients.ts';

const hostKey = 'k'.repeat(16);

describe('an id', () => {
  test("cannot be claimed from a member, and a message's sender cannot be chosen", async () => {
    const server = await testServer();
    const [a, b] = [await join(server), await join(server, 'room', { id: 'ada' })];
    expect(await outcome(join(server, 'room', { id: a.id }))).toBe('invalid-argument');
    expect(await outcome(join(server, 'room', { id: 'ada' }))).toBe('id-taken');
    const resume = { joinedAtMs: 0, size: 1, settings: { capacity: 9, listed: false, metadata: {} } };
    expect(await (await rawClient(server)).join({ id: 'ada', resume })).toBe('id-taken');

    const forger = await rawClient(server);
    const { id } = await forger.join({ from: b.id, dedicated: true, member: { id: b.id } });
    forger.send('signal', a.id, 'hello', b.id);
    await eventually(() => expect(a.signals).toEqual([[id, 'hello']]));
    expect(a.roster.members.map((member) => member.dedicated)).toEqual([false, false, false]);
  });

  test('follows from the token alone, on any server', async () => {
    const idFor = async (token: string) => (await (await rawClient(await testServer())).join({ token })).id;
    const id = await idFor('t'.repeat(16));
    expect(id).toMatch(/^_[\w-]{16}$/);
    expect(await idFor('t'.repeat(16))).toBe(id);
    expect(await idFor('u'.repeat(16))).not.toBe(id);
  });

  test('stays reserved while its holder is reconnecting', async () => {
    const server = await testServer();
    const holder = await rawClient(server);
    await holder.join({ id: 'ada' });
    holder.socket.terminate();
    await eventually(() => expect(server.metric('rallynet_connections')).toBe(0));
    expect(await outcome(join(server, 'room', { id: 'ada' }))).toBe('id-taken');
  });
});

describe('a host key', () => {
  test('marks a dedicated host, only if it is right', async () => {
    const server = await testServer({ hostKey });
    await join(server, 'room', { hostKey });
    expect((await join(server)).roster.members.map((member) => member.dedicated)).toEqual([true, false]);
    expect(await outcome(join(server, 'room', { hostKey: `${hostKey}!` }))).toBe('unauthorized');
    expect(await outcome(join(await testServer(), 'room', { hostKey }))).toBe('unauthorized');
  });

  test('takes the id, the seat and the settings from a squatter', async () => {
    const server = await testServer({ hostKey });
    const squatter = await join(server, 'room', { id: 'server', capacity: 1 });
    const host = await join(server, 'room', { id: 'server', capacity: 2, hostKey });
    await eventually(() => expect(squatter.errors).toMatchObject([{ code: 'id-taken' }]));
    expect((await join(server)).roster.members[0]).toEqual(host.roster.members[0]);
    expect(await outcome(join(server))).toBe('room-full');
  });

  test('gets a seat in a full room', async () => {
    const server = await testServer({ hostKey });
    await join(server, 'room', { capacity: 1 });
    expect((await join(server, 'room', { hostKey })).ids()).toHaveLength(2);
  });

  test("keeps a lost host's id from players", async () => {
    const server = await testServer({ hostKey, authenticate: () => ({ id: 'server' }) });
    const crashed = await rawClient(server);
    await crashed.join({ hostKey });
    crashed.socket.terminate();
    await eventually(() => expect(server.metric('rallynet_connections')).toBe(0));
    expect(await outcome(join(server))).toBe('id-taken');
  });

  test('lets a crashed host come straight back under its id, but not replace a live one', async () => {
    const server = await testServer({ hostKey });
    const crashed = await rawClient(server);
    await crashed.join({ id: 'server', hostKey });
    const player = await join(server);
    expect(await outcome(join(server, 'room', { id: 'server', hostKey }))).toBe('id-taken');
    crashed.socket.terminate();
    await eventually(() => expect(server.metric('rallynet_connections')).toBe(1));
    await join(server, 'room', { id: 'server', hostKey });
    await eventually(() => expect(player.ids()).toEqual([player.id, 'server']));
  });
});

describe('the authenticate hook', () => {
  test('sees each join and listing, and can refuse, name and vouch', async () => {
    const authenticate = vi.fn(async ({ auth }) => auth === 'good' && { id: 'user 1', dedicated: true });
    const server = await testServer({ authenticate });
    expect(await outcome(join(server, 'room', { auth: 'bad' }))).toBe('unauthorized');
    await expect(listRooms(server.url, { WebSocket })).rejects.toMatchObject({ code: 'unauthorized' });
    const player = await join(server, 'room', { app: 'game', auth: 'good', id: 'wish' });
    expect(player.roster.members).toMatchObject([{ id: 'user 1', dedicated: true }]);
    expect(authenticate.mock.calls.map(([request]) => request)).toMatchObject([
      { action: 'join' },
      { action: 'list' },
      {
        action: 'join',
        app: 'game',
        room: 'room',
        id: 'wish',
        address: '127.0.0.1',
        headers: { upgrade: 'websocket' },
      },
    ]);
  });

  test('is asked about the room behind a code, and the pool behind a quick match', async () => {
    const rooms: unknown[] = [];
    const server = await testServer({ authenticate: ({ room }) => rooms.push(room) > 0 });
    const { joinCode } = (await join(server, 'vip', { issueJoinCode: true })).roster;
    await join(server, 'public', { joinCode });
    await join(server, (await join(server, 'duel', { quickMatch: true })).roster.room);
    expect(rooms).toEqual(['vip', 'vip', 'duel', 'duel']);

    const settings = { capacity: 9, listed: false, metadata: {}, pool: 'ranked' };
    await (await rawClient(server)).join({ room: 'mine', resume: { joinedAtMs: 0, size: 1, settings } });
    expect((await join(server, 'ranked', { quickMatch: true })).ids()).toHaveLength(1);
  });

  test("is asked about the whole name of a pool that looks like a quick-match room's", async () => {
    const rooms: unknown[] = [];
    const server = await testServer({ authenticate: ({ room }) => rooms.push(room) > 0 });
    const pool = 'guild#1234567890';
    await join(server, (await join(server, pool, { quickMatch: true })).roster.room);
    expect(rooms).toEqual([pool, pool]);
  });

  test('lets a user that it names come straight back from a crash, but not replace another tab', async () => {
    const server = await testServer({ authenticate: () => ({ id: 'ada' }) });
    const crashed = await rawClient(server);
    await crashed.join();
    expect(await outcome(join(server))).toBe('id-taken');
    crashed.socket.terminate();
    await eventually(() => expect(server.metric('rallynet_connections')).toBe(0));
    expect((await join(server)).ids()).toEqual(['ada']);
  });

  test('gets a fresh token on a resume, which outlasts a failing hook but not a refusal', async () => {
    const answers = [() => true, () => Promise.reject(new Error('database down')), () => true, () => false];
    const server = await testServer({ authenticate: ({ auth }) => answers[Number(auth)]() });
    let issued = 0;
    const player = await join(server, 'room', { auth: async () => String(issued++) });
    await server.restart();
    await eventually(() => expect(player.resumes).toBe(1));
    expect(server.logs).toContainEqual(
      expect.objectContaining({ event: 'authenticate-failed', message: 'database down' }),
    );
    await server.restart();
    await eventually(() => expect(player.errors).toMatchObject([{ code: 'unauthorized' }]));
  });

  test.each([true, false])('seats and refuses nobody who left before it answered %s', async (answer) => {
    const pending: ((result: boolean) => void)[] = [];
    const server = await testServer({ authenticate: ({ auth }) => !auth || new Promise((done) => pending.push(done)) });
    const gone = await rawClient(server);
    void gone.join({ auth: 'slow', id: 'ada' });
    await eventually(() => expect(pending).toHaveLength(1));
    gone.socket.terminate();
    await eventually(() => expect(server.metric('rallynet_connections')).toBe(0));
    pending[0](answer);
    expect((await join(server, 'room', { id: 'ada' })).ids()).toEqual(['ada']);
    expect(server.logs.map(({ event }) => event)).toEqual(['listening', 'joined']);
  });

  test('ends a session whose id it changes on a resume, and leaves no seat behind', async () => {
    let count = 0;
    const server = await testServer({ authenticate: () => ({ id: `guest ${count++}` }) });
    const player = await join(server);
    await server.restart({ settleMs: 0 });
    await eventually(() => expect(player.errors).toMatchObject([{ code: 'id-taken' }]));
    await eventually(() => expect(server.logs.at(-1)).toMatchObject({ event: 'left', id: 'guest 1', how: 'goodbye' }));
    expect([player.roster.id, server.metric('rallynet_members')]).toEqual(['guest 0', 0]);
  });

  test("keeps from the client, and logs, an error that its result's getter throws", async () => {
    const user = {
      get dedicated(): boolean {
        throw new Error('hunter2');
      },
    };
    const server = await testServer({ authenticate: () => user });
    await expect(join(server)).rejects.toMatchObject({
      code: 'server-busy',
      message: expect.not.stringContaining('hunter2'),
    });
    expect(server.logs).toContainEqual(expect.objectContaining({ event: 'internal-error', message: 'hunter2' }));
  });

  test.each([
    ['text', 'database down', 'database down'],
    ['an object with a message', { message: 'database down', details: 'hunter2' }, 'database down'],
    ['an object with a code', { code: 503, details: 'hunter2' }, '503'],
    ['an error with no message', new RangeError(), 'RangeError'],
    ['an object with no prototype', Object.create(null), 'an object with no message'],
  ])('is logged with its reason when it rejects with %s', async (_, reason, message) => {
    const server = await testServer({ authenticate: () => Promise.reject(reason) });
    expect(await outcome(join(server))).toBe('server-busy');
    expect(server.logs).toContainEqual(expect.objectContaining({ event: 'authenticate-failed', message }));
  });

  test.each([
    [undefined, 'unauthorized'],
    [null, 'unauthorized'],
    ['yes', 'unauthorized'],
    [{ id: 'Zoë' }, 'server-busy'],
    [{ id: 7 }, 'server-busy'],
    [{ id: '_0123456789abcdef' }, 'server-busy'],
  ])('fails closed when it returns %j', async (result, code) => {
    expect(await outcome(join(await testServer({ authenticate: () => result as never })))).toBe(code);
  });
});

test('the origin list takes exact origins, subdomains and programs', async () => {
  const server = await testServer({ origins: ['https://Game.example:443/', 'https://*.cdn.example'] });
  const admits = async (origin?: string) => (await (await rawClient(server, { origin })).join()) !== 'origin-refused';
  for (const origin of ['https://game.example', 'https://a.cdn.example', undefined])
    expect(await admits(origin)).toBe(true);
  const strangers = [
    'http://game.example',
    'http://a.cdn.example',
    'https://game.example.test',
    'https://acdn.example',
    'https://game.example:8443',
    'null',
  ];
  for (const origin of strangers) expect(await admits(origin), origin).toBe(false);
});

test("a hook's stray object is not a yes, whereas a user of the app's own class is", async () => {
  class User {
    id = 'ada';
  }
  const results: Record<string, object> = {
    rows: [],
    response: new Response(null, { status: 401 }),
    plain: {},
    user: new User(),
  };
  const server = await testServer({ authenticate: ({ auth }) => results[auth as string] });
  const outcomes = await Promise.all(Object.keys(results).map((auth) => outcome(join(server, 'room', { auth }))));
  expect(outcomes).toEqual(['unauthorized', 'unauthorized', 'joined', 'joined']);
});
