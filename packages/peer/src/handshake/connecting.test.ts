import type { Link } from '@rallynet/transport';
import { describe, expect, test, vi } from 'vitest';
import { MAX_CALLERS, MAX_CALLERS_PER_ADDRESS } from '../connection/switchboard.ts';
import { PIPE_WINDOW_CHUNKS } from '../delivery/bulk-pipe.ts';
import { Peer, type Security } from '../index.ts';
import {
  addPeer,
  connectedPair,
  MEDIA,
  numbered,
  numberOf,
  outcomeOf,
  range,
  record,
  twoPeers,
  withCode,
} from '../testing/harness.ts';
import { WINDOW_DATAGRAMS } from '../wire/datagram.ts';
import { ACCEPT, CHALLENGE, HELLO, REFUSE, REQUEST } from './messages.ts';

test('both ends are told, and know the ping and each other', async () => {
  const { network, a, b } = await twoPeers();
  const events = [record(a, 'connect'), record(b, 'connect')];
  expect(await network.run(a.connect('b'))).toBe('b');
  expect(network.clock.now()).toBe(200);
  expect(events.flat()).toEqual([
    { id: 'b', incoming: false },
    { id: 'a', incoming: true },
  ]);
  expect([a.getAveragePing('b'), b.getAveragePing('a')]).toEqual([100, 100]);
  expect([a.getInternalId(), a.getExternalId('b'), a.getNetworkAddress('b')]).toEqual(['a', 'a', 'b']);
  expect([a.getNumberOfAddresses(), a.getLocalIp(0), a.getLocalIp(1)]).toEqual([1, 'a', undefined]);
  expect(await a.connect('b')).toBe('b');
});

describe.each(MEDIA)('over a lossy %s link', (medium) => {
  const lossy = { medium, loss: 0.3, duplicate: 0.1, jitterMs: 40 };

  test('two peers that call each other get one connection, whatever the timing', async () => {
    for (const seed of range(60)) {
      const { network, a, b } = await twoPeers({ ...lossy, seed, loss: (seed % 3) * 0.15 }, { maxConnections: 1 });
      const events = [record(a, 'connect'), record(b, 'connect')];
      const ends = [record(a, 'disconnect'), record(b, 'disconnect')];
      const first = a.connect('b');
      await network.advance(seed % 2 ? 0 : seed * 4);
      expect(await network.run(Promise.all([first, b.connect('a')]))).toEqual(['b', 'a']);
      a.send(numbered(1), { to: 'b' });
      b.send(numbered(2), { to: 'a' });
      await network.advance(4000);
      expect(
        events
          .flat()
          .map(({ incoming }) => incoming)
          .sort(),
      ).toEqual([false, true]);
      expect([ends.flat(), b.receive()?.data, a.receive()?.data]).toEqual([[], numbered(1), numbered(2)]);
    }
  });

  test('what is sent the instant a connection opens arrives', async () => {
    for (const seed of range(20)) {
      const { network, a, b } = await twoPeers({ ...lossy, seed });
      const got: number[] = [];
      b.on('connect', ({ id }) => [8, 5000].map((size) => b.send(numbered(size, size), { to: id })));
      a.connect('b').then(() => a.on('packet', ({ data }) => got.push(numberOf(data))));
      await network.runUntil(() => got.length === 2, { timeoutMs: 8000 });
      expect(got).toEqual([8, 5000]);
    }
  });

  test('each refusal reaches the caller with its own code', async () => {
    const { network, a, b } = await twoPeers(lossy);
    const failures: string[] = [];
    a.attachPlugin({ onFailedConnectionAttempt: (address) => failures.push(address) });
    expect(await outcomeOf(network, a.connect('nobody'))).toBe('no-answer');
    b.setIncomingPassword('sesame');
    b.setMaximumIncomingConnections(0);
    b.addToBanList('a');
    expect(await outcomeOf(network, a.connect('b'))).toBe('banned');
    b.clearBanList();
    expect(await outcomeOf(network, a.connect('b'))).toBe('full');
    b.setMaximumIncomingConnections(1);
    expect(await outcomeOf(network, a.connect('b'))).toBe('wrong-password');
    expect(await outcomeOf(network, a.connect('b', { password: 'Sesame' }))).toBe('wrong-password');
    expect(await outcomeOf(network, a.connect('b', { password: 'sesame' }))).toBe('resolved');
    expect(failures).toEqual(['nobody', 'b', 'b', 'b', 'b']);
  });
});

test('crossed calls connect when only one of them is allowed', async () => {
  for (const seed of range(8)) {
    const { network, a, b } = await twoPeers({ seed });
    a.setMaximumIncomingConnections(0);
    const calls = Promise.allSettled([a.connect('b'), b.connect('a')]);
    expect((await network.run(calls))[0]).toEqual({ status: 'fulfilled', value: 'b' });
    expect(b.getConnectionList()).toEqual(['a']);
  }
});

test.each(['a', 'b'])('another protocol version at %s is refused', async (odd) => {
  const { network, a } = await twoPeers();
  network.intercept((data, { from }) => (from === odd ? data.map((byte, at) => (at === 1 ? 9 : byte)) : data));
  expect(await outcomeOf(network, a.connect('b'))).toBe('protocol-version');
});

test('a password never crosses the wire, and a recorded proof is no good again', async () => {
  const { network, a, b } = await twoPeers();
  const password = new TextEncoder().encode('correct horse');
  const seen: Uint8Array[] = [];
  b.setIncomingPassword(password);
  expect(b.getIncomingPassword()).toEqual(password);
  network.intercept((data) => seen[seen.push(data) - 1]);
  await network.run(a.connect('b', { password: 'correct horse' }));
  expect(Buffer.concat(seen).includes('horse')).toBe(false);
  const request = seen.find((data) => data[0] === 0xe2);
  await network.run(a.closeConnection('b'));
  network.intercept((data) => (data[0] === 0xe2 ? request : data));
  expect(await outcomeOf(network, a.connect('b', { password }))).toBe('wrong-password');
});

test('a link gets one guess at the password', async () => {
  const { network, a, b } = await twoPeers();
  b.setIncomingPassword('sesame');
  let guesses = 0;
  // The first proof is spoilt, and the caller hears no refusal, so it repeats the right one.
  network.intercept((data) => {
    if (data[0] === REQUEST && guesses++ === 0) data[data.length - 1] ^= 1;
    return data[0] === REFUSE ? undefined : data;
  });
  expect(await outcomeOf(network, a.connect('b', { password: 'sesame', timeoutMs: 1000 }))).toBe('no-answer');
  expect(guesses).toBeGreaterThan(1);
});

test('an empty password is none, and one in bytes is copied', async () => {
  const { network, a, b } = await twoPeers();
  const password = Uint8Array.of(1, 2, 3);
  b.setIncomingPassword(new Uint8Array(0));
  a.setIncomingPassword(password);
  password.fill(0);
  await network.run(a.connect('b'));
  await network.run(a.closeConnection('b'));
  expect(await outcomeOf(network, b.connect('a', { password }))).toBe('wrong-password');
});

test('a caller that names a message limit below the lowest gets no connection', async () => {
  const { network, a, b } = await twoPeers();
  // The limit follows the type, the version and two times.
  network.intercept((data) => (data[0] === REQUEST ? data.fill(0, 18, 22) : data));
  expect(await outcomeOf(network, a.connect('b', { timeoutMs: 1000 }))).toBe('no-answer');
  expect(b.getConnectionList()).toEqual([]);
});

test('an acceptance that follows no challenge opens nothing', async () => {
  const { network, a } = await twoPeers();
  network.intercept((data) => (data[0] === CHALLENGE ? Uint8Array.of(ACCEPT, 1, ...new Uint8Array(24).fill(1)) : data));
  expect(await outcomeOf(network, a.connect('b', { timeoutMs: 1000 }))).toBe('no-answer');
});

test('a caller holds only so much of what comes before its acceptance', async () => {
  const { network, a } = await twoPeers();
  const connecting = a.connect('b');
  await network.advance(150);
  for (const _ of range(2000)) network.inject('b', 'a', new Uint8Array(1));
  await network.run(connecting);
  await network.advance(10);
  expect(a.getStatistics('b')?.datagramsIgnored).toBe(WINDOW_DATAGRAMS + PIPE_WINDOW_CHUNKS);
});

test('a caller that is refused closes its link', async () => {
  const { network, a, b } = await twoPeers();
  const dial = vi.spyOn(a.transport, 'dial');
  b.addToBanList('a');
  const outcome = a.connect('b');
  await network.runUntil(() => dial.mock.settledResults[0]?.type === 'fulfilled');
  const close = vi.spyOn(dial.mock.settledResults[0].value, 'close');
  expect(await outcomeOf(network, outcome)).toBe('banned');
  expect(close).toHaveBeenCalled();
});

test('a peer that restarts gets its place back when there is no other', async () => {
  const { network } = await connectedPair({}, { maxConnections: 1 });
  network.crash('a');
  const again = await addPeer(network, 'a');
  expect(await outcomeOf(network, again.connect('b'))).toBe('resolved');
});

test('the limits on all and on incoming connections hold, and indices are reused', async () => {
  const { network, a } = await twoPeers();
  const hub = await addPeer(network, 'hub', { maxConnections: 3 });
  const [c, d] = [await addPeer(network, 'c'), await addPeer(network, 'd')];
  expect([hub.getMaximumNumberOfPeers(), hub.getMaximumIncomingConnections()]).toEqual([3, 3]);
  hub.setMaximumIncomingConnections(2);
  const outcomes = await network.run(Promise.allSettled([a, c, d].map((peer) => peer.connect('hub'))));
  expect(outcomes).toMatchObject([{ value: 'hub' }, { value: 'hub' }, { reason: { code: 'full' } }]);
  await network.run(hub.connect('b'));
  await expect(hub.connect('d')).rejects.toEqual(withCode('too-many-connections'));
  hub.kick('c');
  expect(range(3).map((index) => hub.getPlayerIdFromIndex(index))).toEqual(['a', undefined, 'b']);
  await network.run(d.connect('hub'));
  expect(['a', 'b', 'c', 'd'].map((id) => hub.getIndexFromPlayerId(id))).toEqual([0, 2, -1, 1]);
  expect(hub.getConnectionList()).toEqual(['a', 'b', 'd']);
});

test('an attempt can be aborted at any point, and made again at once', async () => {
  for (const waitMs of [0, 60, 120, 170]) {
    const { network, a, b } = await twoPeers();
    const controller = new AbortController();
    const first = a.connect('b', { signal: controller.signal }).catch((error) => error.code);
    await network.advance(waitMs);
    controller.abort();
    await network.run(a.connect('b'));
    await network.advance(1000);
    expect([await first, a.getConnectionList(), b.getConnectionList()]).toEqual(['aborted', ['b'], ['a']]);
    await expect(a.connect('c', { signal: controller.signal })).rejects.toEqual(withCode('aborted'));
  }
});

test('a handshake that gets no answer ends at its timeout, and one cut short by disconnect says so', async () => {
  const { network, a } = await twoPeers({ loss: 1 });
  expect(await outcomeOf(network, a.connect('b', { timeoutMs: 700 }))).toBe('no-answer');
  expect(network.clock.now()).toBe(700);
  expect(await outcomeOf(network, Promise.all([a.connect('b'), a.disconnect()]))).toBe('closed');
});

test('a peer that restarts replaces its old connection', async () => {
  const { network, b } = await connectedPair();
  const ends = record(b, 'disconnect');
  network.crash('a');
  const again = await addPeer(network, 'a');
  await network.run(again.connect('b'));
  again.send(numbered(1), { to: 'b' });
  await network.advance(100);
  expect([ends, b.receive()?.data]).toEqual([[{ id: 'a', reason: 'replaced', message: '' }], numbered(1)]);
});

test('unfinished handshakes are capped, by address and in all, and time out', async () => {
  const { network, a } = await twoPeers();
  let closed = 0;
  const dial = async (name: string) => {
    const link = await network.transport(name).dial('b', 1000);
    link.listen({ onDatagram() {}, onOrdered() {}, onReady() {}, onPathChange() {}, onClose: () => closed++ });
    link.datagrams.send(Uint8Array.of(HELLO, 1));
  };
  const dialAll = async (names: string[]) => {
    await network.run(Promise.all(names.map(dial)));
    await network.advance(100);
    return closed;
  };
  expect(await dialAll(range(MAX_CALLERS_PER_ADDRESS).map(() => 'x'))).toBe(0);
  expect(await dialAll(['x'])).toBe(1);
  expect(await dialAll(range(MAX_CALLERS - MAX_CALLERS_PER_ADDRESS).map((n) => `x${n}`))).toBe(1);
  expect(await dialAll(['y'])).toBe(2);
  expect(await outcomeOf(network, a.connect('b'))).toBe('resolved');
  await network.advance(10_000);
  expect(closed).toBe(MAX_CALLERS + 2);
});

test('a machine that floods handshakes from many ports pushes out only its own', async () => {
  const { network } = await twoPeers();
  const closed: string[] = [];
  const names = ['10.0.0.1:1', ...range(MAX_CALLERS + 1).map((port) => `10.0.0.2:${port}`)];
  const links = await network.run(Promise.all(names.map((name) => network.transport(name).dial('b', 1000))));
  for (const link of links) {
    const onClose = () => closed.push(link.externalAddress);
    link.listen({ onDatagram() {}, onOrdered() {}, onReady() {}, onPathChange() {}, onClose });
  }
  await network.advance(100);
  expect(closed).toEqual(['10.0.0.2:0', '10.0.0.2:1']);
});

test('a Security wraps each link, its key can be banned, and an end without one is told so', async () => {
  const { network, a, b } = await twoPeers();
  const keyed: Security = {
    secure: async (link: Link) => Object.assign(link, { remoteKey: `key-${link.remoteAddress}` }),
  };
  a.initializeSecurity(keyed);
  b.initializeSecurity(keyed);
  await network.run(a.connect('b'));
  expect([a.getRemoteKey('b'), b.getRemoteKey('a')]).toEqual(['key-b', 'key-a']);
  b.addToBanList('key-a');
  await network.advance(200);
  expect(await outcomeOf(network, a.connect('b'))).toBe('banned');
  a.disableSecurity();
  network.intercept((data, { from }) => (from === 'b' ? Uint8Array.of(0xff) : data));
  expect(await outcomeOf(network, a.connect('b'))).toBe('security-mismatch');
});

test('the transport is told whether addresses may migrate, and a connection takes the id that answered', async () => {
  const { network } = await twoPeers();
  const transport = network.transport('c');
  const { open, dial } = transport;
  let allows = () => true;
  transport.open = (listener) => {
    allows = listener.allowsAddressMigration;
    return open.call(transport, listener);
  };
  transport.dial = (_, timeoutMs) => dial.call(transport, 'b', timeoutMs);
  const c = new Peer(transport);
  await c.initialize({ maxConnections: 2 });
  expect(allows()).toBe(false);
  c.allowConnectionResponseIpMigration(true);
  expect(allows()).toBe(true);
  const events = record(c, 'connect');
  expect([await network.run(c.connect('alias')), await network.run(c.connect('alias'))]).toEqual(['b', 'b']);
  expect(events.length).toBe(1);
});

test('mistakes are refused with a typed error', async () => {
  const { network, a } = await twoPeers();
  const idle = new Peer(network.transport('idle'));
  await expect(idle.connect('b')).rejects.toEqual(withCode('invalid-state'));
  for (const options of [undefined, { maxConnections: 0 }, { maxConnections: 1, maxMessageBytes: 65_535 }]) {
    await expect(idle.initialize(options as never)).rejects.toEqual(withCode('invalid-argument'));
  }
  for (const call of [
    a.connect('a'),
    a.connect(''),
    a.connect('b', { timeoutMs: -1 }),
    a.connect('b', { password: 5 as never }),
  ]) {
    await expect(call).rejects.toEqual(withCode('invalid-argument'));
  }
  await expect(new Peer(network.transport('a')).initialize({ maxConnections: 1 })).rejects.toEqual(
    withCode('id-taken'),
  );
});

test('calls to one address share an attempt, and one signal gives it up for all', async () => {
  const { network, a, b } = await twoPeers({}, { maxConnections: 1 });
  const connects = record(b, 'connect');
  const controller = new AbortController();
  const calls = [a.connect('b'), a.connect('b', { signal: controller.signal })];
  controller.abort();
  expect(await network.run(Promise.allSettled(calls))).toMatchObject(Array(2).fill({ reason: { code: 'aborted' } }));
  expect(await network.run(Promise.all([a.connect('b'), a.connect('b')]))).toEqual(['b', 'b']);
  expect(connects.length).toBe(1);
});

test('the limit on incoming connections can be set before initialize, and is then capped', async () => {
  const { network } = await twoPeers();
  const peer = new Peer(network.transport('c'));
  peer.setMaximumIncomingConnections(5);
  expect(peer.getMaximumIncomingConnections()).toBe(5);
  await peer.initialize({ maxConnections: 2 });
  expect(peer.getMaximumIncomingConnections()).toBe(2);
});
