import { expect, test, vi } from 'vitest';
import { MAX_STATIC_DATA_BYTES } from './core.ts';
import { Peer, type PeerPlugin } from './index.ts';
import { connectedPair, numbered, numberOf, record, twoPeers, withCode } from './testing/harness.ts';

test('static data goes both ways on connecting, ahead of packets, and again when asked', async () => {
  const { network, a, b } = await twoPeers({ loss: 0.2 });
  const updates = record(b, 'staticData');
  const largest = numbered(1, MAX_STATIC_DATA_BYTES);
  let known: Uint8Array | undefined;
  a.setRemoteStaticData('a', largest);
  b.setRemoteStaticData('b', numbered(2));
  b.on('packet', () => {
    known = b.getRemoteStaticData('a');
  });
  await network.run(a.connect('b'));
  a.send(numbered(0), { to: 'b' });
  a.setRemoteStaticData('a', numbered(3));
  await network.advance(3000);
  expect([numberOf(known as Uint8Array), a.getRemoteStaticData('b'), updates.length]).toEqual([1, numbered(2), 1]);
  a.setRemoteStaticData('b', numbered(4));
  a.sendStaticData();
  await network.advance(3000);
  expect(updates[1]).toEqual({ from: 'a', data: numbered(3) });
  expect(['a', 'b', 'c'].map((id) => a.getRemoteStaticData(id))).toEqual([numbered(3), numbered(4), undefined]);
  expect(b.getRemoteStaticData('b')).toEqual(numbered(2));
  expect(() => a.setRemoteStaticData('a', new Uint8Array(MAX_STATIC_DATA_BYTES + 1))).toThrow(withCode('too-large'));
});

test('a plugin hears of everything in order, before the user, and can consume packets', async () => {
  const { network, b } = await twoPeers();
  const peer = new Peer(network.transport('c'));
  const log: string[] = [];
  const directions = new Set<boolean>();
  const plugin: PeerPlugin = {
    onAttach: () => log.push('attach'),
    onDetach: () => log.push('detach'),
    onInitialize: () => log.push('initialize'),
    onShutdown: () => log.push('shutdown'),
    onConnect: ({ id }) => log.push(`connect ${id}`),
    onDisconnect: ({ reason }) => log.push(reason),
    onReceipt: () => log.push('receipt'),
    onReceive: ({ data }) => numberOf(data) === 1,
    onDatagram: (_id, _data, outgoing) => directions.add(outgoing),
  };
  peer.attachPlugin(plugin);
  peer.attachPlugin(plugin);
  peer.on('connect', () => log.push('user'));
  peer.on('packet', ({ data }) => log.push(`packet ${numberOf(data)}`));
  await peer.initialize({ maxConnections: 1 });
  await network.run(peer.connect('b'));
  peer.send(numbered(0), { to: 'b', receipt: true });
  for (const number of [1, 2]) b.send(numbered(number), { to: 'c' });
  await network.advance(200);
  await network.run(peer.disconnect());
  peer.detachPlugin(plugin);
  peer.detachPlugin(plugin);
  expect(log.join()).toBe('attach,initialize,connect b,user,packet 2,receipt,closed,shutdown,detach');
  expect(directions.size).toBe(2);
});

test('a listener or plugin that throws is reported, and does not stop the peer', async () => {
  const { network, a, b } = await twoPeers();
  const errors = record(b, 'error');
  const fail = () => {
    throw new Error('Oops');
  };
  b.attachPlugin({ onConnect: fail, onReceive: fail, onDisconnect: fail });
  const [packets, ends] = [record(b, 'packet'), record(b, 'disconnect')];
  b.on('connect', fail).on('packet', fail).once('disconnect', fail);
  await network.run(a.connect('b'));
  for (const number of [1, 2]) a.send(numbered(number), { to: 'b' });
  await network.run(a.closeConnection('b'));
  expect([errors.length, packets.length, ends.length, b.listenerCount('disconnect')]).toEqual([8, 2, 1, 1]);
});

test('an error that nobody hears goes to the console', async () => {
  const { network, a, b } = await connectedPair();
  const logged = vi.spyOn(console, 'error').mockImplementation(() => {});
  b.on('packet', () => {
    throw 'Oops';
  });
  a.send(numbered(1), { to: 'b' });
  await network.advance(100);
  expect(logged.mock.calls).toEqual([['Oops']]);
  logged.mockRestore();
});

test.each(['connect', 'packet', 'receipt'] as const)('a %s listener can stop the peer', async (event) => {
  for (const timeoutMs of [0, 1000]) {
    const { network, a, b } = await twoPeers();
    const [ends, errors] = [record(a, 'disconnect'), record(b, 'error')];
    b.on('connect', () => b.send(numbered(1), { to: 'a', receipt: true }));
    b.on(event, () => b.disconnect({ timeoutMs }));
    await network.run(a.connect('b'));
    a.send(numbered(1), { to: 'b' });
    await network.advance(1000);
    expect([ends, errors]).toMatchObject([[{ reason: 'remote-shutdown' }], []]);
  }
});

test('sending static data says whether the queue took it', async () => {
  const { a } = await connectedPair({}, { maxMessageBytes: 1 << 16 });
  a.setRemoteStaticData('a', new Uint8Array(MAX_STATIC_DATA_BYTES));
  const answers = Array.from({ length: 32 }, () => a.sendStaticData());
  expect(answers).toEqual([...Array(31).fill(true), false]);
});

test('a list in place of the id to leave out of a broadcast is refused', async () => {
  const { a } = await connectedPair();
  expect(() => a.send(numbered(1), { broadcast: true, except: ['b'] as never })).toThrow(withCode('invalid-argument'));
});

test('a plugin that a hook detaches hears nothing more, not even of that event', async () => {
  const { network, a, b } = await twoPeers();
  const packets = record(b, 'packet');
  const heard: string[] = [];
  const late: PeerPlugin = { onConnect: () => heard.push('connect'), onReceive: () => heard.push('packet') > 0 };
  const detach = () => b.detachPlugin(late);
  b.attachPlugin({ onConnect: detach, onReceive: detach });
  b.attachPlugin(late);
  await network.run(a.connect('b'));
  b.attachPlugin(late);
  a.send(numbered(1), { to: 'b' });
  await network.advance(100);
  expect([heard, packets.length]).toEqual([[], 1]);
});

test.each(['onReceive', 'onReceipt'])('nothing follows the disconnect that a plugin causes in %s', async (hook) => {
  const { network, a, b } = await connectedPair();
  const log: string[] = [];
  b.attachPlugin({ [hook]: () => b.kick('a') });
  b.attachPlugin({ [hook]: () => log.push(hook) });
  for (const name of ['packet', 'receipt', 'disconnect'] as const) b.on(name, () => log.push(name));
  if (hook === 'onReceive') a.send(numbered(1), { to: 'b' });
  else b.send(numbered(1), { to: 'a', receipt: true });
  await network.advance(500);
  expect(log).toEqual(['disconnect']);
});

test('every plugin hears of a disconnect before the shutdown that another answers it with', async () => {
  const { network, a, b } = await connectedPair();
  const log: string[] = [];
  b.attachPlugin({ onDisconnect: () => b.disconnect() });
  b.attachPlugin({ onDisconnect: () => log.push('disconnect'), onShutdown: () => log.push('shutdown') });
  await network.run(a.closeConnection('b'));
  expect(log).toEqual(['disconnect', 'shutdown']);
});

test('every listener hears of a connection before the disconnect that another answers it with', async () => {
  const { network, a, b } = await twoPeers();
  const log: string[] = [];
  b.on('connect', ({ id }) => b.kick(id));
  for (const name of ['connect', 'disconnect'] as const) b.on(name, () => log.push(name));
  await network.run(a.connect('b'));
  expect(log).toEqual(['connect', 'disconnect']);
});

test('only the disconnect follows a close in onConnect', async () => {
  const { network, a, b } = await twoPeers();
  const log: string[] = [];
  b.attachPlugin({ onConnect: ({ id }) => b.kick(id) });
  b.attachPlugin({ onConnect: () => log.push('onConnect'), onDisconnect: () => log.push('onDisconnect') });
  for (const name of ['connect', 'disconnect'] as const) b.on(name, () => log.push(name));
  await network.run(a.connect('b'));
  expect(log).toEqual(['onDisconnect', 'disconnect']);
});

test('whatever a listener throws reaches the error event as an Error', async () => {
  const { network, a, b } = await connectedPair();
  const errors = record(b, 'error');
  const thrown = ['Oops', null, Object.create(null)];
  b.on('packet', ({ data }) => {
    throw thrown[numberOf(data)];
  });
  for (const number of thrown.keys()) a.send(numbered(number), { to: 'b' });
  await network.advance(100);
  expect(errors).toEqual(['Oops', 'Unknown error', 'Unknown error'].map((message) => new Error(message)));
});
