import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import { text } from 'node:stream/consumers';
import { describe, expect, onTestFinished, test } from 'vitest';
import { eventually, join, outcome, rawClient, testServer } from '../../testing/clients.ts';
import { fakeTimers, freezeRates } from '../../testing/time.ts';

const from = (address: string) => ({ headers: { 'x-forwarded-for': address } });
const x = (length: number) => 'x'.repeat(length);

describe('sizes', () => {
  test.each([
    ['room', 128, (n: number) => x(n)],
    ['app', 64, x],
    ['id', 64, x],
    ['auth', 8192, x],
    ['password', 256, x],
    ['token', 256, x],
    ['status', 256, x],
    ['capacity', 256, (n: number) => n],
    ['metadata', 1024, (n: number) => ({ a: x(n - 8) })],
  ])('%s may be up to %i', async (field, limit, make) => {
    const server = await testServer();
    expect(await (await rawClient(server)).join({ [field]: make(limit + 1) })).toBe('invalid-argument');
    expect(await (await rawClient(server)).join({ [field]: make(limit) })).toHaveProperty('id');
  });

  test('a token needs 16 characters', async () => {
    expect(await (await rawClient(await testServer())).join({ token: x(15) })).toBe('invalid-argument');
  });

  test.each([{ metadata: { a: x(1024) } }, { metadata: null }, { joinCode: x(6) }, { capacity: 0 }, { pool: x(129) }])(
    "a resume's settings are checked as well: %#",
    async (change) => {
      const settings = { capacity: 2, listed: true, metadata: {}, ...change };
      const client = await rawClient(await testServer());
      expect(await client.join({ resume: { joinedAtMs: 0, size: 1, settings } })).toBe('invalid-argument');
    },
  );

  test('a mistaken option is named in the error', async () => {
    const server = await testServer();
    await expect(join(server, '')).rejects.toThrow('room must be a name of 1 to 128 characters.');
    await expect(join(server, 'room', { capacity: 1.5 })).rejects.toThrow('capacity must be a whole number');
    await expect(join(server, 'room', { metadata: { a: {} } as never })).rejects.toThrow(
      'metadata must be an object of',
    );
    expect(await outcome(join(server, 'room', { metadata: { a: x(200_000) } }))).toBe('invalid-argument');
    expect(await (await rawClient(server)).join({ version: 2 })).toBe('protocol-version');
  });

  test('the longest signal gets through even fully escaped, and a longer one throws', async () => {
    const server = await testServer();
    const [a, b] = [await join(server), await join(server)];
    const longest = '\0'.repeat(16_384);
    b.session.signal(a.id, longest);
    b.roster.setStatus(x(256));
    expect(() => b.session.signal(a.id, `${longest}x`)).toThrow('at most 16384');
    expect(() => b.roster.setStatus(x(257))).toThrow('at most 256');
    await eventually(() => expect([a.signals, a.roster.members[1]?.status]).toEqual([[[b.id, longest]], x(256)]));
  });

  test('a frame may have 102,400 bytes and 256 fragments', async () => {
    const server = await testServer();
    const ping = async (bytes: number, fragments: number) => {
      const client = await rawClient(server);
      await client.join({ room: `${bytes} ${fragments}` });
      for (let count = 1; count < fragments; count++) client.socket.send(' ', { fin: false });
      client.socket.send('["ping"]'.padEnd(bytes));
      return Promise.race([client.closed, once(client.socket, 'message').then(String)]);
    };
    expect(await ping(102_400, 1)).toContain('pong');
    expect(await ping(102_401, 1)).toBe(1009);
    expect(await ping(8, 256)).toContain('pong');
    expect(await ping(8, 257)).toBe(1008);
  });
});

describe('a bad client is dropped while the others go on', () => {
  test.each([
    ['text that is not JSON', '{'],
    ['an unknown type', '["welcome"]'],
    ['a wrong field', '["signal", "a", {}]'],
    ['an oversized signal', `["signal", "a", "${x(16_385)}"]`],
    ['an oversized status', `["status", "${x(257)}"]`],
    ['deep nesting', `${'['.repeat(50_000)}${']'.repeat(50_000)}`],
    ['a second join', `["join", {"version": 1, "room": "other", "token": "${x(16)}"}]`],
    ['a short relay frame', Buffer.of(9, 1)],
    ['an oversized relay frame', Buffer.from(`\x01a${x(16_385)}`)],
  ])('for %s', async (_, frame) => {
    const server = await testServer();
    const [a, b] = [await join(server, 'room', { id: 'a' }), await join(server)];
    const bad = await rawClient(server);
    await bad.join();
    bad.socket.send(frame);
    expect(await bad.refusal()).toBe('protocol-error');
    b.session.signal(a.id, 'still here');
    await eventually(() => expect(a.signals).toEqual([[b.id, 'still here']]));
    expect([a.ids(), a.goodbyes, a.relayed]).toEqual([[a.id, b.id], [], []]);
  });

  test('for speaking before it has joined', async () => {
    const server = await testServer();
    for (const frame of ['["signal", "a", "hi"]', Buffer.from('\x01ahi')]) {
      const client = await rawClient(server);
      client.socket.send(frame);
      expect(await client.refusal()).toBe('protocol-error');
    }
  });

  test('for a second join while the first is being decided', async () => {
    const client = await rawClient(await testServer({ authenticate: () => new Promise(() => {}) }));
    for (const room of ['one', 'two']) client.send('join', { version: 1, room, token: x(16) });
    expect(await client.refusal()).toBe('protocol-error');
  });

  test.each([
    ['statuses', ['status', ''], 18],
    ['acknowledgements', ['ack', 'a', 1], 900],
    ['signals of 2 KiB', ['signal', 'a', x(2048)], 30],
  ])('for as many %s as cost 100 messages, and not for 90', async (_, message, countOf90) => {
    freezeRates();
    const client = await rawClient(await testServer({ limits: { messagesPerSecond: 10 } }));
    await client.join();
    const answerAfter = (count: number) => {
      for (let sent = 0; sent < count; sent++) client.send(...message);
      client.send('ping');
      return once(client.socket, 'message').then(String);
    };
    expect(await answerAfter(countOf90)).toContain('pong');
    expect(await answerAfter(Math.ceil(countOf90 / 9))).toContain('rate-limited');
  });

  test('for one message past its burst, or for a flood of pings', async () => {
    freezeRates();
    const server = await testServer({ limits: { messagesPerSecond: 10 } });
    const victim = await join(server);
    const [talker, pinger] = [await rawClient(server), await rawClient(server)];
    await Promise.all([talker.join(), pinger.join()]);
    for (let count = 0; count < 200; count++) talker.send('signal', victim.id, String(count));
    for (let count = 0; count < 100; count++) pinger.socket.pong();
    expect([await talker.refusal(), await pinger.refusal()]).toEqual(['rate-limited', 'rate-limited']);
    await eventually(() => expect(victim.signals).toHaveLength(99));
    expect(victim.roster.online).toBe(true);
  });

  test('for not reading', async () => {
    const server = await testServer({ limits: { messagesPerSecond: 1_000_000 } });
    const deaf = await rawClient(server);
    const { id } = await deaf.join();
    deaf.socket.pause();
    // Each sender gets only a share of the queue.
    const talkers = await Promise.all(Array.from({ length: 9 }, () => join(server)));
    await eventually(() => {
      for (const { session } of [...talkers, ...talkers]) session.signal(id, x(16_384));
      expect(server.metric('rallynet_slow_clients_total')).toBe(1);
    });
    for (const talker of talkers) expect([talker.roster.online, talker.resumes]).toEqual([true, 0]);
  });

  test('for a malformed frame after it was turned away', async () => {
    const server = await testServer({ origins: ['https://game.example'] });
    const handshake = [
      'GET / HTTP/1.1',
      'Host: x',
      'Origin: https://other.example',
      'Connection: Upgrade',
      'Upgrade: websocket',
      'Sec-WebSocket-Version: 13',
      `Sec-WebSocket-Key: ${x(22)}==`,
    ];
    const socket = connect(server.port, '127.0.0.1').on('error', () => {});
    socket.resume().write(`${handshake.join('\r\n')}\r\n\r\nnot a frame`);
    await new Promise((resolve) => socket.on('close', resolve));
    expect(server.metric('rallynet_refusals_total{code="origin-refused"}')).toBe(1);
    expect(await outcome(join(server))).toBe('joined');
  });

  test('for saying nothing, over WebSocket or HTTP', async () => {
    const server = await testServer({ limits: { greetingTimeoutMs: 1000 } });
    const idle = once(connect(server.port, '127.0.0.1').resume(), 'close');
    expect(await (await rawClient(server)).refusal()).toBe('server-busy');
    await idle;
  });
});

test('an honest client that sends too much keeps its seat and resumes', async () => {
  const server = await testServer({ limits: { messagesPerSecond: 10 } });
  const [a, b] = [await join(server), await join(server)];
  for (let count = 0; count < 1000; count++) b.session.signal(a.id, 'hi');
  await eventually(() => expect(b.resumes).toBe(1));
  expect([a.rosters, b.errors]).toEqual([[[a.id, b.id]], []]);
});

describe('counts', () => {
  test('of connections and rooms', async () => {
    const server = await testServer({ limits: { maxConnections: 3, maxRooms: 2 } });
    await join(server, 'one');
    await join(server, 'two');
    expect(await outcome(join(server, 'three'))).toBe('server-busy');
    await eventually(() => expect(server.metric('rallynet_connections')).toBe(2));
    await join(server, 'two');
    expect(await outcome(join(server, 'two'))).toBe('server-busy');
  });

  test('of rooms hold for a resume, as does the size of a room', async () => {
    const server = await testServer({ limits: { maxRooms: 1, maxRoomSize: 4 } });
    const resume = { joinedAtMs: 0, size: 1, settings: { capacity: 5, listed: false, metadata: {} } };
    expect(await (await rawClient(server)).join({ room: 'one', resume })).toHaveProperty('settings.capacity', 4);
    expect(await (await rawClient(server)).join({ room: 'two', resume })).toBe('server-busy');
  });

  test('by address are kept while it has a connection, or has yet to earn its burst back', async () => {
    const [advance, sweep] = [freezeRates(), fakeTimers('Interval')];
    const server = await testServer({ limits: { maxConnectionsPerAddress: 1, connectsPerSecond: 1 } });
    const first = await rawClient(server);
    advance(5000);
    sweep(1000);
    expect(await outcome(join(server))).toBe('rate-limited');
    first.socket.close();
    const joined = [];
    for (let count = 0; count < 11; count++) {
      await eventually(() => expect(server.metric('rallynet_connections')).toBe(0));
      sweep(1000);
      const client = await rawClient(server);
      joined.push((await client.join()) !== 'rate-limited');
      client.send('leave');
    }
    expect(joined).toEqual([...Array(10).fill(true), false]);
  });

  test('by address take a socket whose upgrade was declined for one', async () => {
    const server = await testServer({ limits: { maxConnectionsPerAddress: 1, greetingTimeoutMs: 600_000 } });
    const sockets = Array.from({ length: 65 }, () => connect(server.port, '127.0.0.1').on('error', () => {}));
    onTestFinished(() => {
      for (const socket of sockets) socket.destroy();
    });
    await Promise.all(sockets.map((socket) => once(socket, 'connect')));
    sockets[64].end('GET /healthz HTTP/1.1\r\nHost: x\r\nConnection: Upgrade\r\nUpgrade: h2c\r\n\r\n');
    expect(await text(sockets[64])).toContain('200 OK');
  });

  test('by address ignore a header that no trusted proxy wrote, with one warning', async () => {
    const server = await testServer({ limits: { maxConnectionsPerAddress: 2 } });
    const [first] = [await rawClient(server, from('192.0.2.1')), await rawClient(server, from('192.0.2.2'))];
    expect(await (await rawClient(server, from('192.0.2.3'))).refusal()).toBe('rate-limited');
    expect(server.logs.filter((entry) => entry.event === 'untrusted-proxy')).toHaveLength(1);
    first.socket.close();
    await eventually(() => expect(server.metric('rallynet_connections')).toBe(1));
    expect(await outcome(join(server))).toBe('joined');
  });

  test.each([
    [0, 5],
    [1, 0],
  ])('by address include sockets that are not WebSockets: behind %i proxies, %i are cut', async (trustProxy, cut) => {
    const server = await testServer({
      trustProxy,
      limits: { maxConnectionsPerAddress: 1, greetingTimeoutMs: 600_000 },
    });
    const open = () => {
      const socket = connect(server.port, '127.0.0.1').on('error', () => {});
      onTestFinished(() => void socket.destroy());
      return socket;
    };
    const isAnswered = (socket: Socket) =>
      new Promise((resolve) => {
        socket.on('data', () => resolve(true)).on('close', () => resolve(false));
        socket.write('GET /healthz HTTP/1.1\r\nHost: x\r\n\r\n');
      });
    const sockets = Array.from({ length: 70 }, open);
    expect((await Promise.all(sockets.map(isAnswered))).filter((each) => !each)).toHaveLength(cut);
    for (const socket of sockets) socket.destroy();
    await eventually(async () => expect(await isAnswered(open())).toBe(true));
  });

  test.each([
    [1, '192.0.2.1', '192.0.2.2', false],
    [1, '192.0.2.1', 'forged, 192.0.2.9, 192.0.2.1', true],
    [2, '192.0.2.1, 198.51.100.1', '192.0.2.2, 198.51.100.1', false],
    [2, '192.0.2.1, 198.51.100.1', '192.0.2.9, 192.0.2.1, 198.51.100.2', true],
    [1, '192.0.2.1:5000', '::ffff:192.0.2.1', true],
    [1, '2001:db8::1', '[2001:0DB8:0:0:ffff::2]:443', true],
    [1, '2001:db8::1', '2001:db8:0:1::1', false],
    [1, '::1', '0:0:0:0::2', true],
    [1, '127.0.0.1', 'unknown', true],
  ])('behind %i proxies take "%s" and "%s" for one client: %s', async (trustProxy, first, second, isSame) => {
    const server = await testServer({ trustProxy, limits: { maxConnectionsPerAddress: 1 } });
    await rawClient(server, from(first));
    expect((await (await rawClient(server, from(second))).join()) === 'rate-limited').toBe(isSame);
  });

  test('of new connections do not build up past the burst', async () => {
    const advance = freezeRates();
    const server = await testServer({ limits: { connectsPerSecond: 1 } });
    await join(server);
    advance(5000);
    for (let count = 0; count < 10; count++) await join(server);
    expect(await outcome(join(server))).toBe('rate-limited');
  });

  test('of new connections allow a burst, and then the rate', async () => {
    const advance = freezeRates();
    const server = await testServer({ limits: { connectsPerSecond: 1 } });
    for (let count = 0; count < 10; count++) await join(server);
    expect(await outcome(join(server))).toBe('rate-limited');
    advance(1000);
    expect([await outcome(join(server)), await outcome(join(server))]).toEqual(['joined', 'rate-limited']);
  });
});
