import { u32, utf8 } from '@rallynet/bitstream';
import { SimulatedNetwork, type SimulatedNetworkOptions } from '@rallynet/transport/simulator';
import { expect, test } from 'vitest';
import { MAX_FORWARD_BACKLOG_BYTES } from '../delivery/limits.ts';
import { defineRpc, Router, type RouterInbox, type RouterInterface } from '../index.ts';
import { ROUTER_PORT } from '../ports/numbers.ts';
import { addPeer, numbered, numberOf, outcomeOf, range, record, twoPeers, withCode } from '../testing/harness.ts';

const whoAmI = defineRpc('whoAmI', { reply: utf8 });
const hang = defineRpc('hang', { reply: u32 });

/** Guests a, b and c, each connected to the host alone. */
async function star(conditions: SimulatedNetworkOptions = {}, forwards = (_from: string, _to: string) => true) {
  const network = new SimulatedNetwork({ latencyMs: 20, ...conditions });
  const [host, a, b, c] = await Promise.all(['host', 'a', 'b', 'c'].map((name) => addPeer(network, name)));
  const routers = [a, b, c].map(() => new Router({ via: () => 'host' }));
  host.setRouterInterface(new Router({ forwards }));
  for (const [index, guest] of [a, b, c].entries()) {
    guest.setRouterInterface(routers[index]);
    guest.registerAsRemoteProcedureCall(whoAmI, (_, { from }) => from);
    guest.registerAsRemoteProcedureCall(hang, () => new Promise(() => {}));
    await network.run(guest.connect('host'));
  }
  return { network, host, a, b, c, routers, errorsAtA: record(a, 'error') };
}

test('packets and calls reach a peer through a neighbour, in order and through loss', async () => {
  const { network, host, a, b } = await star({ loss: 0.2, jitterMs: 15 });
  const packets = record(b, 'packet');
  for (const number of range(100)) {
    a.send(numbered(number, number % 10 ? 8 : 9000), { to: 'b', channel: 5 });
    await network.advance(10);
  }
  expect(await network.run(a.rpc(whoAmI, undefined, { to: 'b', channel: 5 }))).toBe('a');
  expect(packets.map(({ from, data }) => [from, numberOf(data)])).toEqual(range(100).map((number) => ['a', number]));
  expect([host.receive(), a.isConnected('b')]).toEqual([undefined, false]);
});

test('a timestamp is shifted at each hop', async () => {
  const { network, a, b } = await star();
  a.send(numbered(1), { to: 'b', timestamp: a.clock.now() });
  await network.advance(40);
  expect(b.receive()?.timestamp).toBeCloseTo(b.clock.now() - 40);
});

test("each sender's newest reliable-sequenced message gets through a shared hop", async () => {
  for (const seed of range(10)) {
    const { network, a, b, c } = await star({ seed, loss: 0.3 });
    const packets = record(b, 'packet');
    for (const guest of [a, c])
      guest.send(numbered(1), { to: 'b', reliability: 'reliable-sequenced', priority: 'low' });
    await network.advance(3000);
    expect(packets.map(({ from }) => from).sort()).toEqual(['a', 'c']);
  }
});

test('only the trusted neighbour can say who a message is from', async () => {
  const { network, host, b, c, routers } = await star();
  await network.run(c.connect('b'));
  c.removeRouterInterface(routers[2]);
  const port = c.$openPort(ROUTER_PORT, { onMessage() {} });
  const deliveryFromA = Uint8Array.of(1 | (3 << 3), 0, 1, 'a'.charCodeAt(0), 24, 7);
  port.send('b', deliveryFromA);
  port.send('host', deliveryFromA);
  await network.advance(200);
  expect([b.receive(), host.receive()]).toEqual([undefined, undefined]);
  // Asked to forward, the host names the true sender; and nonsense inside is not held against the host.
  port.send('host', Uint8Array.of(3 << 3, 0, 1, 'b'.charCodeAt(0), 26));
  port.send('host', Uint8Array.of(3 << 3, 0, 1, 'b'.charCodeAt(0), 24, 7));
  await network.advance(200);
  expect([b.receive(), b.isConnected('host')]).toEqual([{ from: 'c', data: Uint8Array.of(7) }, true]);
});

test('a call rejects promptly if the target is absent or forbidden, or if either hop goes', async () => {
  const { network, host, a, b, errorsAtA } = await star({}, (_, to) => to !== 'c');
  const startMs = network.clock.now();
  const call = (to: string) => outcomeOf(network, a.rpc(hang, undefined, { to }));
  expect([await call('nobody'), await call('c')]).toEqual(['disconnected', 'disconnected']);
  network.clock.setTimer(200, () => b.closeConnection('host'));
  expect(await call('b')).toBe('disconnected');
  await network.run(b.connect('host'));
  network.clock.setTimer(200, () => host.kick('a'));
  expect([await call('b'), await call('b')]).toEqual(['disconnected', 'not-connected']);
  expect(network.clock.now() - startMs).toBeLessThan(1000);
  expect(errorsAtA).toEqual([]);
});

test('a forwarder stops at its backlog limit, and tells the sender', async () => {
  const { network, host, a, errorsAtA } = await star();
  network.setConditions({ bytesPerSecond: 10_000 }, { to: 'b' });
  const call = () => a.rpc(hang, undefined, { to: 'b', timeoutMs: 100 });
  a.send(new Uint8Array(MAX_FORWARD_BACKLOG_BYTES - 1000), { to: 'b' });
  await network.runUntil(() => host.getQueuedBytes('b') > 0);
  expect(await outcomeOf(network, call())).toBe('rpc-timeout');
  a.send(new Uint8Array(50_000), { to: 'b' });
  expect(await outcomeOf(network, call())).toBe('disconnected');
  expect(errorsAtA).toEqual([withCode('queue-full')]);
});

test('the loss of a reliable message is reported even right after that of an unreliable one', async () => {
  const { network, a, errorsAtA } = await star();
  network.setConditions({ bytesPerSecond: 10_000 }, { to: 'b' });
  a.send(new Uint8Array(MAX_FORWARD_BACKLOG_BYTES + 100_000), { to: 'b' });
  await network.advance(2000);
  a.send(numbered(1), { to: 'b', reliability: 'unreliable' });
  a.send(numbered(2), { to: 'b' });
  await network.advance(500);
  expect(errorsAtA).toEqual([withCode('queue-full')]);
});

test("others' tiny messages cannot fill a forwarder's queue either", async () => {
  const { network, host, a } = await star();
  network.setConditions({ bytesPerSecond: 1000 }, { to: 'b' });
  for (let round = 0; round < 4; round++) {
    for (let count = 0; count < 70_000; count++) a.send(Uint8Array.of(1), { to: 'b' });
    await network.runUntil(() => a.getQueuedBytes('host') === 0);
  }
  await network.advance(200);
  expect(host.send(new Uint8Array(16 << 20), { to: 'b' })).not.toBe(0);
});

test("a forwarder's own large message holds back nobody else's", async () => {
  const { network, host, a } = await star();
  network.setConditions({ bytesPerSecond: 100_000 }, { to: 'b' });
  host.send(new Uint8Array(2 * MAX_FORWARD_BACKLOG_BYTES), { to: 'b', priority: 'low', channel: 9 });
  expect(await network.run(a.rpc(whoAmI, undefined, { to: 'b' }))).toBe('a');
});

test('a forwarder passes on any amount to a peer that keeps up, even beside a slow message of its own', async () => {
  const { network, host, a, b } = await star();
  const packets = record(b, 'packet');
  network.setConditions({ bytesPerSecond: 1_000_000 }, { to: 'b' });
  host.send(new Uint8Array(12 << 20), { to: 'b', priority: 'low', channel: 9 });
  for (const count of [1, 2, 3]) {
    a.send(new Uint8Array(MAX_FORWARD_BACKLOG_BYTES / 2), { to: 'b' });
    await network.runUntil(() => packets.length === count);
  }
  expect(await network.run(a.rpc(whoAmI, undefined, { to: 'b' }))).toBe('a');
});

test.each([100, 5000])(
  'unreliable messages of %i bytes stop counting at a forwarder, arrived or lost',
  async (size) => {
    const { network, host, a } = await star();
    network.setConditions({ loss: 0.3 }, { to: 'b' });
    const sentBefore = host.getStatistics('b').messagesSent;
    const count = Math.ceil((4 * MAX_FORWARD_BACKLOG_BYTES) / (size + 128));
    for (let sent = 0; sent < count; sent++) {
      a.send(new Uint8Array(size), { to: 'b', reliability: 'unreliable' });
      if (sent % Math.ceil(20_000 / size) === 0) await network.advance(20);
    }
    await network.advance(5000);
    expect(host.getStatistics('b').messagesSent - sentBefore).toBe(count);
  },
);

test('a router can be your own', async () => {
  const { network, a, b } = await twoPeers();
  const inboxes = new Map<string, RouterInbox>();
  const courier = (id: string): RouterInterface => ({
    attach: (_, inbox) => inboxes.set(id, inbox),
    detach: () => inboxes.delete(id),
    send(to, message, options) {
      inboxes.get(to)?.receive(id, message, options);
      return inboxes.has(to);
    },
  });
  const ours = courier('a');
  a.setRouterInterface(ours);
  b.setRouterInterface(courier('b'));
  b.registerAsRemoteProcedureCall(whoAmI, (_, { from }) => from);
  expect(await network.run(a.rpc(whoAmI, undefined, { to: 'b' }))).toBe('a');
  a.removeRouterInterface(ours);
  expect([a.send(numbered(1), { to: 'b' }), [...inboxes.keys()]]).toEqual([0, ['b']]);
});

test('a slow reply does not answer the call of a later peer with the same id', async () => {
  const { network, a, b } = await twoPeers();
  const hub = await addPeer(network, 'hub');
  const echo = defineRpc('echo', { args: u32, reply: u32 });
  const join = (peer: typeof a) => {
    peer.setRouterInterface(new Router({ via: () => 'hub' }));
    return network.run(peer.connect('hub'));
  };
  hub.setRouterInterface(new Router({ forwards: () => true }));
  b.registerAsRemoteProcedureCall(echo, (value) => new Promise((done) => b.clock.setTimer(2000, () => done(value))));
  for (const peer of [a, b]) await join(peer);
  const abandoned = a.rpc(echo, 1, { to: 'b' }).catch(({ code }) => code);
  await network.advance(300);
  await network.run(a.disconnect());
  const successor = await addPeer(network, 'a');
  await join(successor);
  expect([await abandoned, await network.run(successor.rpc(echo, 2, { to: 'b' }))]).toEqual(['disconnected', 2]);
});

test('removing a router rejects the calls that it carried, and removing another does nothing', async () => {
  const { network, a, routers } = await star();
  const call = a.rpc(hang, undefined, { to: 'b' }).catch(({ code }) => code);
  a.removeRouterInterface(routers[1]);
  expect(await network.run(a.rpc(whoAmI, undefined, { to: 'b' }))).toBe('a');
  a.removeRouterInterface(routers[0]);
  expect(await network.run(call)).toBe('disconnected');
});

test('a routed call outlives the loss of another neighbour', async () => {
  const { network, a } = await star();
  await network.run(a.connect('c'));
  const call = a.rpc(whoAmI, undefined, { to: 'b' });
  a.closeConnection('c');
  expect(await network.run(call)).toBe('a');
});

test('a message too large for the second hop is refused, and its sender stays connected', async () => {
  const { network, host, a, errorsAtA } = await star();
  const small = await addPeer(network, 'small', { maxMessageBytes: 1 << 16 });
  await network.run(small.connect('host'));
  const upload = defineRpc('upload', { args: utf8 });
  expect(await outcomeOf(network, a.rpc(upload, 'x'.repeat(70_000), { to: 'small' }))).toBe('disconnected');
  expect(host.getConnectionList()).toEqual(['a', 'b', 'c', 'small']);
  expect(errorsAtA).toEqual([withCode('queue-full')]);
});

test('a forwards or via that throws is reported, passes nothing on, and costs no neighbour its connection', async () => {
  const fail = (message: string) => {
    throw new Error(message);
  };
  const { network, host, a, b, c } = await star({}, (_, to) => to === 'b' || fail('forwards'));
  const errors = [record(host, 'error'), record(b, 'error')];
  b.setRouterInterface(new Router({ via: () => fail('via') }));
  for (const to of ['b', 'c']) a.send(numbered(1), { to });
  await network.advance(200);
  expect(errors.flat().map(({ message }) => message)).toEqual(['forwards', 'via']);
  expect([b.receive(), c.receive(), host.getConnectionList()]).toEqual([undefined, undefined, ['a', 'b', 'c']]);
});

test('a forwarder that gives up its router tells both ends of a conversation', async () => {
  const { network, host, a, b } = await star();
  const calls = Promise.allSettled([a.rpc(hang, undefined, { to: 'b' }), b.rpc(hang, undefined, { to: 'a' })]);
  await network.advance(200);
  host.setRouterInterface(new Router());
  expect(await network.run(calls)).toMatchObject(Array(2).fill({ reason: { code: 'disconnected' } }));
});

test('only the neighbour that carries a call can say that its target is unreachable', async () => {
  const { network, a, c, routers } = await star();
  await network.run(c.connect('a'));
  c.removeRouterInterface(routers[2]);
  const call = a.rpc(whoAmI, undefined, { to: 'b' });
  c.$openPort(ROUTER_PORT, { onMessage() {} }).send('a', Uint8Array.of(2 | (3 << 3), 0, 1, 'b'.charCodeAt(0)));
  expect(await network.run(call)).toBe('a');
});

test('not even the trusted neighbour can say that a message is from ourselves', async () => {
  const { network, a, b } = await twoPeers();
  b.setRouterInterface(new Router({ via: () => 'a' }));
  await network.run(a.connect('b'));
  const port = a.$openPort(ROUTER_PORT, { onMessage() {} });
  for (const from of 'bc') port.send('b', Uint8Array.of(1 | (3 << 3), 0, 1, from.charCodeAt(0), 24, 7));
  await network.advance(200);
  expect([b.receive()?.from, b.receive()]).toEqual(['c', undefined]);
});

test('a neighbour that sends a routed message that is cut short is dropped', async () => {
  const { network, host, c, routers } = await star();
  const ends = record(host, 'disconnect');
  c.removeRouterInterface(routers[2]);
  c.$openPort(ROUTER_PORT, { onMessage() {} }).send('host', Uint8Array.of(3 << 3, 0, 2, 'b'.charCodeAt(0)));
  await network.advance(200);
  expect(ends).toMatchObject([{ id: 'c', reason: 'protocol-error' }]);
});

test('a router serves one peer', async () => {
  const { b, routers } = await star();
  expect(() => b.setRouterInterface(routers[0])).toThrow(withCode('invalid-argument'));
});
