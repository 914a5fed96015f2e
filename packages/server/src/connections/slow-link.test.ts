import { expect, onTestFinished, test, vi } from 'vitest';
import { eventually, type rawClient } from '../../testing/clients.ts';
import { narrowServer } from '../../testing/narrow-link.ts';
import { fakeTimers } from '../../testing/time.ts';

type Client = Awaited<ReturnType<typeof rawClient>>;

/** Resolves once the server has dealt with all that the client has sent, and the client has read the answers. */
function untilHandled(client: Client) {
  const start = client.messages.length;
  client.send('ping');
  return eventually(() => expect(client.messages.slice(start)).toContainEqual(['pong']));
}

async function slowAndLoud() {
  const server = await narrowServer({ limits: { messagesPerSecond: 10_000, relayBytesPerSecond: 10_000_000 } });
  const [slow, loud] = [await server.connect(), await server.connect()];
  await slow.join({ id: 's' });
  await loud.join({ id: 'loud' });
  return { server, slow, loud };
}

test('a listing that takes seconds to arrive is not cut off', async () => {
  const server = await narrowServer();
  await (await server.connect()).join({ listed: true });
  const browser = await server.connect();
  const advance = fakeTimers('Timeout');
  browser.stall();
  browser.send('list', { version: 1 });
  await eventually(() => expect(browser.queuedBytes()).toBeGreaterThan(0));
  advance(5000);
  browser.clear();
  expect([await browser.closed, browser.messages]).toMatchObject([1000, [['rooms', [{ name: 'room' }]]]]);
});

test('a listing that is never read holds its connection only until the greeting times out', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval', 'performance'] });
  onTestFinished(() => void vi.useRealTimers());
  const server = await narrowServer();
  const browser = await server.connect();
  browser.stall();
  browser.send('list', { version: 1 });
  await eventually(() => expect(browser.queuedBytes()).toBeGreaterThan(0));
  vi.advanceTimersByTime(13_000);
  await eventually(() => expect(server.metrics()).toContain('rallynet_connections 0'));
});

test('answers to WebSocket pings do not pile up for a client that does not read', async () => {
  const server = await narrowServer({ limits: { messagesPerSecond: 10_000, idleTimeoutMs: 600_000 } });
  const deaf = await server.connect();
  await deaf.join();
  deaf.stall();
  for (let count = 0; count < 10_000; count++) deaf.socket.ping(Buffer.alloc(125));
  expect(await deaf.closed).toBe(1006);
});

test.each(['signals', 'relayed data'])("one member's %s cannot fill the queue of a slow roommate", async (kind) => {
  const { server, slow, loud } = await slowAndLoud();
  const quiet = await server.connect();
  await quiet.join({ id: 'quiet' });
  slow.stall();
  const text = 'x'.repeat(16_000);
  for (let count = 0; count < 100; count++) {
    if (kind === 'signals') loud.send('signal', 's', text);
    else loud.socket.send(Buffer.from(`\x01s${text}`));
  }
  await untilHandled(loud);
  quiet.send('signal', 's', 'meanwhile');
  await untilHandled(quiet);
  expect(server.metrics()).toContain('rallynet_slow_clients_total 0');
  slow.clear();
  await eventually(() => expect(slow.messages).toContainEqual(['signal', 'quiet', 'meanwhile']));
  loud.send('signal', 's', 'later');
  await eventually(() => expect(slow.messages).toContainEqual(['signal', 'loud', 'later']));
});

test('a slow member misses no relayed data of a sender whose window starts again', async () => {
  const server = await narrowServer();
  const slow = await server.connect();
  await slow.join({ id: 's' });
  slow.stall();
  const resume = { joinedAtMs: 0, size: 2, settings: { capacity: 2, listed: false, metadata: {} } };
  for (let windows = 0; windows < 3; windows++) {
    const sender = await server.connect();
    await sender.join({ token: 't'.repeat(16), resume });
    for (let count = 0; count < 8; count++) sender.socket.send(Buffer.from(`\x01s${'x'.repeat(16_000)}`));
    await untilHandled(sender);
  }
  slow.clear();
  await untilHandled(slow);
  expect(slow.messages.filter(([type]) => type === 'binary')).toHaveLength(24);
});

test("a member's relayed data does not crowd out its signals to a slow roommate", async () => {
  const { slow, loud } = await slowAndLoud();
  slow.stall();
  for (let count = 0; count < 20; count++) loud.socket.send(Buffer.from(`\x01s${'x'.repeat(16_000)}`));
  loud.send('signal', 's', 'offer');
  await untilHandled(loud);
  slow.clear();
  await untilHandled(slow);
  expect(slow.messages).toContainEqual(['signal', 'loud', 'offer']);
});

test.each(['stays', 'leaves'])('a slow member gets the last of many statuses from one that %s', async (then) => {
  const { server, slow, loud } = await slowAndLoud();
  slow.stall();
  for (let count = 0; count < 800; count++) {
    loud.send('status', String(count).padEnd(256, '\0'));
    if (count % 50 === 0) await untilHandled(loud);
  }
  loud.send('status', 'last');
  await untilHandled(loud);
  const expected: unknown[] = [['member', { id: 'loud', status: 'last' }]];
  if (then === 'leaves') {
    loud.send('leave');
    await loud.closed;
    expected.push(['left', 'loud', true]);
  }
  expect(server.metrics()).toContain('rallynet_slow_clients_total 0');
  slow.clear();
  await eventually(() => expect(slow.queuedBytes()).toBe(0));
  await untilHandled(slow);
  expect(slow.messages.slice(-expected.length - 1, -1)).toMatchObject(expected);
});

test('tiny acknowledgements reach a slow sender as one', async () => {
  const { slow, loud } = await slowAndLoud();
  slow.socket.send(Buffer.from(`\x04loud${'x'.repeat(8192 - 64)}`));
  await untilHandled(slow);
  for (let count = 0; count < 128; count++) loud.send('ack', 's', 64);
  await untilHandled(loud);
  await untilHandled(slow);
  expect(slow.messages.filter(([type]) => type === 'ack')).toEqual([['ack', 'loud', 8192]]);
});
