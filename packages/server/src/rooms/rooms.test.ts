import { listRooms } from '@rallynet/transport';
import { describe, expect, test } from 'vitest';
import { WebSocket } from 'ws';
import { eventually, join, outcome, rawClient, testServer } from '../../testing/clients.ts';

describe('a room', () => {
  test('lists those present in order of joining, with their statuses', async () => {
    const server = await testServer();
    const a = await join(server);
    a.roster.setStatus('host');
    await eventually(() => expect(a.roster.members[0].status).toBe('host'));
    const b = await join(server);
    const c = await join(server);
    expect(c.ids()).toEqual([a.id, b.id, c.id]);
    expect(c.roster.members[0]).toMatchObject({ status: 'host', dedicated: false });
    await eventually(() => expect(a.roster.members).toEqual(c.roster.members));
  });

  test('forwards signals in order, and only to the one addressed', async () => {
    const server = await testServer();
    const [a, b, c] = [await join(server), await join(server), await join(server)];
    const texts = Array.from({ length: 100 }, (_, index) => `signal "${index}" ☃`);
    for (const text of texts) c.session.signal(a.id, text);
    c.session.signal(b.id, 'last');
    await eventually(() => expect(a.signals).toEqual(texts.map((text) => [c.id, text])));
    await eventually(() => expect(b.signals).toEqual([[c.id, 'last']]));
  });

  test('reports a goodbye, and ends with its last member', async () => {
    const server = await testServer();
    const [a, b] = [await join(server, 'room', { password: 'x' }), await join(server, 'room', { password: 'x' })];
    b.session.close();
    await eventually(() => expect(a.goodbyes).toEqual([b.id]));
    expect(a.ids()).toEqual([a.id]);
    a.session.close();
    await eventually(() => expect(server.metric('rallynet_rooms')).toBe(0));
    expect(await outcome(join(server))).toBe('joined');
  });

  test('is scoped by app, whatever the names contain', async () => {
    const server = await testServer();
    const places = [
      ['a', 'b:c'],
      ['a:b', 'c'],
      ['a","b', 'c'],
      ['', '__proto__'],
      ['__proto__', '__proto__'],
    ];
    for (const [app, room] of places) expect((await join(server, room, { app })).ids()).toHaveLength(1);
  });

  test("takes its creator's capacity, even when everyone joins at once", async () => {
    const server = await testServer();
    await join(server, 'room', { capacity: 3 });
    const outcomes = await Promise.all([1, 2, 3, 4].map(() => outcome(join(server, 'room', { capacity: 99 }))));
    expect(outcomes.sort()).toEqual(['joined', 'joined', 'room-full', 'room-full']);
  });

  test('needs its password, and refuses one that it does not have', async () => {
    const server = await testServer();
    await join(server, 'locked', { password: 'sesame' });
    await join(server, 'open');
    expect(await outcome(join(server, 'locked'))).toBe('wrong-password');
    expect(await outcome(join(server, 'locked', { password: 'Sesame' }))).toBe('wrong-password');
    expect(await outcome(join(server, 'open', { password: 'sesame' }))).toBe('wrong-password');
    expect((await join(server, 'locked', { password: 'sesame' })).ids()).toHaveLength(2);
  });

  test('cannot be reached from outside it', async () => {
    const server = await testServer();
    const [a, b] = [await join(server, 'locked', { password: 'x' }), await join(server, 'locked', { password: 'x' })];
    const resume = { joinedAtMs: 0, size: 1, settings: { capacity: 9, listed: true, metadata: {} } };
    for (const request of [{ room: 'other' }, { room: 'locked', app: 'other' }, { room: 'locked', resume }]) {
      const outsider = await rawClient(server);
      expect((await outsider.join(request)).members).toHaveLength(1);
      outsider.send('signal', a.id, 'psst');
      outsider.socket.send(Buffer.from(`\x11${a.id}psst`));
      outsider.send('ping');
      await eventually(() => expect(outsider.messages.at(-1)).toEqual(['pong']));
    }
    b.session.signal(a.id, 'hello');
    await eventually(() => expect(a.signals).toEqual([[b.id, 'hello']]));
    expect([a.relayed, a.ids()]).toEqual([[], [a.id, b.id]]);
    expect((await join(server, 'locked', { password: 'x' })).ids()).toHaveLength(3);
  });
});

describe('a join code', () => {
  /** Loses a room with a code and then one without, and waits for the second to go. */
  async function loseHosts(limits: object) {
    const server = await testServer({ limits: { resumeGraceMs: 500, ...limits } });
    const [withCode, without] = [await rawClient(server), await rawClient(server)];
    const { settings } = await withCode.join({ room: 'party', issueJoinCode: true, listed: true });
    const { id } = await without.join({ room: 'other' });
    const witness = await join(server, 'other');
    withCode.socket.terminate();
    await eventually(() => expect(server.metric('rallynet_connections')).toBe(2));
    without.socket.terminate();
    await eventually(() => expect(witness.ids()).not.toContain(id));
    return { server, joinCode: (settings as { joinCode: string }).joinCode };
  }

  test('outlasts the usual grace of its lost host, though the room is not listed meanwhile', async () => {
    const { server, joinCode } = await loseHosts({});
    expect(await listRooms(server.url, { WebSocket })).toEqual([]);
    expect((await join(server, '', { joinCode })).roster.room).toBe('party');
  });

  test('lets players back in to a full room whose members were all lost', async () => {
    const server = await testServer({ limits: { resumeGraceMs: 500 } });
    const clients = [await rawClient(server), await rawClient(server), await rawClient(server)];
    const { settings } = await clients[0].join({ room: 'party', issueJoinCode: true, capacity: 2 });
    await clients[1].join({ room: 'party' });
    const { id } = await clients[2].join({ room: 'other' });
    const witness = await join(server, 'other');
    for (const client of clients.slice(0, 2)) client.socket.terminate();
    await eventually(() => expect(server.metric('rallynet_connections')).toBe(2));
    // This one's grace ends after theirs.
    clients[2].socket.terminate();
    await eventually(() => expect(witness.ids()).not.toContain(id));
    const { joinCode } = settings as { joinCode: string };
    expect((await join(server, '', { joinCode })).roster.room).toBe('party');
  });

  test('does not outlast it on a server that is over half full', async () => {
    const { server, joinCode } = await loseHosts({ maxRooms: 3 });
    expect(await outcome(join(server, '', { joinCode }))).toBe('room-not-found');
  });

  test('of a host that never returns ends', async () => {
    const { server } = await loseHosts({ resumeGraceMs: 20 });
    await eventually(() => expect(server.metric('rallynet_rooms')).toBe(1));
  });

  test('leads to its room, however it is typed', async () => {
    const server = await testServer();
    const host = await join(server, 'secret name', { issueJoinCode: true });
    const code = host.roster.joinCode as string;
    expect(code).toMatch(/^[\dA-Z]{6}$/);
    const typed = ` ${code.slice(0, 3)}-${code.slice(3)}`.toLowerCase().replaceAll('0', 'o').replaceAll('1', 'l');
    const guest = await join(server, '', { joinCode: typed });
    expect(guest.roster).toMatchObject({ room: 'secret name', joinCode: code });
    expect(guest.ids()).toEqual([host.id, guest.id]);
  });

  test('works only in its app, with the password, while the room lasts', async () => {
    const server = await testServer();
    const host = await join(server, 'room', { issueJoinCode: true, password: 'x' });
    const { joinCode } = host.roster;
    expect(await outcome(join(server, '', { joinCode }))).toBe('wrong-password');
    expect(await outcome(join(server, '', { joinCode, password: 'x', app: 'other' }))).toBe('room-not-found');
    host.session.close();
    await eventually(() => expect(server.metric('rallynet_rooms')).toBe(0));
    expect(await outcome(join(server, '', { joinCode, password: 'x' }))).toBe('room-not-found');
  });

  test.each([false, true])(
    'ends for a guest whose room empties as the hook decides, name reused: %s',
    async (isReused) => {
      const pending: ((result: boolean) => void)[] = [];
      const server = await testServer({
        authenticate: ({ auth }) => !auth || new Promise((done) => pending.push(done)),
      });
      const host = await join(server, 'room', { issueJoinCode: true });
      const guest = outcome(join(server, '', { joinCode: host.roster.joinCode, auth: 'slow' }));
      await eventually(() => expect(pending).toHaveLength(1));
      host.session.close();
      await eventually(() => expect(server.metric('rallynet_rooms')).toBe(0));
      if (isReused) await join(server, 'room');
      pending[0](true);
      expect(await guest).toBe('room-not-found');
    },
  );

  test('never leads to a room of the same name with another password', async () => {
    const hostKey = 'k'.repeat(16);
    const server = await testServer({ hostKey });
    await join(server, 'room');
    const host = await join(server, 'room', { hostKey, password: 'x', issueJoinCode: true });
    const { joinCode } = host.roster;
    expect(await outcome(join(server, '', { joinCode }))).toBe('wrong-password');
    expect((await join(server, '', { joinCode, password: 'x' })).ids()).toContain(host.id);
  });

  test('cannot be taken from a live room by a made-up resume', async () => {
    const server = await testServer();
    const { joinCode } = (await join(server, 'real', { issueJoinCode: true })).roster;
    const settings = { capacity: 9, listed: false, metadata: {}, joinCode };
    await (await rawClient(server)).join({ room: 'fake', resume: { joinedAtMs: 0, size: 1, settings } });
    expect((await join(server, '', { joinCode })).roster.room).toBe('real');
  });
});

describe('the listing', () => {
  test("shows an app's listed rooms, joinable and fullest first", async () => {
    const server = await testServer();
    await join(server, 'private');
    await join(server, 'elsewhere', { app: 'other', listed: true });
    await join(server, 'full', { listed: true, capacity: 1 });
    await join(server, 'quiet', { listed: true, capacity: 4, password: 'x', metadata: { map: 'ice', ranked: true } });
    await join(server, 'busy', { listed: true, metadata: { map: 'sand' } });
    await join(server, 'busy');
    const names = async (options = {}) =>
      (await listRooms(server.url, { WebSocket, ...options })).map((room) => room.name);
    expect(await names()).toEqual(['busy', 'quiet', 'full']);
    expect(await names({ limit: 1 })).toEqual(['busy']);
    expect(await names({ app: 'other' })).toEqual(['elsewhere']);
    expect(await listRooms(server.url, { WebSocket, where: { map: 'ice' } })).toEqual([
      {
        name: 'quiet',
        members: 1,
        capacity: 4,
        hasPassword: true,
        dedicated: false,
        metadata: { map: 'ice', ranked: true },
      },
    ]);
  });

  test('takes a limit of up to 500', async () => {
    const { url } = await testServer();
    expect(await listRooms(url, { WebSocket, limit: 500 })).toEqual([]);
    await expect(listRooms(url, { WebSocket, limit: 501 })).rejects.toMatchObject({ code: 'invalid-argument' });
  });
});

describe('quick match', () => {
  test('fills one room before it starts the next', async () => {
    const server = await testServer();
    const players = await Promise.all(
      Array.from({ length: 7 }, () => join(server, 'duel', { quickMatch: true, capacity: 3 })),
    );
    const rooms = players.map((player) => player.roster.room);
    expect([...new Set(rooms)].map((name) => rooms.filter((each) => each === name).length).sort()).toEqual([1, 3, 3]);
  });

  test('keeps pools and passwords apart, and lets a friend follow by name', async () => {
    const server = await testServer();
    const pool = 'p'.repeat(128);
    const first = await join(server, pool, { quickMatch: true });
    expect((await join(server, 'other', { quickMatch: true })).ids()).toHaveLength(1);
    expect((await join(server, pool, { quickMatch: true, password: 'x' })).ids()).toHaveLength(1);
    expect((await join(server, first.roster.room)).ids()).toContain(first.id);
  });

  test('passes over fuller rooms whose dedicated host never came, or is lost', async () => {
    const hostKey = 'k'.repeat(16);
    const server = await testServer({ hostKey, limits: { resumeGraceMs: 600_000 } });
    const options = { quickMatch: true };
    await Promise.all([1, 2, 3].map(() => join(server, 'duel', options)));
    const crashed = await rawClient(server);
    const { id } = await crashed.join({ ...options, room: 'duel', hostKey });
    expect((await join(server, 'duel', options)).ids()).toContain(id);
    crashed.socket.terminate();
    await eventually(() => expect(server.logs).toContainEqual(expect.objectContaining({ event: 'left', id })));
    const restarted = await join(server, 'duel', { ...options, hostKey });
    expect((await join(server, 'duel', options)).ids()).toContain(restarted.id);
  });

  test('passes over a room in which someone has the same id', async () => {
    const server = await testServer();
    const options = { quickMatch: true, id: 'ada' };
    const [first, second] = [await join(server, 'duel', options), await join(server, 'duel', options)];
    expect(second.roster.room).not.toBe(first.roster.room);
  });

  test('passes over a room whose members are all lost', async () => {
    const server = await testServer({ limits: { resumeGraceMs: 600_000 } });
    const crashed = await rawClient(server);
    const { id } = await crashed.join({ quickMatch: true, room: 'duel' });
    crashed.socket.terminate();
    await eventually(() => expect(server.logs).toContainEqual(expect.objectContaining({ event: 'left', id })));
    expect((await join(server, 'duel', { quickMatch: true })).ids()).not.toContain(id);
  });

  test('gives each dedicated host a room, and sends players to them', async () => {
    const hostKey = 'k'.repeat(16);
    const server = await testServer({ hostKey });
    const options = { quickMatch: true, capacity: 2 };
    const hosts = [
      await join(server, 'duel', { ...options, hostKey }),
      await join(server, 'duel', { ...options, hostKey }),
    ];
    const players = [await join(server, 'duel', options), await join(server, 'duel', options)];
    expect(players.map((player) => player.ids()[0])).toEqual(hosts.map((host) => host.id));
  });
});
