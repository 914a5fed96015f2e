import type { SimulatedNetworkOptions } from '@rallynet/transport/simulator';
import { describe, expect, test } from 'vitest';
import type { DeliveryOptions } from '../index.ts';
import { connectedPair, MEDIA, numbered, numberOf, range, record } from '../testing/harness.ts';

/** Sends 100 bytes at 60 Hz, and returns the one-way delays in ascending order. */
async function streamDelays(pair: Awaited<ReturnType<typeof connectedPair>>, count: number, options?: DeliveryOptions) {
  const { network, a, b } = pair;
  const sentAtMs: number[] = [];
  const delaysMs: number[] = [];
  b.on('packet', ({ data }) => {
    if (data.length === 100) delaysMs.push(network.clock.now() - sentAtMs[numberOf(data)]);
  });
  for (const number of range(count)) {
    sentAtMs.push(network.clock.now());
    a.send(numbered(number, 100), { to: 'b', ...options });
    await network.advance(1000 / 60);
  }
  await network.runUntil(() => delaysMs.length === count);
  return delaysMs.sort((x, y) => x - y);
}

async function p99(conditions: SimulatedNetworkOptions) {
  return (await streamDelays(await connectedPair(conditions), 1800))[1782];
}

describe.each(MEDIA)('over %s at 50 ms each way', (medium) => {
  test.each([1, 2, 3])('the p99 of reliable-ordered messages at 2%% loss is within 100 ms (seed %i)', async (seed) => {
    expect(await p99({ medium, seed, loss: 0.02 })).toBeLessThanOrEqual(100);
  });

  test.each([1, 2, 3])("at 10%% loss it is within a plain data channel's 271 ms (seed %i)", async (seed) => {
    expect(await p99({ medium, seed, loss: 0.1 })).toBeLessThanOrEqual(271);
  });

  test.each([50_000, 250_000, 1_000_000, 3_000_000])(
    'small messages pass a 10 MB one within two round trips, and it fills a link of %i B/s',
    async (bytesPerSecond) => {
      const pair = await connectedPair({ medium, bytesPerSecond, queueBytes: 1e6 });
      const packets = record(pair.b, 'packet');
      const startMs = pair.network.clock.now();
      pair.a.send(numbered(0, 10e6), { to: 'b', channel: 1 });
      expect((await streamDelays(pair, 600)).at(-1)).toBeLessThanOrEqual(200);
      if (bytesPerSecond > 1e6) expect(packets.length).toBe(601);
      await pair.network.runUntil(() => packets.length === 601);
      const limitMs = Math.max(10_200, 2000 + (1.15 * 10e9) / bytesPerSecond);
      expect(pair.network.clock.now() - startMs).toBeLessThan(limitMs);
      expect(pair.a.getStatistics('b')?.messagesResent).toBeLessThan(20);
    },
  );
});

test.each([
  ['a shallow queue', { queueBytes: 8000 }, 0.7],
  ['jitter', { jitterMs: 10 }, 0.7],
  ['heavy jitter', { jitterMs: 30 }, 0.6],
  ['1% random loss', { loss: 0.01 }, 0.5],
])('congestion control keeps a link with %s busy without flooding it', async (_, conditions, share) => {
  const { network, a, b } = await connectedPair({ medium: 'udp', bytesPerSecond: 500_000, ...conditions });
  const packets = record(b, 'packet');
  a.send(numbered(0, 5e6), { to: 'b' });
  await network.runUntil(() => packets.length > 0, { timeoutMs: 10_000 / share });
  expect(network.bytesSent('a')).toBeLessThan(5e6 * 1.15);
});

test('on a quiet link, lost acknowledgements do not slow later resends', async () => {
  const { network, a, b } = await connectedPair({ seed: 1, jitterMs: 20, loss: 0.1 });
  const sentAtMs: number[] = [];
  const delaysMs: number[] = [];
  b.on('packet', ({ data }) => delaysMs.push(network.clock.now() - sentAtMs[numberOf(data)]));
  for (const number of range(2000)) {
    sentAtMs.push(network.clock.now());
    // Too large for a second copy.
    a.send(numbered(number, 400), { to: 'b', reliability: 'reliable' });
    await network.advance(1500);
  }
  // One in a hundred is lost twice, so this allows two timeouts and the trip.
  expect(delaysMs).toHaveLength(2000);
  expect(delaysMs.filter((delayMs) => delayMs > 600).length).toBeLessThan(10);
});

test('congestion control recovers when the path gets longer', async () => {
  const { network, a, b } = await connectedPair({ medium: 'udp', latencyMs: 10, bytesPerSecond: 500_000 });
  const packets = record(b, 'packet');
  a.send(numbered(0, 5e6), { to: 'b' });
  await network.advance(1000);
  network.setConditions({ latencyMs: 80 });
  await network.runUntil(() => packets.length > 0, { timeoutMs: 16_000 });
  expect(a.getStatistics('b')?.congestionWindowBytes).toBeGreaterThan(60_000);
});

test('a loss on one channel holds up no other', async () => {
  const { network, a, b } = await connectedPair();
  const packets = record(b, 'packet');
  network.intercept(() => undefined);
  a.send(numbered(0), { to: 'b', channel: 3, priority: 'medium' });
  await network.advance(1);
  network.intercept();
  a.send(numbered(1), { to: 'b', channel: 3 });
  a.send(numbered(2), { to: 'b', channel: 31 });
  await network.advance(51);
  expect(packets.map(({ data }) => numberOf(data))).toEqual([2]);
  await network.advance(300);
  expect(packets.map(({ data }) => numberOf(data))).toEqual([2, 0, 1]);
});

test('a clean link stops sending urgent messages twice', async () => {
  const pair = await connectedPair();
  await streamDelays(pair, 300);
  const before = pair.network.bytesSent('a');
  pair.b.removeAllListeners();
  await streamDelays(pair, 100);
  expect(pair.network.bytesSent('a') - before).toBeLessThan(100 * 110);
});

test('a link that loses datagrams and resends them itself does not pass for a clean one', async () => {
  const pair = await connectedPair();
  const { network } = pair;
  let count = 0;
  network.intercept((data, { from }) => {
    if (from !== 'a' || ++count % 50) return data;
    const copy = data.slice();
    network.clock.setTimer(200, () => network.inject('a', 'b', copy));
    return undefined;
  });
  expect((await streamDelays(pair, 1800)).at(-1)).toBeLessThanOrEqual(100);
});

test.each(['a', 'b'])('a long frame at %s counts as no loss, and resends little', async (busy) => {
  const { network, a, b } = await connectedPair({ latencyMs: 5 });
  const packets = record(b, 'packet');
  await network.advance(2000);
  for (const number of range(200)) a.send(numbered(number, 1000), { to: 'b' });
  await network.advance(1);
  network.stall(busy, 150);
  await network.advance(500);
  expect(packets.length).toBe(200);
  expect(a.getStatistics('b')).toMatchObject({ loss: 0, datagramsLost: 0 });
  expect(a.getStatistics('b')?.messagesResent).toBeLessThanOrEqual(busy === 'a' ? 0 : 16);
});

test('a whole window that is lost is sent again within two round trips of its timeout', async () => {
  const { network, a, b } = await connectedPair();
  const packets = record(b, 'packet');
  await network.advance(2000);
  network.partition(['a']);
  // Spread out, so that no channel has the backlog that would take the ordered pipe.
  for (const number of range(200)) a.send(numbered(number, 1000), { to: 'b', channel: number % 32 });
  await network.advance(1);
  network.heal();
  await network.runUntil(() => packets.length === 200, { timeoutMs: 400 });
  expect(a.getStatistics('b')?.datagramsLost).toBe(200);
});
