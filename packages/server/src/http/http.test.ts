import { EventEmitter, once } from 'node:events';
import { createServer, request } from 'node:http';
import { createSecureServer } from 'node:http2';
import { createServer as createHttpsServer, request as httpsRequest } from 'node:https';
import { type AddressInfo, connect, type Server } from 'node:net';
import { text } from 'node:stream/consumers';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { WebSocketServer } from 'ws';
import { eventually, join, outcome, rawClient, testServer } from '../../testing/clients.ts';
import { attach, serve } from '../index.ts';

/** Asks as Java's client and `curl --http2` do, and resolves with the body of the answer. */
async function askOfferingH2c(port: number, path: string, body?: string) {
  const headers = { connection: 'Upgrade, HTTP2-Settings', upgrade: 'h2c', 'http2-settings': '' };
  const asking = request({ host: '127.0.0.1', port, path, method: body ? 'POST' : 'GET', headers, agent: false });
  const [response] = await once(asking.end(body), 'response');
  return text(response);
}

describe('serve', () => {
  test('answers a health check that offers an upgrade to HTTP/2', async () => {
    expect(await askOfferingH2c((await testServer()).port, '/healthz')).toBe('ok\n');
  });

  test('answers /healthz and /metrics', async () => {
    const server = await testServer();
    const get = (path: string) => fetch(`http://127.0.0.1:${server.port}${path}`);
    const [a, b] = [await join(server), await join(server)];
    b.session.signal(a.id, 'hello');
    await outcome(join(server, 'room', { password: 'x' }));
    await eventually(() => expect(a.signals).toHaveLength(1));
    expect([await (await get('/healthz?probe')).text(), (await get('/other')).status]).toEqual(['ok\n', 404]);
    const response = await get('/metrics');
    const lines = (await response.text()).trimEnd().split('\n');
    expect(response.headers.get('content-type')).toContain('version=0.0.4');
    for (const line of lines)
      expect(line).toMatch(/^(# HELP \w+ .+|# TYPE \w+ (counter|gauge)|\w+(\{\w+="[\w-]+"\})? \d+)$/);
    for (const sample of [
      'rooms 1',
      'members 2',
      'joins_total 2',
      'signals_total 1',
      'refusals_total{code="wrong-password"} 1',
    ]) {
      expect(lines).toContain(`rallynet_${sample}`);
    }
  });

  test('logs joins and refusals with no secrets, and outlives a logger that throws', async () => {
    const server = await testServer();
    const { id } = await join(server, 'line\nbreak', { password: 'hunter2', auth: 'hunter2' });
    await outcome(join(server, 'line\nbreak', { hostKey: 'hunter2' }));
    expect(server.logs).toMatchObject([
      { event: 'listening', url: server.url },
      { event: 'joined', level: 'debug', room: 'line\nbreak', id },
      { event: 'refused', code: 'unauthorized', address: '127.0.0.1' },
    ]);
    expect(JSON.stringify(server.logs)).not.toContain('hunter2');
    expect(await outcome(join(await testServer({ log: () => JSON.parse('') })))).toBe('joined');
    expect(await outcome(join(await testServer({ log: async () => JSON.parse('') })))).toBe('joined');
  });

  test('writes only problems, to stderr, unless it is given a logger', async () => {
    const written = vi.spyOn(console, 'error').mockImplementation(() => {});
    onTestFinished(() => written.mockRestore());
    await outcome(join(await testServer({ log: undefined, trustProxy: 1, authenticate: () => JSON.parse('') })));
    expect(written.mock.calls.map(([line]) => JSON.parse(line))).toMatchObject([
      { level: 'warn', event: 'no-turn' },
      { level: 'error', event: 'authenticate-failed' },
    ]);
  });

  test('logs twenty refusals a second, and counts them all', async () => {
    vi.useFakeTimers({ toFake: ['Date'] });
    onTestFinished(() => void vi.useRealTimers());
    const server = await testServer({ authenticate: () => false });
    for (let count = 0; count < 21; count++) await outcome(join(server));
    expect(server.logs.filter(({ event }) => event === 'refused')).toHaveLength(20);
    expect(server.metric('rallynet_refusals_total{code="unauthorized"}')).toBe(21);
  });

  test('closes with "restarting", and does not wait for a client that ignores it', async () => {
    const server = await testServer();
    const [polite, deaf] = [await rawClient(server), await rawClient(server)];
    await Promise.all([polite.join(), deaf.join()]);
    deaf.socket.pause();
    const closing = server.stop();
    expect([server.health(), await polite.closed]).toEqual(['closing', 1012]);
    await Promise.all([closing, server.stop()]);
    expect(polite.messages.filter(([type]) => type === 'left')).toEqual([]);
  });

  test('fails its health check while it closes', async () => {
    const server = await testServer();
    const deaf = await rawClient(server);
    deaf.socket.pause();
    // The wait for that client then cannot run out.
    vi.useFakeTimers({ toFake: ['setTimeout'] });
    const closing = server.stop();
    vi.useRealTimers();
    onTestFinished(() => deaf.socket.terminate());
    const response = await fetch(`http://127.0.0.1:${server.port}/healthz`);
    expect([response.status, await response.text()]).toEqual([503, 'closing\n']);
    deaf.socket.resume();
    await closing;
  });

  test('gives a URL that works on IPv6, and tells a browser that opens it what it is', async () => {
    const server = await testServer({ host: '::1' });
    expect([server.url, await outcome(join(server))]).toEqual([`ws://[::1]:${server.port}`, 'joined']);
    const response = await fetch(server.url.replace('ws', 'http'));
    expect([response.status, await response.text()]).toEqual([200, expect.stringContaining('signaling server')]);
  });

  test('takes an undefined limit for its default', async () => {
    expect(await outcome(join(await testServer({ limits: { maxRooms: undefined } })))).toBe('joined');
  });

  test('reports a port that is taken', async () => {
    const { port } = await testServer();
    await expect(serve({ port })).rejects.toMatchObject({
      code: 'listen-failed',
      message: expect.stringContaining('EADDRINUSE'),
    });
  });

  test.each([
    [{ port: 65_536 }, 'port'],
    [{ hostKey: 'k'.repeat(15) }, 'host key'],
    [{ redis: 'localhost:6379' }, 'redis://'],
    [{ origins: ['example.com'] }, 'https://example.com'],
    [{ trustProxy: true }, 'trustProxy'],
    [{ limits: { maxRoomSize: 1025 } }, 'from 1 to 1024'],
    [{ limits: { maxRoom: 1 } }, 'maxRooms'],
    [{ iceServers: [{ urls: 'stun://127.0.0.1' }] }, 'stun:host'],
    [{ iceServers: [{ urls: 'turn:127.0.0.1' }] }, 'credential'],
    [{ turn: { urls: 'turn:127.0.0.1' } }, 'secret'],
    [{ turn: { urls: 'turn:127.0.0.1', secret: 123 } }, 'secret'],
    [{ turn: { urls: 'turn:127.0.0.1', secret: 'x', ttl: 60 } }, 'no option "ttl"'],
    [{ turn: { urls: 'stun:127.0.0.1', secret: 'x' } }, 'turn: or turns:'],
    [{ iceServers: [{ urls: 'stun:127.0.0.1:65536' }] }, 'stun:host'],
    [{ iceServers: [{ urls: 'stun:127.0.0.1:0' }] }, 'stun:host'],
    [{ iceServers: [{ urls: 'stun:127.0.0.1?transport=udp' }] }, 'stun:host'],
    [{ iceServers: [{ urls: 'stun:[:::]' }] }, 'stun:host'],
    [{ iceServers: ['stun:127.0.0.1'] }, '{ urls:'],
    [{ auth: 'hook' }, 'no option "auth"'],
    [{ path: '/signal' }, 'no option "path"'],
    [{ authenticate: null }, 'authenticate must be a function, not null'],
    [{ origins: 'https://example.com' }, 'origins must be an array'],
    [{ port: '8787' }, 'port must be a number, not a string'],
    [{ limits: { maxRooms: '5' } }, "not '5'"],
    [{ host: '' }, 'host is empty'],
    [{ redis: 'redis://127.0.0.1:1/games' }, 'redis://'],
    [{ redis: 'redis://:100%@127.0.0.1:1' }, 'Percent-encode'],
  ])('refuses %j', async (options, hint) => {
    const starting = serve({ port: 0, ...(options as object) });
    await expect(starting).rejects.toMatchObject({ code: 'invalid-argument', message: expect.stringContaining(hint) });
  });
});

test("attach takes its own path, and leaves the app's requests and sockets alone", async () => {
  const http = createServer((_, response) => response.end('the app')).listen(0, '127.0.0.1');
  onTestFinished(() => http.close().closeAllConnections());
  await once(http, 'listening');
  const host = `127.0.0.1:${(http.address() as AddressInfo).port}`;
  const signaling = await attach(http, { settleMs: 0 });
  expect(await outcome(join({ url: `ws://${host}/rallynet/?v=1` }))).toBe('joined');
  expect(await outcome(join({ url: `ws://${host}/other` }))).toBe('signaling-unreachable');

  const chat = new WebSocketServer({ noServer: true });
  http.on('upgrade', (request, socket, head) => {
    if (request.url === '/chat') chat.handleUpgrade(request, socket, head, (client) => client.send('["chat"]'));
  });
  const client = await rawClient({ url: `ws://${host}/chat` });
  await eventually(() => expect(client.messages).toEqual([['chat']]));
  await signaling.close();
  expect([http.listenerCount('upgrade'), await (await fetch(`http://${host}/healthz`)).text()]).toEqual([1, 'the app']);
});

test('several servers attach to one HTTP server, which refuses a path that none of them has', async () => {
  const http = createServer().listen(0, '127.0.0.1');
  await once(http, 'listening');
  const origin = `ws://127.0.0.1:${(http.address() as AddressInfo).port}`;
  const servers = await Promise.all(['/one', '/two'].map((path) => attach(http, { path, settleMs: 0 })));
  onTestFinished(async () => {
    await Promise.all(servers.map((server) => server.close()));
    http.close();
  });
  for (const path of ['/one', '/two']) expect((await join({ url: origin + path })).ids()).toHaveLength(1);
  await expect(rawClient({ url: `${origin}/three` })).rejects.toMatchObject({ code: 'ECONNRESET' });
  await expect(attach(http, { path: '/one/' })).rejects.toThrow('already has signaling');
});

test('attach leaves the app its requests that offer an upgrade to HTTP/2, bodies included', async () => {
  const http = createServer((incoming, response) => incoming.pipe(response)).listen(0, '127.0.0.1');
  await once(http, 'listening');
  const servers = await Promise.all(['/one', '/two'].map((path) => attach(http, { path })));
  onTestFinished(async () => {
    await Promise.all(servers.map((server) => server.close()));
    http.close().closeAllConnections();
  });
  for (const body of ['short', 'long'.repeat(50_000)]) {
    expect(await askOfferingH2c((http.address() as AddressInfo).port, '/echo', body)).toBe(body);
  }
});

test.each([
  ['HTTPS', createHttpsServer],
  ['HTTP/2', createSecureServer],
])('attach signals on an %s server, and leaves it a request that offers another upgrade', async (_, create) => {
  // A shared key needs no certificate.
  const [psk, ciphers] = [Buffer.alloc(16, 1), 'PSK+HIGH'];
  const tls = { ciphers, pskCallback: () => ({ psk, identity: 'test' }), checkServerIdentity: () => undefined };
  const https = create({ ciphers, pskCallback: () => psk, allowHTTP1: true }, (_, response) => response.end('the app'));
  await once(https.listen(0, '127.0.0.1'), 'listening');
  const server = await attach(https, { settleMs: 0 });
  onTestFinished(() => server.close().then(() => void https.close()));
  const origin = `127.0.0.1:${https.address().port}`;
  expect(await (await rawClient({ url: `wss://${origin}/rallynet` }, tls)).join()).toHaveProperty('id');
  const headers = { connection: 'Upgrade', upgrade: 'h2c' };
  const [response] = await once(httpsRequest(`https://${origin}`, { ...tls, headers, agent: false }).end(), 'response');
  expect(await text(response)).toBe('the app');
  response.socket?.destroy();
});

test.each([null, 20])('a body is never taken for a request, with maxHeadersCount %s', async (maxHeadersCount) => {
  const paths: unknown[] = [];
  const http = createServer((incoming, response) => {
    paths.push(incoming.url);
    response.end();
  });
  http.maxHeadersCount = maxHeadersCount;
  await once(http.listen(0, '127.0.0.1'), 'listening');
  const server = await attach(http);
  onTestFinished(async () => {
    await server.close();
    http.close().closeAllConnections();
  });
  const body = 'GET /body HTTP/1.1\r\nHost: x\r\n\r\n';
  const headers = `Host: x\r\nConnection: Upgrade\r\nUpgrade: h2c\r\n${'a: b\r\n'.repeat((maxHeadersCount ?? 1000) + 100)}`;
  const socket = connect((http.address() as AddressInfo).port, '127.0.0.1').on('error', () => {});
  socket.end(`POST / HTTP/1.1\r\n${headers}Content-Length: ${body.length}\r\n\r\n${body}`).resume();
  await new Promise((resolve) => socket.on('close', resolve));
  expect(paths).not.toContain('/body');
});

test("attach refuses a framework's app, and a path that no request could have", async () => {
  await expect(attach(new EventEmitter() as Server)).rejects.toThrow('app.listen()');
  for (const [name, value] of Object.entries({ port: 8787, host: '127.0.0.1' })) {
    await expect(attach(createServer(), { [name]: value })).rejects.toThrow(`no option "${name}"`);
  }
  await expect(attach(createServer(), 8787)).rejects.toThrow('must be an object');
  for (const path of ['signal', '/signal?v=1']) await expect(attach(createServer(), { path })).rejects.toThrow('path');
});
