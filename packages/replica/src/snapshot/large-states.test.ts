import { expect, it } from 'vitest';
import { defineReplica, field, type Replica } from '../index.ts';
import { copyOf, Party, Player, seeded } from '../testing/party.ts';

const Chunk = defineReplica('Chunk', { tiles: field.bytes(), version: field.int() });

it('sends states that are larger than a datagram fresh on a slow link, and holds no spawn behind them', async () => {
  const party = new Party({ replicas: [Player, Chunk] });
  const { network } = party;
  const server = await party.add('server', { role: 'server' });
  const client = await party.join('client');
  const chunks = Array.from({ length: 30 }, () => server.spawn(Chunk, { tiles: new Uint8Array(4096) }));
  await party.settle();
  network.setConditions({ bytesPerSecond: 20_000 }, { from: 'server', to: 'client' });
  server.on('tick', () => {
    for (const chunk of chunks) chunk.tiles[0] = chunk.tiles[4095] = ++chunk.version;
  });
  let oldestTicks = 0;
  for (const chunk of chunks) {
    copyOf(client, chunk).onChange('version', (version) => {
      oldestTicks = Math.max(oldestTicks, chunk.version - version);
    });
  }
  await party.settle(8000);
  const spawnedAtMs = network.clock.now();
  const player = server.spawn(Player);
  await network.runUntil(() => !!copyOf(client, player));
  expect.soft((oldestTicks * 1000) / server.tickRate).toBeLessThan(2000);
  expect.soft(network.clock.now() - spawnedAtMs).toBeLessThan(2000);
});

it('sends a large state while short-lived spawns fill a slow link', async () => {
  const party = new Party({ replicas: [Player, Chunk] });
  const server = await party.add('server', { role: 'server' });
  const client = await party.join('client');
  const random = seeded(1);
  const chunk = server.spawn(Chunk);
  await party.settle();
  party.network.setConditions({ bytesPerSecond: 6000 }, { from: 'server', to: 'client' });
  const volleys: Replica[][] = [];
  server.on('tick', () => {
    volleys.push(Array.from({ length: 20 }, () => server.spawn(Player, { name: `${random()}` })));
    for (const shot of volleys.length > 15 ? (volleys.shift() ?? []) : []) server.despawn(shot);
  });
  await party.settle(8000);
  chunk.tiles = Uint8Array.from({ length: 2000 }, () => 256 * random());
  chunk.version = 1;
  await party.settle(20_000);
  expect(copyOf(client, chunk).version).toBe(1);
});

it('keeps large states fresh beside a low-priority transfer on a fast link', async () => {
  const party = new Party({ replicas: [Chunk] }, { latencyMs: 75, bytesPerSecond: 1_000_000 });
  const server = await party.add('server', { role: 'server' });
  const client = await party.join('client');
  const chunks = Array.from({ length: 30 }, () => server.spawn(Chunk, { tiles: new Uint8Array(4096) }));
  await party.settle();
  server.on('tick', () => {
    for (const chunk of chunks) chunk.tiles[0] = chunk.tiles[4095] = ++chunk.version;
  });
  server.peer.send(new Uint8Array(6_000_000), { to: 'client', priority: 'low', channel: 2 });
  await party.settle(4000);
  const oldestTicks = Math.max(...chunks.map((chunk) => chunk.version - copyOf(client, chunk).version));
  expect((oldestTicks * 1000) / server.tickRate).toBeLessThan(1000);
});
