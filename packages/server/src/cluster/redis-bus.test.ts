import { expect, onTestFinished, test, vi } from 'vitest';
import { eventually, scoped } from '../../testing/clients.ts';
import { isInstalled, startProxy, startRedis } from '../../testing/index.ts';
import { RedisBus } from './redis-bus.ts';

test.skipIf(!isInstalled('redis-server'))('at most 64 MiB waits for a stalled Redis', async () => {
  const route = await scoped(startProxy((await scoped(startRedis())).port));
  const listener = { onMessage: vi.fn(), onReconnect: vi.fn() };
  const bus = new RedisBus(`redis://127.0.0.1:${route.port}`, 'one', listener, () => {});
  onTestFinished(() => bus.close());
  await bus.open();
  route.freeze();
  const mebibyte = 'x'.repeat(1024 * 1024);
  const published = Array.from({ length: 64 }, () => bus.publish('all', mebibyte));
  expect(bus.isUp).toBe(true);
  published.push(bus.publish('all', 'x'));
  expect(bus.isUp).toBe(false);
  expect(await Promise.all(published)).toEqual(Array(65).fill(0));
  await eventually(() => expect(listener.onReconnect).toHaveBeenCalledOnce());
  await bus.publish('all', 'again');
  await eventually(() => expect(listener.onMessage.mock.calls).toEqual([['again']]));
});
