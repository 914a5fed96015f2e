import { describe, expect, test } from 'vitest';
import type { Peer } from '../index.ts';
import { connectedPair, MEDIA, numbered, numberOf, range, record, withCode } from '../testing/harness.ts';

/** A port that has one piece of state to give after each `offer`. */
function statePort(peer: Peer, to: string, size: number, accepts = () => true) {
  const log = { sent: [] as number[], got: [] as number[], fates: [] as [number, boolean][] };
  let isFresh = false;
  const port = peer.$openPort(3, {
    onMessage() {},
    pull(_, maxBytes, serial) {
      expect(maxBytes).toBeGreaterThanOrEqual(256);
      if (!isFresh) return undefined;
      isFresh = false;
      log.sent.push(serial);
      return numbered(serial, Math.min(size, maxBytes));
    },
    onState: (_, data) => accepts() && log.got.push(numberOf(data)) > 0,
    onStateFate: (_, serial, delivered) => log.fates.push([serial, delivered]),
  });
  const offer = () => {
    isFresh = true;
    port.requestPull(to);
  };
  return { ...log, offer };
}

describe.each(MEDIA)('over %s', (medium) => {
  test('state arrives at most once, costs at most 8 bytes, and has its fate told once', async () => {
    const { network, a, b } = await connectedPair({ medium, loss: 0.2, duplicate: 0.2, jitterMs: 40 });
    const errors = [record(a, 'error'), record(b, 'error')];
    const [ours, theirs] = [statePort(a, 'b', 100), statePort(b, 'a', 100)];
    const sizes = new Set<number>();
    for (const peer of [a, b]) peer.setOccasionalPing(false);
    await network.advance(5000);
    network.intercept((data) => {
      sizes.add(data.length);
      return data;
    });
    for (const _ of range(500)) {
      ours.offer();
      theirs.offer();
      await network.advance(16);
    }
    await network.advance(3000);
    expect(Math.max(...sizes)).toBeLessThanOrEqual(108);
    expect(new Set(theirs.got).size).toBe(theirs.got.length);
    expect(ours.fates.map(([serial]) => serial).sort((x, y) => x - y)).toEqual(ours.sent);
    const confirmed = ours.fates.filter(([, delivered]) => delivered).map(([serial]) => serial);
    expect(theirs.got).toEqual(expect.arrayContaining(confirmed));
    expect(confirmed.length).toBeGreaterThan(0.85 * theirs.got.length);
    expect(errors).toEqual([[], []]);
  });

  test('state on a congested link is pulled late rather than queued', async () => {
    const { network, a, b } = await connectedPair({ medium, bytesPerSecond: 30_000 });
    const agesMs: number[] = [];
    const port = a.$openPort(0, { onMessage() {}, pull: (_, maxBytes) => numbered(network.clock.now(), maxBytes) });
    b.$openPort(0, { onMessage() {}, onState: (_, data) => agesMs.push(network.clock.now() - numberOf(data)) > 0 });
    port.requestPull('b');
    await network.advance(20_000);
    expect(agesMs.length).toBeGreaterThan(450);
    expect(Math.max(...agesMs.slice(100))).toBeLessThan(300);
  });
});

test('one-way state costs 4 bytes, and is acknowledged in 4 within 10 ms of arriving', async () => {
  const { network, a, b } = await connectedPair();
  const [ours] = [statePort(a, 'b', 100), statePort(b, 'a', 0)];
  await network.advance(1500);
  const before = [network.bytesSent('a'), network.bytesSent('b')];
  ours.offer();
  await network.advance(110.1);
  expect(ours.fates).toEqual([[ours.sent[0], true]]);
  expect([network.bytesSent('a') - before[0], network.bytesSent('b') - before[1]]).toEqual([104, 4]);
});

test('an idle connection costs each end under 16 bytes a second', async () => {
  const { network, a } = await connectedPair();
  await network.advance(2000);
  const before = network.bytesSent('a');
  await network.advance(60_000);
  expect(network.bytesSent('a') - before).toBeLessThan(16 * 60);
  expect(a.isConnected('b')).toBe(true);
});

test('state that is refused, or has no port, is reported lost, and the connection lives on', async () => {
  const { network, a, b } = await connectedPair();
  const ours = statePort(a, 'b', 10);
  for (const step of range(300)) {
    if (step === 20) statePort(b, 'a', 0, () => false);
    ours.offer();
    await network.advance(50);
  }
  await network.advance(2000);
  expect(ours.fates).toEqual(ours.sent.map((serial) => [serial, false]));
  expect(a.isConnected('b')).toBe(true);
});

test("a port's messages reach that port alone, on channels apart from the user's", async () => {
  const { network, a, b } = await connectedPair();
  const got: number[] = [];
  const [packets, port] = [record(b, 'packet'), a.$openPort(16, { onMessage() {} })];
  const remote = b.$openPort(16, { onMessage: (_, data) => got.push(data.length) });
  network.intercept(() => undefined);
  a.send(numbered(1), { to: 'b', priority: 'low' });
  await network.advance(1);
  network.intercept();
  expect([port.send('b', new Uint8Array(0)), port.send('b', numbered(1)), port.send('c', numbered(1))]).toEqual([
    true,
    true,
    false,
  ]);
  expect(a.getQueuedBytes('b')).toBe(8);
  await network.advance(51);
  expect([got, packets]).toEqual([[0, 8], []]);
  remote.close();
  port.send('b', numbered(2));
  await network.advance(500);
  expect([got.length, packets.length]).toEqual([2, 1]);
  expect(() => a.$openPort(16, { onMessage() {} })).toThrow(withCode('invalid-argument'));
});

test.each(['throws', 'drops'])('a handler that %s disconnects the sender, and both are told why', async (how) => {
  const { network, a, b } = await connectedPair();
  const ends = [record(a, 'disconnect'), record(b, 'disconnect')];
  let calls = 0;
  const remote = b.$openPort(1, {
    onMessage(from) {
      calls++;
      if (how === 'throws') throw new Error('Nonsense');
      remote.drop(from, 'Nonsense');
    },
  });
  const port = a.$openPort(1, { onMessage() {} });
  port.send('b', numbered(1));
  port.send('b', numbered(2));
  await network.advance(500);
  expect(ends.flat()).toEqual(['b', 'a'].map((id) => ({ id, reason: 'protocol-error', message: 'Nonsense' })));
  expect(calls).toBe(1);
});

test('closing a port again leaves its next holder alone', async () => {
  const { network, a, b } = await connectedPair();
  const got: number[] = [];
  const first = b.$openPort(3, { onMessage() {} });
  first.close();
  b.$openPort(3, { onMessage: (_, data) => got.push(numberOf(data)) });
  first.close();
  a.$openPort(3, { onMessage() {} }).send('b', numbered(1));
  await network.advance(100);
  expect(got).toEqual([1]);
});
