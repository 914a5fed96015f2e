import { expect, onTestFinished, test, vi } from 'vitest';
import { eventually } from '../../testing/clients.ts';
import { narrowServer } from '../../testing/narrow-link.ts';
import { fakeTimers } from '../../testing/time.ts';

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
