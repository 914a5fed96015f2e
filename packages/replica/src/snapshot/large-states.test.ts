import { expect, it } from 'vitest';
import { defineReplica, field } from '../index.ts';
import { copyOf, Party, Player } from '../testing/party.ts';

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
