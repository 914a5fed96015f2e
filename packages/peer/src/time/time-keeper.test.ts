import { expect, test } from 'vitest';
import type { Peer } from '../index.ts';
import { connectedPair, numbered, range, record, twoPeers } from '../testing/harness.ts';

function offsetError(ours: Peer, theirs: Peer) {
  return Math.abs(ours.getClockOffset(theirs.getInternalId()) - (theirs.clock.now() - ours.clock.now()));
}

test('last, average and lowest ping follow the link', async () => {
  const { network, a } = await connectedPair();
  await network.advance(2000);
  a.setOccasionalPing(false);
  network.setConditions({ latencyMs: 75 });
  await network.advance(20_000);
  expect(a.getLastPing('b')).toBe(100);
  a.ping('b');
  await network.advance(200);
  expect([a.getLastPing('b'), a.getAveragePing('b'), a.getLowestPing('b')]).toEqual([150, 110, 100]);
  expect([a.getLastPing('c'), a.getAveragePing('c'), a.getLowestPing('c'), a.getClockOffset('c')]).toEqual([
    -1, -1, -1, 0,
  ]);
});

test('a lasting rise in the ping is believed, however large', async () => {
  const { network, a } = await connectedPair();
  network.setConditions({ latencyMs: 1000 });
  await network.advance(40_000);
  expect(a.getAveragePing('b')).toBe(2000);
});

test("a timestamp sent the instant a connection opens is shifted onto the receiver's clock", async () => {
  const { network, a, b } = await twoPeers();
  const agesMs: number[] = [];
  for (const peer of [a, b]) {
    peer.on('connect', ({ id }) => peer.send(numbered(1), { to: id, timestamp: peer.clock.now() }));
    peer.on('packet', ({ timestamp }) => agesMs.push(peer.clock.now() - Number(timestamp)));
  }
  await network.run(a.connect('b'));
  await network.advance(100);
  expect(agesMs).toEqual([50, 50]);
});

test.each(range(4))('the offset stays close and moves gently through jitter and loss (seed %i)', async (seed) => {
  const { network, a, b } = await connectedPair({ seed, jitterMs: 20, loss: 0.1 });
  await network.advance(5000);
  for (const _ of range(120)) {
    const before = a.getClockOffset('b');
    await network.advance(1000);
    expect(offsetError(a, b)).toBeLessThan(15);
    expect(Math.abs(a.getClockOffset('b') - before)).toBeLessThan(6);
  }
});

test.each([300, 3000])('a stall of %i ms at either end spoils neither ping nor offset', async (stallMs) => {
  const { network, a, b } = await connectedPair();
  for (const step of range(12)) {
    a.ping('b');
    await network.advance(step * 9);
    network.stall(step % 2 ? 'a' : 'b', stallMs);
    await network.advance(stallMs + 1000);
    expect([a.getAveragePing('b'), b.getAveragePing('a')]).toEqual([100, 100]);
    expect(Math.max(offsetError(a, b), offsetError(b, a))).toBeLessThan(1);
  }
});

test('both ends learn of a leap of one clock within half a second', async () => {
  const { network, a, b } = await connectedPair();
  const packets = record(b, 'packet');
  for (const waitMs of [0, 30, 70]) {
    await network.advance(3000);
    a.ping('b');
    await network.advance(waitMs);
    network.jumpClock('a', 3_600_000);
    await network.advance(500);
    expect(Math.max(offsetError(a, b), offsetError(b, a))).toBeLessThan(1);
    expect([a.getAveragePing('b'), b.getAveragePing('a')]).toEqual([100, 100]);
  }
  a.send(numbered(1), { to: 'b', timestamp: a.clock.now() });
  await network.advance(50);
  expect(packets[0].timestamp).toBeCloseTo(b.clock.now() - 50);
});

test('news of a leap is sent again if it is lost', async () => {
  const { network, a, b } = await connectedPair();
  b.setOccasionalPing(false);
  await network.advance(2000);
  network.partition(['a']);
  network.jumpClock('a', 3_600_000);
  await network.advance(200);
  network.heal();
  await network.advance(800);
  expect(Math.max(offsetError(a, b), offsetError(b, a))).toBeLessThan(1);
});
