import { expect, test } from 'vitest';
import { addPeer, connectedPair, numbered, numberOf, range, record, twoPeers, withCode } from '../testing/harness.ts';

test('simulated latency applies to live and later connections, one way or both, until it is lifted', async () => {
  const { network, a } = await connectedPair();
  a.applyNetworkSimulator({ latencyMs: 40 });
  await addPeer(network, 'c');
  await network.run(a.connect('c'));
  await network.advance(30_000);
  expect([a.isNetworkSimulatorActive(), a.getLastPing('b'), a.getLastPing('c')]).toEqual([true, 140, 140]);
  a.applyNetworkSimulator({ ...a.getNetworkSimulator(), bothWays: true });
  await network.advance(6000);
  expect(a.getLastPing('b')).toBe(180);
  a.applyNetworkSimulator();
  await network.advance(6000);
  expect([a.isNetworkSimulatorActive(), a.getLastPing('b')]).toEqual([false, 100]);
});

test('simulated loss shows in the statistics, and breaks no guarantee when changed in mid-flight', async () => {
  const { network, a, b } = await connectedPair();
  const packets = record(b, 'packet');
  a.applyNetworkSimulator({ latencyMs: 30, jitterMs: 30, loss: 0.25, duplicate: 0.2 });
  for (const number of range(500)) {
    a.send(numbered(number, number % 10 ? 10 : 4000), { to: 'b' });
    await network.advance(16);
  }
  expect(a.getStatistics('b')?.loss).toBeCloseTo(0.25, 0.6);
  expect(b.getStatistics('a')?.datagramsIgnored).toBeGreaterThan(40);
  a.applyNetworkSimulator();
  await network.advance(2000);
  expect(packets.map(({ data }) => numberOf(data))).toEqual(range(500));
});

test('a simulated bandwidth limit holds the sender back, and shows in the statistics', async () => {
  const { network, a, b } = await connectedPair();
  a.applyNetworkSimulator({ bytesPerSecond: 20_000 });
  a.send(numbered(1, 200_000), { to: 'b', priority: 'low' });
  await network.advance(5000);
  const [ours, theirs] = [a.getStatistics('b'), b.getStatistics('a')];
  expect(Math.abs(Number(ours?.bytesSentPerSecond) - 20_000)).toBeLessThan(1500);
  expect(Math.abs(Number(theirs?.bytesReceivedPerSecond) - 20_000)).toBeLessThan(1500);
  expect(ours).toMatchObject({ messagesSent: 1, messagesSplit: 1, messageBytesSent: 200_000, path: 'direct' });
  expect(ours?.queuedBytesByPriority).toEqual({ immediate: 0, high: 0, medium: 0, low: ours?.queuedBytes });
  expect(ours?.queuedBytes).toBeGreaterThan(95_000);
  await network.advance(6000);
  expect(b.getStatistics('a')).toMatchObject({ messagesReceived: 1, messageBytesReceived: 200_000 });
});

test('the byte counts are what the network carried', async () => {
  const { network, a } = await connectedPair({ loss: 0.1 });
  await network.advance(1000);
  const gap = () => network.bytesSent('a') - Number(a.getStatistics('b')?.bytesSent);
  const handshakeBytes = gap();
  for (const number of range(50)) a.send(numbered(number, 100 * number + 4), { to: 'b' });
  await network.advance(3000);
  expect([gap(), a.getStatistics('c')]).toEqual([handshakeBytes, undefined]);
});

test('no datagram is larger than the MTU', async () => {
  const { network, a, b } = await twoPeers({ medium: 'udp', loss: 0.1 });
  let largest = 0;
  network.intercept((data) => {
    largest = Math.max(largest, data.length);
    return data;
  });
  a.setMtuSize(512);
  await network.run(a.connect('b'));
  a.send(numbered(1, 50_000), { to: 'b' });
  await network.run(a.closeConnection('b', { message: 'x'.repeat(999) }));
  expect([largest <= 512, b.receive()?.data.length, a.getMtuSize()]).toEqual([true, 50_000, 512]);
  await network.run(b.connect('a'));
  expect([a.getMtuSize('b'), b.getMtuSize('a')]).toEqual([512, 1120]);
});

test('bad settings throw', async () => {
  const { a } = await twoPeers();
  for (const call of [
    () => a.setMtuSize(511),
    () => a.setMtuSize(65_508),
    () => a.setTimeoutTime(99),
    () => a.setMaximumIncomingConnections(-1),
    () => a.applyNetworkSimulator({ loss: 5 }),
    () => a.applyNetworkSimulator({ latency: 5 } as never),
  ]) {
    expect(call).toThrow(withCode('invalid-argument'));
  }
});

test('large messages that are still delayed when the conditions are lifted go first, and once', async () => {
  const { network, a, b } = await connectedPair();
  const packets = record(b, 'packet');
  const errors = record(a, 'error');
  const send = (number: number) => a.send(numbered(number, 5000), { to: 'b', reliability: 'reliable' });
  a.applyNetworkSimulator({ latencyMs: 500 });
  send(1);
  await network.advance(10);
  a.applyNetworkSimulator();
  send(2);
  await network.advance(1000);
  expect([packets.map(({ data }) => numberOf(data)), errors]).toEqual([[1, 2], []]);
  expect(a.getStatistics('b')?.bytesSent).toBeLessThan(11_000);
});

test("a link's Buffers reach the user as plain arrays", async () => {
  const { network, a, b } = await connectedPair();
  const packets = record(b, 'packet');
  network.intercept((data) => Buffer.from(data));
  a.send(numbered(1), { to: 'b' });
  await network.advance(100);
  expect(packets.map(({ data }) => data.constructor)).toEqual([Uint8Array]);
});
