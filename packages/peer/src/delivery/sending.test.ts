import { BitStream, u16 } from '@rallynet/bitstream';
import type { Pipe } from '@rallynet/transport';
import { describe, expect, test, vi } from 'vitest';
import type { SendOptions } from '../index.ts';
import {
  addPeer,
  connectedPair,
  MEDIA,
  numbered,
  numberOf,
  range,
  record,
  twoPeers,
  withCode,
} from '../testing/harness.ts';
import { HISTORY_DATAGRAMS } from '../wire/datagram.ts';
import { PRIORITIES } from './modes.ts';

const KIB = 1024;
const MIB = KIB * KIB;

describe.each(MEDIA)('over %s', (medium) => {
  test('priorities share a busy link 8:4:2:1', async () => {
    const { network, a, b } = await connectedPair({ medium, latencyMs: 5, bytesPerSecond: 100_000 });
    const packets = record(b, 'packet');
    PRIORITIES.forEach((priority, rank) => {
      for (const _ of range(2000)) a.send(numbered(rank, 300), { to: 'b', priority, reliability: 'reliable' });
    });
    await network.runUntil(() => packets.length >= 3000);
    const counts = range(4).map((rank) => packets.filter(({ data }) => numberOf(data) === rank).length);
    [1600, 800, 400, 200].forEach((share, rank) => {
      expect(Math.abs(counts[rank] / share - 1)).toBeLessThan(0.1);
    });
  });

  test('messages of every size around the datagram and fragment bounds arrive', async () => {
    const { network, a, b } = await connectedPair({ medium });
    const packets = record(b, 'packet');
    const sizes = [127, 128, 1150, 2280, 16_365].flatMap((middle) => range(40).map((step) => middle - 20 + step));
    for (const size of sizes) a.send(numbered(size, size), { to: 'b' });
    await network.runUntil(() => packets.length === sizes.length);
    expect(packets.map(({ data }) => [numberOf(data), data.length])).toEqual(sizes.map((size) => [size, size]));
  });

  test('each receipt comes once, and "delivered" is never false hope', async () => {
    const { network, a, b } = await connectedPair({ medium, loss: 0.25, duplicate: 0.1, jitterMs: 20 });
    const [packets, receipts] = [record(b, 'packet'), record(a, 'receipt')];
    const serials: number[] = [];
    for (const number of range(300)) {
      const reliability = number % 2 ? 'reliable' : 'unreliable';
      serials.push(a.send(numbered(number, number % 5 ? 20 : 3000), { to: 'b', reliability, receipt: true }));
      await network.advance(20);
    }
    await network.advance(5000);
    const arrived = new Set(packets.map(({ data }) => numberOf(data)));
    expect(receipts.map(({ serial }) => serial).sort((x, y) => x - y)).toEqual(serials);
    for (const { serial, delivered } of receipts) {
      const number = serials.indexOf(serial);
      expect(delivered ? arrived.has(number) : number % 2 === 0).toBe(true);
    }
    expect(receipts.filter(({ delivered }) => !delivered).length).toBeGreaterThan(20);
  });

  test('a full queue refuses, loses nothing that it took, and says when it has room', async () => {
    const { network, a, b } = await connectedPair({ medium, bytesPerSecond: 1e6 }, { maxMessageBytes: 64 * KIB });
    const [packets, drains] = [record(b, 'packet'), record(a, 'drain')];
    let taken = 0;
    while (a.send(numbered(taken, 896), { to: 'b' })) taken++;
    expect(taken).toBe((2 * MIB) / (896 + 128));
    expect(a.getQueuedBytes('b')).toBe(taken * 896);
    await network.runUntil(() => drains.length > 0);
    expect(a.send(numbered(taken), { to: 'b' })).toBeGreaterThan(0);
    await network.advance(5000);
    expect(packets.map(({ data }) => numberOf(data))).toEqual(range(taken + 1));
    expect(drains).toEqual([{ id: 'b' }]);
  });

  test('urgent messages behind a slow one on their channel never overfill the receiver', async () => {
    const { network, a, b } = await connectedPair({ medium, bytesPerSecond: 2e6 }, { maxMessageBytes: MIB });
    const packets = record(b, 'packet');
    a.send(numbered(0, MIB), { to: 'b', priority: 'low' });
    for (let number = 1; number < 6000; number++) {
      while (!a.send(numbered(number, 1000), { to: 'b', priority: 'immediate' })) {
        await network.advance(50);
        expect(b.getStatistics('a')?.heldBytes).toBeLessThan(2.5 * MIB);
      }
    }
    await network.runUntil(() => packets.length === 6000);
  });

  test('progress is told at the interval, with the start of the packet', async () => {
    const { network, a, b } = await connectedPair({ medium });
    const [packets, progress] = [record(b, 'packet'), record(b, 'progress')];
    a.send(numbered(6, 100_000), { to: 'b' });
    await network.runUntil(() => packets.length === 1);
    expect(progress).toEqual([]);
    b.setSplitMessageProgressInterval(4);
    a.send(numbered(7, 300_000), { to: 'b' });
    a.send(numbered(7, 300_000), { to: 'b', timestamp: 5 });
    await network.runUntil(() => packets.length === 3);
    expect(progress.slice(0, 3).map(({ fragments }) => fragments)).toEqual([4, 8, 12]);
    expect(new Set(progress.map(({ totalBytes }) => totalBytes))).toEqual(new Set([300_000, 300_009]));
    for (const { from, head, receivedBytes } of progress) {
      expect([from, numberOf(head), receivedBytes < 300_009]).toEqual(['a', 7, true]);
    }
  });
});

test('unreliable messages that wait past their timeout are discarded, unless it is 0', async () => {
  for (const timeoutMs of [200, 0]) {
    const { network, a, b } = await connectedPair({ bytesPerSecond: 10_000 });
    const [packets, receipts] = [record(b, 'packet'), record(a, 'receipt')];
    a.setUnreliableTimeout(timeoutMs);
    for (const number of range(30))
      a.send(numbered(number, 1000), { to: 'b', reliability: 'unreliable', receipt: true });
    await network.advance(5000);
    expect(packets.length).toBe(timeoutMs ? 4 : 30);
    expect(a.getStatistics('b')).toMatchObject({ messagesExpired: 30 - packets.length, queuedBytes: 0 });
    expect(receipts.length).toBe(30);
  }
});

test.each([
  ['6 bytes each', 6, (number) => [32, number % 2]],
  ['2 bytes each in a run on one channel', 2, (number) => [31 + 2 * (number % 2), 0]],
  ['1 byte each if their lengths match too', 1, () => [32, 0]],
])('small messages sent together share datagrams, at %s', async (_, headerBytes, shapeOf) => {
  const { network, a, b } = await connectedPair({ latencyMs: 0 });
  const packets = record(b, 'packet');
  const before = network.bytesSent('a');
  for (const number of range(300)) {
    const [length, channel] = shapeOf(number);
    a.send(numbered(number, length), { to: 'b', channel });
  }
  await network.advance(1);
  const datagrams = a.getStatistics('b')?.datagramsSent;
  const datagramOverheadBytes = 3 + 6 - headerBytes;
  const messagesThatFit = Math.floor((a.getMtuSize('b') - datagramOverheadBytes) / (32 + headerBytes));
  expect(datagrams).toBe(Math.ceil(300 / messagesThatFit));
  expect(network.bytesSent('a') - before).toBe(300 * (32 + headerBytes) + datagrams * datagramOverheadBytes);
  expect(packets.map(({ data }) => numberOf(data))).toEqual(range(300));
});

test('a backlog of small messages takes the ordered pipe, and another channel passes it', async () => {
  const { network, a, b } = await connectedPair({ bytesPerSecond: 100_000 });
  const packets = record(b, 'packet');
  let fullDatagrams = 0;
  network.intercept((data) => {
    if (data.length > 1000) fullDatagrams++;
    return data;
  });
  for (const number of range(10_000)) a.send(numbered(number, 32), { to: 'b' });
  await network.advance(1000);
  a.send(numbered(10_000), { to: 'b', channel: 1 });
  await network.runUntil(() => packets.some(({ data }) => data.length === 8), { timeoutMs: 100 });
  expect(packets.length).toBeLessThan(4000);
  await network.runUntil(() => packets.length > 10_000);
  expect(packets.map(({ data }) => numberOf(data)).filter((number) => number < 10_000)).toEqual(range(10_000));
  // Only the first 16 KiB.
  expect(fullDatagrams).toBe(16);
});

test('a broadcast reaches everyone but the exception', async () => {
  const { network, a, b } = await connectedPair();
  const c = await addPeer(network, 'c');
  await network.run(a.connect('c'));
  const receipts = record(a, 'receipt');
  const serial = a.send(numbered(1), { broadcast: true, receipt: true });
  a.send(numbered(2), { broadcast: true, except: 'b' });
  await network.advance(200);
  expect([b.receive(), b.receive()]).toEqual([{ from: 'a', data: numbered(1) }, undefined]);
  expect([c.receive()?.data, c.receive()?.data]).toEqual([numbered(1), numbered(2)]);
  expect(receipts).toEqual(['b', 'c'].map((to) => ({ to, serial, delivered: true })));
});

test('data is copied, and may be a BitStream or a Buffer', async () => {
  const { network, a, b } = await connectedPair();
  const stream = new BitStream();
  const buffer = Buffer.from([1, 2]);
  stream.write(u16, 0x0707);
  a.send(stream, { to: 'b' });
  a.send(buffer, { to: 'b' });
  stream.reset();
  stream.write(u16, 0);
  buffer.fill(0);
  await network.advance(100);
  expect([b.receive()?.data, b.receive()?.data]).toEqual([Uint8Array.of(7, 7), Uint8Array.of(1, 2)]);
});

test('packets can be polled and pushed back, and a peer can send to itself', async () => {
  const { network, a } = await connectedPair();
  a.send(numbered(1), { to: 'a' });
  await network.advance(0);
  a.pushBackPacket({ from: 'x', data: numbered(2) });
  a.pushBackPacket({ from: 'x', data: numbered(0) }, true);
  expect(range(4).map(() => a.receive()?.data)).toEqual([numbered(0), numbered(1), numbered(2), undefined]);
});

test('a sender whose packets are never read is dropped just past the limit', async () => {
  const { network, a, b } = await connectedPair({}, { maxMessageBytes: 64 * KIB });
  const ends = record(a, 'disconnect');
  for (const number of range(2048)) a.send(numbered(number, 896), { to: 'b' });
  await network.advance(2000);
  expect(ends).toEqual([]);
  a.send(numbered(0), { to: 'b' });
  await network.advance(500);
  expect(ends).toMatchObject([{ reason: 'overflow' }]);
  expect(range(2049).filter(() => b.receive()).length).toBe(2048);
});

test('unread packets from all senders together are capped at 8 times the limit for one', async () => {
  const { network, a, b } = await connectedPair({}, { maxMessageBytes: 64 * KIB });
  const ends = record(b, 'disconnect');
  const data = new Uint8Array(2 * MIB - 128);
  for (const index of range(8)) b.pushBackPacket({ from: `sender ${index}`, data });
  for (const number of range(2)) a.send(numbered(number), { to: 'b' });
  await network.advance(200);
  expect(ends).toMatchObject([{ id: 'a', reason: 'overflow' }]);
  expect(
    range(10)
      .map(() => b.receive()?.from)
      .slice(8),
  ).toEqual(['a', undefined]);
});

test("the largest message is the lower of the two ends' limits, and less when unreliable", async () => {
  const { network, a } = await connectedPair();
  const small = await addPeer(network, 'small', { maxMessageBytes: 100 * KIB });
  const packets = record(small, 'packet');
  await network.run(a.connect('small'));
  for (const [size, reliability] of [[100 * KIB, 'reliable'] as const, [64 * KIB, 'unreliable'] as const]) {
    expect(() => a.send(new Uint8Array(size + 1), { broadcast: true, reliability })).toThrow(withCode('too-large'));
    expect(a.getQueuedBytes('b')).toBe(0);
    a.send(numbered(1, size), { to: 'small', reliability, timestamp: 0 });
  }
  await network.advance(1000);
  expect(packets.map(({ data }) => data.length).sort()).toEqual([100 * KIB, 64 * KIB]);
  expect(() => a.send(new Uint8Array(16 * MIB + 1), { to: 'b' })).toThrow(withCode('too-large'));
  expect(a.send(new Uint8Array(16 * MIB), { to: 'b' })).toBeGreaterThan(0);
});

test('empty messages and strangers are refused, and mistakes throw', async () => {
  const { a } = await connectedPair();
  expect(a.send(new Uint8Array(0), { to: 'b' })).toBe(0);
  expect(a.send(numbered(1), { to: 'nobody' })).toBe(0);
  const mistakes = [
    { channel: 32 },
    { channel: 0.5 },
    { priority: 'top' },
    { reliability: 'sure' },
    { timestamp: NaN },
  ];
  for (const options of [undefined, {}, { to: 'b', broadcast: true }, ...mistakes.map((m) => ({ to: 'b', ...m }))]) {
    expect(() => a.send(numbered(1), options as SendOptions)).toThrow(withCode('invalid-argument'));
  }
  for (const data of ['text', [1], new Float32Array(1), null]) {
    expect(() => a.send(data as never, { to: 'b' })).toThrow(withCode('invalid-argument'));
  }
});

test('large messages share chunks of the ordered pipe, and their acknowledgements', async () => {
  const { network, a, b } = await connectedPair({ latencyMs: 1, bytesPerSecond: 20e6 });
  const packets = record(b, 'packet');
  let sends = 0;
  a.attachPlugin({ onDatagram: () => sends++ });
  for (const number of range(1000)) a.send(numbered(number, 16 * KIB), { to: 'b' });
  await network.runUntil(() => packets.length === 1000);
  expect(packets.map(({ data }) => numberOf(data))).toEqual(range(1000));
  expect(sends).toBeLessThan(1500);
});

describe.each(MEDIA)('split unreliable messages over %s with no loss', (medium) => {
  test('all arrive when every channel sends one at once', async () => {
    const { network, a, b } = await connectedPair({ medium });
    const packets = record(b, 'packet');
    for (const channel of range(32)) {
      a.send(numbered(channel, 3000), { to: 'b', reliability: 'unreliable-sequenced', channel });
    }
    await network.advance(3000);
    expect(packets.map(({ data }) => numberOf(data)).sort((x, y) => x - y)).toEqual(range(32));
  });

  test('have arrived if their receipt says so, however they are reordered', async () => {
    const { network, a, b } = await connectedPair({ medium, jitterMs: 10 });
    const [packets, receipts] = [record(b, 'packet'), record(a, 'receipt')];
    for (const burst of range(10)) {
      for (const index of range(30)) {
        a.send(numbered(30 * burst + index, 2000), { to: 'b', reliability: 'unreliable', receipt: true });
      }
      await network.advance(100);
    }
    await network.advance(3000);
    const confirmed = receipts.filter(({ delivered }) => delivered).length;
    expect(confirmed).toBeGreaterThan(200);
    expect(packets.length).toBeGreaterThanOrEqual(confirmed);
  });
});

test('what the ordered pipe loses without a word is sent again after 10 s, though the connection is idle', async () => {
  const { network, a, b } = await twoPeers();
  const link = await network.run(a.transport.dial('b', 1000));
  vi.spyOn(a.transport, 'dial').mockResolvedValue(link);
  await network.run(a.connect('b'));
  const packets = record(b, 'packet');
  const send = vi.spyOn(link.ordered as Pipe, 'send').mockImplementation(() => {});
  a.send(numbered(1, 5000), { to: 'b' });
  await network.advance(100);
  send.mockRestore();
  await network.advance(9800);
  expect(packets).toEqual([]);
  await network.advance(3000);
  expect(packets.map(({ data }) => numberOf(data))).toEqual([1]);
});

test('a lost message gets its receipt though more pings follow it than the history holds', async () => {
  const { network, a } = await connectedPair({ latencyMs: 1000, medium: 'udp' });
  const receipts = record(a, 'receipt');
  network.partition(['a']);
  const serial = a.send(numbered(1), { to: 'b', reliability: 'unreliable', receipt: true });
  for (const _ of range(HISTORY_DATAGRAMS + 1)) {
    a.ping('b');
    await network.advance(0.1);
  }
  network.heal();
  await network.advance(6000);
  expect(receipts).toEqual([{ to: 'b', serial, delivered: false }]);
});
