import { describe, expect, test } from 'vitest';
import type { Reliability } from '../index.ts';
import { connectedPair, MEDIA, numbered, numberOf, range, record } from '../testing/harness.ts';
import { PRIORITIES, RELIABILITIES } from './modes.ts';

const HOSTILE = { jitterMs: 40, duplicate: 0.1, burstLoss: { meanGapMs: 2000, meanLengthMs: 150 } };

function expectGuarantee(reliability: Reliability, got: number[], sent: number[]) {
  const ascending = [...new Set(got)].sort((x, y) => x - y);
  expect(got.length).toBe(ascending.length);
  expect(got.length).toBeGreaterThan(0);
  if (reliability === 'reliable') expect(ascending).toEqual(sent);
  if (reliability === 'reliable-ordered') expect(got).toEqual(sent);
  if (reliability.endsWith('sequenced')) expect(got).toEqual(ascending);
  if (reliability === 'reliable-sequenced') expect(got.at(-1)).toBe(sent.at(-1));
}

describe.each(MEDIA)('over %s', (medium) => {
  // Counters start 64 short of wrapping, so 200 messages in each mode cross every wrap.
  test.each(range(12))('each mode keeps its guarantee, both ways at once (seed %i)', async (seed) => {
    const { network, a, b } = await connectedPair({ medium, seed, loss: 0.1 * (seed % 4), ...HOSTILE });
    const logs = [record(a, 'packet'), record(b, 'packet')];
    for (const step of range(200)) {
      RELIABILITIES.forEach((reliability, mode) => {
        const data = numbered(mode * 1000 + step, step % 23 === 7 ? 3000 + step : 4 + step);
        const options = { reliability, priority: PRIORITIES[(step * 7 + seed) % 4], channel: mode * 7 };
        a.send(data, { to: 'b', ...options });
        b.send(data, { to: 'a', ...options });
      });
      await network.advance(16);
    }
    await network.advance(15_000);
    for (const log of logs) {
      const numbers = log.map(({ data }) => numberOf(data));
      RELIABILITIES.forEach((reliability, mode) => {
        const got = numbers.filter((number) => Math.floor(number / 1000) === mode).map((number) => number % 1000);
        expectGuarantee(reliability, got, range(200));
      });
    }
    expect(a.getStatistics('b')).toMatchObject({ queuedBytes: 0 });
  });

  test.each(range(4))('5,000 sends followed at once by a close all arrive (seed %i)', async (seed) => {
    const { network, a, b } = await connectedPair({ medium, seed, loss: 0.1 * seed, ...HOSTILE });
    const packets = record(b, 'packet');
    const ends = record(b, 'disconnect');
    for (const number of range(5000)) a.send(numbered(number, 100), { to: 'b' });
    await network.run(a.closeConnection('b'));
    await network.advance(1000);
    expect(packets.map(({ data }) => numberOf(data))).toEqual(range(5000));
    expect(ends).toEqual([{ id: 'a', reason: 'remote-closed', message: '' }]);
  });

  test('a 10 MB message arrives intact over a lossy link', async () => {
    const { network, a, b } = await connectedPair({ medium, loss: 0.05, ...HOSTILE });
    const packets = record(b, 'packet');
    a.send(numbered(1, 10e6), { to: 'b' });
    await network.runUntil(() => packets.length > 0);
    expect(packets[0].data.length).toBe(10e6);
    expect(numberOf(packets[0].data)).toBe(1);
    expect(b.getStatistics('a')?.heldBytes).toBe(0);
  });

  test('order holds for more datagrams than their numbers can count', async () => {
    const { network, a, b } = await connectedPair({ medium, latencyMs: 1, jitterMs: 1, loss: 0.02, duplicate: 0.02 });
    let next = 0;
    b.on('packet', ({ data }) => {
      if (new DataView(data.buffer, data.byteOffset).getUint32(0) === next) next++;
    });
    const data = new Uint8Array(600);
    for (let number = 0; number < 70_000; number++) {
      new DataView(data.buffer).setUint32(0, number);
      // Never a backlog, which would take the ordered pipe.
      while (a.getQueuedBytes('b') > 15_000 || !a.send(data, { to: 'b' })) await network.advance(1);
    }
    await network.runUntil(() => next === 70_000);
    expect(a.getStatistics('b')?.datagramsSent).toBeGreaterThan(2 ** 16);
  });

  test.each(['reliable', 'reliable-ordered', 'reliable-sequenced'] as const)(
    'a backlog of %s messages keeps its guarantee through changes of path',
    async (reliability) => {
      const { network, a, b } = await connectedPair({ medium, loss: 0.05, bytesPerSecond: 200_000, ...HOSTILE });
      const packets = record(b, 'packet');
      for (const burst of range(4)) {
        for (const number of range(2000)) a.send(numbered(burst * 2000 + number, 40), { to: 'b', reliability });
        await network.advance(150 * burst);
        network.changePath('a', 'b', burst % 2 ? 'direct' : 'relay');
      }
      await network.advance(30_000);
      expectGuarantee(
        reliability,
        packets.map(({ data }) => numberOf(data)),
        range(8000),
      );
    },
  );

  test('a change of path loses nothing, not even of a large message', async () => {
    const { network, a, b } = await connectedPair({ medium, bytesPerSecond: 500_000 });
    const packets = record(b, 'packet');
    for (const number of range(40)) a.send(numbered(number, number % 2 ? 50_000 : 20), { to: 'b' });
    for (const _ of range(5)) {
      await network.advance(330);
      network.changePath('a', 'b', 'relay');
    }
    await network.runUntil(() => packets.length === 40, { timeoutMs: 8000 });
    expect(packets.map(({ data }) => numberOf(data))).toEqual(range(40));
    expect(a.getStatistics('b')?.path).toBe('relay');
  });

  test('a partition shorter than the timeout loses nothing', async () => {
    const { network, a, b } = await connectedPair({ medium });
    const packets = record(b, 'packet');
    network.partition(['a']);
    for (const number of range(480)) {
      a.send(numbered(number, number === 100 ? 20_000 : 50), { to: 'b' });
      await network.advance(16);
    }
    network.heal();
    await network.advance(2500);
    expect(packets.map(({ data }) => numberOf(data))).toEqual(range(480));
  });
});
