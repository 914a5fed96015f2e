import { defineRpc, Peer } from '@rallynet/peer';
import { defineReplica, field, ReplicaManager } from '@rallynet/replica';
import { SimulatedNetwork } from '@rallynet/transport/simulator';
import { describe, expect, it } from 'vitest';
import { inspect } from './index.ts';
import { listEntities, MAX_ENTITY_ROWS } from './sampling/entities.ts';
import { HISTORY_SAMPLES, Monitor } from './sampling/monitor.ts';

const Crate = defineReplica('Crate', { x: field.int() });
const Hero = defineReplica('Hero', { x: field.int() });

async function connect() {
  const network = new SimulatedNetwork({ latencyMs: 25 });
  const [server, client] = ['server', 'client'].map((name) => new Peer(network.transport(name)));
  const world = new ReplicaManager({ role: 'server', replicas: [Crate, Hero] });
  for (const peer of [server, client]) await peer.initialize({ maxConnections: 2 });
  server.setMaximumIncomingConnections(2);
  server.attachPlugin(world);
  client.attachPlugin(new ReplicaManager({ role: 'client', replicas: [Crate, Hero] }));
  await network.run(client.connect('server'));
  await network.advance(500);
  return { network, server, client, world, monitor: new Monitor(server, world) };
}

describe('inspect', () => {
  it.each([undefined, null, 'room', {}, { peer: {} }, Promise.resolve()])('refuses %o', (target) => {
    expect(() => inspect(target as never)).toThrow(expect.objectContaining({ code: 'invalid-argument' }));
  });

  it.each([null, 'body', { parent: '#game' }, { parent: {} }, { onClose: true }, { onclose() {} }])(
    'refuses the options %o',
    (options) => {
      const peer = new Peer(new SimulatedNetwork().transport('alone'));
      expect(() => inspect(peer, options as never)).toThrow(expect.objectContaining({ code: 'invalid-argument' }));
    },
  );

  it('refuses a canvas as its parent, where it would not be seen', () => {
    const peer = new Peer(new SimulatedNetwork().transport('alone'));
    const inspectIn = (localName: string) => () => inspect(peer, { parent: { localName, append() {} } as never });
    expect(inspectIn('canvas')).toThrow(expect.objectContaining({ code: 'invalid-argument' }));
    expect(inspectIn('div')).toThrow(expect.objectContaining({ code: 'no-document' }));
  });

  it('says that it needs a page', async () => {
    const { server, world } = await connect();
    for (const target of [server, { peer: server }, { peer: server, replicas: world }]) {
      expect(() => inspect(target)).toThrow(expect.objectContaining({ code: 'no-document' }));
    }
  });
});

describe('the monitor', () => {
  it('keeps a bounded history, and starts it again for a new connection', async () => {
    const { network, client, monitor } = await connect();
    for (let count = 1; count < HISTORY_SAMPLES; count++) monitor.sample();
    expect(monitor.sample().connections.get('client')).toHaveLength(HISTORY_SAMPLES);
    expect(monitor.sample().connections.get('client')).toHaveLength(HISTORY_SAMPLES);
    await network.run(client.closeConnection('server'));
    await network.run(client.connect('server'));
    await network.advance(500);
    expect(monitor.sample().connections.get('client')).toHaveLength(1);
    await network.run(client.disconnect());
    expect(monitor.sample().connections.size).toBe(0);
  });

  it('shows a change of ping within three seconds', async () => {
    const { network, monitor } = await connect();
    await network.advance(5000);
    network.setConditions({ latencyMs: 125 });
    for (let count = 0; count < 6; count++) {
      monitor.sample();
      await network.advance(500);
    }
    expect(monitor.sample().connections.get('client')?.at(-1)?.pingMs).toBeGreaterThan(200);
  });

  it('turns totals into rates, which leave out what came before it opened', async () => {
    const { network, server, client, world, monitor } = await connect();
    const knock = defineRpc('knock');
    server.registerAsRemoteProcedureCall(knock, () => {});
    const hero = world.spawn(Hero);
    world.spawn(Crate);
    world.on('tick', (tick) => {
      hero.x = tick ** 3 % 9973;
    });
    await network.advance(2000);
    const [before] = monitor.sample().types;
    expect(before).toMatchObject({ name: 'Hero', count: 1, sentPerSecond: 0 });

    client.rpc(knock, undefined, { to: 'server', reply: false });
    await network.advance(2000);
    const { types, rpcs } = monitor.sample();
    expect(types[0].sentPerSecond).toBeGreaterThan(20);
    expect(types[0].sentPerSecond).toBeCloseTo((types[0].bytesSent - before.bytesSent) / 2);
    expect(types[1]).toMatchObject({ name: 'Crate', sentPerSecond: 0 });
    expect(rpcs).toMatchObject([{ name: 'knock', count: 1, receivedPerSecond: rpcs[0].bytesReceived / 2 }]);
  });
});

it('lists rare entities first, up to a limit, and filters by every word', async () => {
  const { world } = await connect();
  const list = (filter = '') => listEntities(world, filter, (id) => id);
  for (let count = 1; count < MAX_ENTITY_ROWS; count++) world.spawn(Crate);
  const { networkId } = world.spawn(Hero, {}, { owner: 'client' });
  expect(list().rows).toHaveLength(MAX_ENTITY_ROWS);
  world.spawn(Crate);
  expect([list().rows.length, list().matches]).toEqual([MAX_ENTITY_ROWS, MAX_ENTITY_ROWS + 1]);
  expect(list().rows[0]).toEqual({ type: 'Hero', networkId, owner: 'client' });
  expect(['CLIENT', ' hero  client', 'crate client'].map((filter) => list(filter).matches)).toEqual([1, 1, 0]);
});
