import { describe, expect, test } from 'vitest';
import { Peer } from '../index.ts';
import { addPeer, connectedPair, MEDIA, numbered, numberOf, outcomeOf, range, record } from '../testing/harness.ts';
import { MAX_NOTICE_BYTES } from './close-notice.ts';
import { MAX_EXTRA_CLOSING } from './switchboard.ts';

const ENDINGS: [string, (peer: Peer) => unknown, string, string, string][] = [
  ['closeConnection', (peer) => peer.closeConnection('b', { message: 'Bye ✌' }), 'closed', 'remote-closed', 'Bye ✌'],
  ['disconnect', (peer) => peer.disconnect({ message: 'Bedtime' }), 'closed', 'remote-shutdown', 'Bedtime'],
  ['kick', (peer) => peer.kick('b', 'Cheat'), 'kicked', 'kicked', 'Cheat'],
  ['a ban', (peer) => peer.addToBanList('*'), 'banned', 'banned', ''],
  ['a close without notice', (peer) => peer.closeConnection('b', { notify: false }), 'closed', 'link-closed', ''],
];

describe.each(MEDIA)('over %s', (medium) => {
  test.each(ENDINGS)('%s gives each end its reason, through loss', async (_, end, ours, theirs, message) => {
    for (const seed of range(8)) {
      const { network, a, b } = await connectedPair({ medium, seed, loss: 0.3, duplicate: 0.1 });
      const ends = [record(a, 'disconnect'), record(b, 'disconnect')];
      end(a);
      expect([ends[0], a.isConnected('b')]).toEqual([[{ id: 'b', reason: ours, message }], false]);
      await network.advance(5000);
      expect([ends[0].length, ends[1]]).toEqual([1, [{ id: 'a', reason: theirs, message }]]);
    }
  });

  test('both ends can close at once, with data queued', async () => {
    const { network, a, b } = await connectedPair({ medium, loss: 0.1 });
    a.send(numbered(1, 100_000), { to: 'b' });
    b.send(numbered(1, 100_000), { to: 'a' });
    await network.run(Promise.all([a.disconnect(), b.disconnect()]), { timeoutMs: 5000 });
    expect([a.isActive(), b.isActive()]).toEqual([false, false]);
  });

  test('connecting again at once loses nothing of the old connection', async () => {
    const { network, a, b } = await connectedPair({ medium, bytesPerSecond: 100_000 });
    const packets = record(b, 'packet');
    a.send(numbered(1, 100_000), { to: 'b' });
    a.closeConnection('b');
    await network.run(a.connect('b'));
    a.send(numbered(2), { to: 'b' });
    await network.advance(200);
    expect(packets.map(({ data }) => numberOf(data))).toEqual([1, 2]);
  });
});

test('a disconnect with no time sends what it can before it returns', async () => {
  const { network, a, b } = await connectedPair();
  const ends = record(b, 'disconnect');
  a.send(numbered(1), { to: 'b' });
  a.disconnect({ timeoutMs: 0, message: 'é'.repeat(1000) });
  network.crash('a');
  await network.advance(60);
  expect(b.receive()?.data).toEqual(numbered(1));
  expect(ends).toEqual([{ id: 'a', reason: 'remote-shutdown', message: 'é'.repeat(MAX_NOTICE_BYTES / 2) }]);
});

describe.each([
  ['disconnect', (peer: Peer) => peer.disconnect({ timeoutMs: 0, message: 'Bye' }), 'remote-shutdown'],
  ['closeConnection', (peer: Peer) => peer.closeConnection('b', { timeoutMs: 0, message: 'Bye' }), 'remote-closed'],
])('%s with no time sends its notice', (_, end, reason) => {
  test.each(['onDatagram', 'onReceipt'])('from %s, in the middle of a flush', async (hook) => {
    const { network, a, b } = await connectedPair();
    await network.advance(1000);
    const [ends, errors] = [record(b, 'disconnect'), record(a, 'error')];
    const endings: Promise<void>[] = [];
    a.attachPlugin({
      [hook]: () => {
        network.heal();
        endings.push(end(a));
      },
    });
    network.partition(['b']);
    a.send(numbered(1), { to: 'b', reliability: 'unreliable', receipt: true });
    // Too large to leave at once, so that the close cannot finish in order.
    a.send(numbered(2, 1_000_000), { to: 'b' });
    await network.runUntil(() => ends.length > 0);
    await network.run(Promise.all(endings));
    expect([ends, errors]).toEqual([[{ id: 'a', reason, message: 'Bye' }], []]);
  });
});

test('a message that leaves in the datagram of the notice is delivered', async () => {
  const { network, a, b } = await connectedPair({ medium: 'webrtc', bytesPerSecond: 10_000 });
  const [packets, ends] = [record(b, 'packet'), record(b, 'disconnect')];
  for (const number of range(3)) a.send(numbered(number, 1000), { to: 'b' });
  a.disconnect({ timeoutMs: 0 });
  await network.advance(1000);
  expect(packets.map(({ data }) => numberOf(data))).toEqual(range(3));
  expect(ends).toMatchObject([{ reason: 'remote-shutdown' }]);
});

test('a shutdown does not put off the timeout of an earlier close', async () => {
  const { network, a } = await connectedPair({ bytesPerSecond: 1000 });
  a.send(numbered(1, 100_000), { to: 'b' });
  const startMs = network.clock.now();
  await network.run(Promise.all([a.closeConnection('b', { timeoutMs: 1500 }), a.disconnect()]));
  expect(network.clock.now() - startMs).toBeCloseTo(1500);
});

test.each([
  ['closeConnection', (peer: Peer) => peer.closeConnection('b')],
  ['a close without notice', (peer: Peer) => peer.closeConnection('b', { notify: false })],
  ['kick', (peer: Peer) => peer.kick('b')],
])('%s waits for an earlier close to deliver', async (_, end) => {
  const { network, a, b } = await connectedPair({ bytesPerSecond: 20_000 });
  const packets = record(b, 'packet');
  a.send(numbered(1, 100_000), { to: 'b' });
  a.closeConnection('b');
  await network.run(end(a));
  expect(packets.map(({ data }) => numberOf(data))).toEqual([1]);
});

test('a close gives up at its timeout', async () => {
  const { network, a } = await connectedPair({ bytesPerSecond: 1000 });
  a.send(numbered(1, 100_000), { to: 'b' });
  const startMs = network.clock.now();
  await network.run(a.closeConnection('b', { timeoutMs: 1500 }));
  expect(network.clock.now() - startMs).toBe(1500);
});

test('connections that are still closing are capped', async () => {
  const { network } = await connectedPair({ latencyMs: 1 });
  const hub = await addPeer(network, 'hub', { maxConnections: 1 });
  let ended = 0;
  for (const number of range(MAX_EXTRA_CLOSING + 2)) {
    expect(ended).toBe(0);
    await network.run((await addPeer(network, `guest${number}`)).connect('hub'));
    network.crash(`guest${number}`);
    hub.closeConnection(`guest${number}`).then(() => ended++);
  }
  await network.advance(0);
  expect(ended).toBe(1);
});

test('a peer can be stopped and started again, and leaves no timer running', async () => {
  const { network, a } = await connectedPair();
  const restarted = Promise.all([a.disconnect(), a.disconnect(), a.initialize({ maxConnections: 1 })]);
  await network.run(restarted);
  await network.run(a.connect('b'));
  await network.run(a.disconnect());
  let timers = 0;
  const { setTimer } = a.clock;
  a.clock.setTimer = (...args) => {
    timers++;
    return setTimer.apply(a.clock, args);
  };
  await network.advance(20_000);
  expect([timers, a.send(numbered(1), { to: 'a' })]).toEqual([0, 0]);
});

test('a disconnect during initialize wins', async () => {
  const { network } = await connectedPair();
  const peer = new Peer(network.transport('c'));
  expect(await outcomeOf(network, Promise.all([peer.initialize({ maxConnections: 1 }), peer.disconnect()]))).toBe(
    'closed',
  );
  expect(peer.isActive()).toBe(false);
});

test('a silent remote times out on time, for one connection or for all', async () => {
  const { network, a } = await connectedPair();
  await addPeer(network, 'c');
  a.setTimeoutTime(3000);
  await network.run(a.connect('c'));
  a.setTimeoutTime(1000, 'b');
  await network.advance(20_000);
  const ends: unknown[] = [];
  const startMs = network.clock.now() - a.$getSilenceMs('c');
  a.on('disconnect', ({ id, reason }) => ends.push([id, reason, Math.round((network.clock.now() - startMs) / 1000)]));
  network.crash('b');
  network.crash('c');
  await network.advance(5000);
  expect(ends).toMatchObject([
    ['b', 'timeout', expect.any(Number)],
    ['c', 'timeout', 3],
  ]);
  expect(a.$getSilenceMs('b')).toBe(Infinity);
});

test('an idle connection survives 30% loss for ten minutes', async () => {
  const { network, a, b } = await connectedPair({ loss: 0.3 });
  await network.advance(600_000);
  expect([a.isConnected('b'), b.isConnected('a')]).toEqual([true, true]);
});

test('replays do not keep a dead connection open', async () => {
  const { network, a } = await connectedPair();
  const seen: Uint8Array[] = [];
  network.intercept((data, { from }) => (from === 'b' ? seen[seen.push(data) - 1] : data));
  await network.advance(3000);
  network.crash('b');
  for (const _ of range(11)) {
    for (const data of seen) network.inject('b', 'a', data);
    await network.advance(1000);
  }
  expect(a.isConnected('b')).toBe(false);
});

test('our own stall or leap of the clock times nobody out', async () => {
  const { network, a, b } = await connectedPair();
  b.setTimeoutTime(Infinity);
  network.stall('a', 60_000);
  await network.advance(61_000);
  network.jumpClock('a', 3_600_000);
  a.send(numbered(1), { to: 'b' });
  await network.advance(1000);
  expect([a.isConnected('b'), b.receive()?.data]).toEqual([true, numbered(1)]);
});

test('the link is asked to repair itself when the remote goes quiet, and not before', async () => {
  const { network, a, b } = await connectedPair();
  let repairs = 0;
  await network.run(a.closeConnection('b'));
  const { dial } = a.transport;
  a.transport.dial = async (...args) => Object.assign(await dial.apply(a.transport, args), { repair: () => repairs++ });
  await network.run(a.connect('b'));
  await network.advance(30_000);
  expect(repairs).toBe(0);
  network.partition(['b']);
  await network.advance(2200);
  expect(repairs).toBe(1);
  network.heal();
  await network.advance(30_000);
  expect([repairs, b.isConnected('a')]).toEqual([1, true]);
});
