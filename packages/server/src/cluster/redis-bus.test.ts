import { once } from 'node:events';
import { type AddressInfo, connect, createServer } from 'node:net';
import { expect, onTestFinished, test, vi } from 'vitest';
import { connectTo, eventually, scoped } from '../../testing/clients.ts';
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

test.skipIf(!isInstalled('redis-server'))('nothing is heard before it can be answered', async () => {
  const { port } = await scoped(startRedis());
  const other = new RedisBus(`redis://127.0.0.1:${port}`, 'other', { onMessage() {}, onReconnect() {} }, () => {});
  onTestFinished(() => other.close());
  await other.open();
  let earlyReceivers = 0;
  const route = createServer((near) => {
    const far = connect(port, '127.0.0.1').on('error', () => {});
    far.pipe(near);
    near.on('error', () => {}).on('close', () => far.destroy());
    near.on('data', async (data) => {
      if (data.includes('probe')) earlyReceivers = await other.publish('one', 'early');
      far.write(data);
    });
  });
  await once(route.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void route.close());
  const listener = { onMessage: vi.fn(), onReconnect: vi.fn() };
  const bus = new RedisBus(`redis://127.0.0.1:${(route.address() as AddressInfo).port}`, 'one', listener, () => {});
  onTestFinished(() => bus.close());
  await bus.open();
  await other.publish('one', 'late');
  await eventually(() => expect(listener.onMessage).toHaveBeenCalledWith('late'));
  expect([earlyReceivers, listener.onMessage.mock.calls]).toEqual([1, [['late']]]);
});

test.skipIf(!isInstalled('redis-server'))('losing Redis while closing starts no new connection', async () => {
  const route = await scoped(startProxy((await scoped(startRedis())).port));
  const bus = new RedisBus(`redis://127.0.0.1:${route.port}`, 'one', { onMessage() {}, onReconnect() {} }, () => {});
  await bus.open();
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => void vi.useRealTimers());
  route.cut();
  await bus.close();
  expect(vi.getTimerCount()).toBe(0);
});

test.skipIf(!isInstalled('redis-server'))(
  "a lock expires, and its old holder does not free the next one's",
  async () => {
    const { url } = await scoped(startRedis());
    const admin = await connectTo({ url });
    const bus = new RedisBus(url, 'one', { onMessage() {}, onReconnect() {} }, () => {});
    await bus.open();
    let lock = '';
    await bus.exclusively('key', async () => {
      [lock] = await admin.keys('*');
      // Redis gives -1 for a key that never expires.
      expect(await admin.pTTL(lock)).not.toBe(-1);
      await admin.set(lock, 'the next holder');
    });
    await bus.close();
    expect(await admin.get(lock)).toBe('the next holder');
  },
);

test.skipIf(!isInstalled('redis-server'))('an instance whose line never ends lets another have the lock', async () => {
  const { url } = await scoped(startRedis());
  const [busy, other] = ['busy', 'other'].map(
    (name) => new RedisBus(url, name, { onMessage() {}, onReconnect() {} }, () => {}),
  );
  for (const bus of [busy, other]) {
    onTestFinished(() => bus.close());
    await bus.open();
  }
  const maxTurns = 5000;
  let turns = 0;
  let isServed = false;
  const takeTurn = (): void => {
    if (++turns < maxTurns && !isServed) void busy.exclusively('key', takeTurn);
  };
  await busy.exclusively('key', takeTurn);
  await other.exclusively('key', () => {
    isServed = true;
  });
  expect(turns).toBeLessThan(maxTurns);
});
