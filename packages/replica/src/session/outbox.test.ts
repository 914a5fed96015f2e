import { BitStream } from '@rallynet/bitstream';
import { Peer } from '@rallynet/peer';
import { SimulatedNetwork } from '@rallynet/transport/simulator';
import { expect, it } from 'vitest';
import { defineReplica, field, ReplicaManager } from '../index.ts';
import { MAX_BACKLOG } from '../limits.ts';
import { copyOf, type Options, seeded } from '../testing/party.ts';
import { allocating, Soldier } from '../testing/traced.ts';

const MAX_MESSAGE_BYTES = 64 * 1024;

/** A server and a client whose peers have the smallest messages and queues that there are. */
async function narrowPair(options: Options) {
  const network = new SimulatedNetwork({ latencyMs: 10 });
  const drops: string[] = [];
  const add = async (role: 'server' | 'client') => {
    const peer = new Peer(network.transport(role));
    await peer.initialize({ maxConnections: 1, maxMessageBytes: MAX_MESSAGE_BYTES });
    peer.setMaximumIncomingConnections(1);
    peer.on('disconnect', ({ reason, message }) => drops.push(`${role}: ${reason}: ${message}`));
    const manager = new ReplicaManager({ role, ...options });
    peer.attachPlugin(manager);
    return Object.assign(manager, { peer });
  };
  const [server, client] = [await add('server'), await add('client')];
  await network.run(client.peer.connect('server'));
  await network.advance(500);
  return { network, server, client, drops };
}

async function soldierPair() {
  const game = await narrowPair(allocating(Soldier));
  const soldier = game.server.spawn(Soldier);
  await game.network.advance(500);
  const connection = game.server.connections[0];
  const send = (bytes: Uint8Array, reliability: 'reliable-ordered' | 'unreliable' = 'reliable-ordered') =>
    connection.sendSerialize(soldier, [undefined, undefined, new BitStream(bytes)], {
      sendParameters: [{}, {}, { reliability }],
    });
  return { ...game, soldier, send };
}

it('drops a remote that an entity is too large for, and tells both ends why', async () => {
  const Picture = defineReplica('Picture', { pixels: field.bytes({ maxLength: 2 * MAX_MESSAGE_BYTES }) });
  const { network, server, drops } = await narrowPair({ replicas: [Picture] });
  const random = seeded(1);
  server.spawn(Picture, { pixels: Uint8Array.from({ length: 2 * MAX_MESSAGE_BYTES }, () => random() * 256) });
  await network.advance(1000);
  expect(drops).toEqual([
    expect.stringMatching(/^server: protocol-error: An entity is too large/),
    expect.stringMatching(/^client: protocol-error: An entity is too large/),
  ]);
});

it('sends entities that are too large only together', async () => {
  const Picture = defineReplica('Picture', { pixels: field.bytes() });
  const { network, server, client, drops } = await narrowPair({ replicas: [Picture] });
  const random = seeded(1);
  for (let count = 0; count < 20; count++) {
    server.spawn(Picture, { pixels: Uint8Array.from({ length: MAX_MESSAGE_BYTES / 16 }, () => random() * 256) });
  }
  await network.advance(2000);
  expect([client.all().length, drops]).toEqual([20, []]);
});

it('holds reliable channels behind a full queue, in order, and lets unreliable ones go', async () => {
  const { network, client, soldier, send, drops } = await soldierPair();
  const arrivals: number[] = [];
  copyOf(client, soldier).deserialize = ({ channels }) => void arrivals.push(channels[2]?.getData()[0] ?? -1);
  const sent = Array.from({ length: 100 }, (_, index) => index);
  for (const index of sent) send(new Uint8Array(40_000).fill(index));
  send(Uint8Array.of(200), 'unreliable');
  send(Uint8Array.of(100));
  await network.advance(5000);
  expect([arrivals, drops]).toEqual([[...sent, 100], []]);
});

it('drops a remote for which too many messages wait', async () => {
  const { network, server, send, drops } = await soldierPair();
  for (let count = 0; count < 60; count++) send(new Uint8Array(40_000));
  let count = 0;
  for (; count <= MAX_BACKLOG && server.connections.length > 0; count++) send(Uint8Array.of(1));
  await network.advance(1000);
  expect(count).toBeGreaterThan(MAX_BACKLOG - 60);
  expect(drops).toContain('server: protocol-error: Replication backlog.');
});

it('sends no channels of a replica that the remote lacks', async () => {
  class Unsent extends Soldier {
    override queryConstruction() {
      return 'never-construct' as const;
    }
  }
  const { network, server } = await narrowPair(allocating(Unsent));
  const soldier = server.spawn(Unsent);
  await network.advance(500);
  expect(server.connections[0].sendSerialize(soldier, [new BitStream(Uint8Array.of(1))])).toBe('did-not-send-data');
});
