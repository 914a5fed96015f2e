import type { SimulatedNetworkOptions } from '@rallynet/transport/simulator';
import { describe, expect, it } from 'vitest';
import { defineReplica, field } from '../index.ts';
import { copyOf, type Member, type Options, Party, Player, seeded, star } from '../testing/party.ts';

const Noise = defineReplica(
  'Noise',
  { weight: field.int({ once: true }), value: field.int() },
  { priority: ({ weight }) => weight },
);

/** Spawns entities that change at random every tick. */
function spawnNoise(server: Member, weights: number[]) {
  const entities = weights.map((weight) => server.spawn(Noise, { weight }));
  const random = seeded(1);
  server.on('tick', () => {
    for (const entity of entities) entity.value = Math.floor(random() * 2 ** 16);
  });
  return entities;
}

/** Plays such entities, and measures what a client gets over ten seconds. */
async function flood(weights: number[], options: Options, conditions: SimulatedNetworkOptions = {}) {
  const party = new Party({ replicas: [Noise], ...options }, conditions);
  const server = await party.add('server', { role: 'server' });
  const entities = spawnNoise(server, weights);
  const client = await party.join('client');
  await party.settle(2000);
  const updates = new Map<unknown, number>();
  const agesMs: number[] = [];
  client.$hooks.applied = (entity, sampledAtMs) => {
    updates.set(entity, (updates.get(entity) ?? 0) + 1);
    agesMs.push(server.$timeMs - sampledAtMs);
  };
  const before = party.network.bytesSent('server');
  await party.settle(10_000);
  return {
    counts: entities.map((entity) => updates.get(copyOf(client, entity)) ?? 0),
    bytesPerSecond: (party.network.bytesSent('server') - before) / 10,
    oldestMs: agesMs.reduce((a, b) => Math.max(a, b)),
  };
}

const mean = (values: number[]) => values.reduce((a, b) => a + b) / values.length;

describe('a byte budget', () => {
  it.each([500, 5000])('of %i bytes a second is used, kept to, and shared evenly', async (bytesPerSecond) => {
    const result = await flood(Array(300).fill(1), { bytesPerSecond });
    expect(result.bytesPerSecond).toBeGreaterThan(bytesPerSecond * 0.9);
    expect(result.bytesPerSecond).toBeLessThan(bytesPerSecond * 1.05 + 100);
    expect(Math.max(...result.counts) - Math.min(...result.counts)).toBeLessThanOrEqual(1);
  });

  it.each([1000, 8000])("of %i on one connection takes the place of the manager's there alone", async (own) => {
    const { party, server, a, b } = await star({ replicas: [Noise], bytesPerSecond: 4000 });
    spawnNoise(server, Array(300).fill(1));
    Object.assign(server.getConnection('a') ?? {}, { bytesPerSecond: own });
    await party.settle(2000);
    const received = () => [a, b].map((client) => client.getStatistics().Noise.bytesReceived);
    const before = received();
    await party.settle(10_000);
    const shares = received().map((bytes, index) => (bytes - before[index]) / 10 / [own, 4000][index]);
    expect(Math.min(...shares)).toBeGreaterThan(0.75);
    expect(Math.max(...shares)).toBeLessThanOrEqual(1);
  });

  it.each([Number.NaN, -Infinity])('of %d on a connection counts as none', async (bytesPerSecond) => {
    const { party, server, a } = await star();
    const player = server.spawn(Player);
    Object.assign(server.getConnection('a') ?? {}, { bytesPerSecond });
    await party.settle();
    player.x = 9;
    await party.settle();
    expect(copyOf(a, player).x).toBe(9);
  });

  it('is shared by priority, and starves nothing', async () => {
    const { counts } = await flood([...Array(20).fill(10), ...Array(400).fill(1)], { bytesPerSecond: 2500 });
    const ratio = mean(counts.slice(0, 20)) / mean(counts.slice(20));
    expect(ratio).toBeGreaterThan(7);
    expect(ratio).toBeLessThan(11);
    expect(Math.min(...counts)).toBeGreaterThan(10);
  });

  it('sends nothing more of an entity that its own priority rule despawns', async () => {
    const priority = (entity) => {
      if (entity.doomed && entity.hasAuthority) server.despawn(entity);
      return 1;
    };
    const Mote = defineReplica('Mote', { doomed: field.boolean(), value: field.int() }, { priority });
    const party = new Party({ replicas: [Mote], bytesPerSecond: 4000 });
    const server = await party.add('server', { role: 'server' });
    const motes = Array.from({ length: 300 }, () => server.spawn(Mote));
    const client = await party.join('client');
    const random = seeded(1);
    const stir = () => {
      for (const mote of motes)
        if (mote.hasAuthority) Object.assign(mote, { value: random() * 2 ** 16, doomed: random() < 0.01 });
    };
    server.on('tick', stir);
    await party.settle(5000);
    server.off('tick', stir);
    await party.settle(3000);
    const statesOf = (manager) => manager.all(Mote).map((mote) => [mote.networkId, Math.round(mote.value)]);
    expect(server.all().length).toBeLessThan(290);
    expect([statesOf(client), party.trouble]).toEqual([statesOf(server), []]);
  });

  it('lets new entities that are too large for a datagram wait, whatever their priority', async () => {
    const names = Array.from({ length: 400 }, (_, index) => `value${index}`);
    const fields = Object.fromEntries(names.map((name) => [name, field.int()]));
    let asked = 0;
    const priority = (entity) => {
      // A sweep that never ends could not be timed out.
      if (++asked === 100_000) for (const each of entities) server.despawn(each);
      return entity === entities[0] ? 2 : 1;
    };
    const Huge = defineReplica('Huge', fields, { priority });
    const party = new Party({ replicas: [Huge], bytesPerSecond: 100_000 }, { latencyMs: 100 });
    const server = await party.add('server', { role: 'server' });
    const client = await party.join('client');
    const entities = Array.from({ length: 8 }, () => server.spawn(Huge));
    const random = seeded(1);
    const stir = () => {
      for (const entity of entities) for (const name of names) entity[name] = Math.floor(random() * 2 ** 31);
    };
    server.on('tick', stir);
    await party.settle(10_000);
    server.off('tick', stir);
    await party.settle(5000);
    expect(asked).toBeLessThan(100_000);
    expect(client.all().map((entity) => ({ ...entity }))).toEqual(entities.map((entity) => ({ ...entity })));
  });

  it.each([
    ['fit a datagram', 900, 1000, 0],
    ['do not fit one', 2000, 1000, 0],
    ['fit one, beside a priority that is a function', 900, () => 1000, 0],
    ['fit one, and began before the hero moved', 900, 1000, 1000],
  ])('holds, and so does priority, in a burst of updates that %s', async (_, length, priority, restMs) => {
    const Chunk = defineReplica('Chunk', { tiles: field.bytes() });
    const Hero = defineReplica('Hero', { x: field.int() }, { priority });
    const { party, network, server, a } = await star({ replicas: [Chunk, Hero], bytesPerSecond: 10_000 });
    const hero = server.spawn(Hero);
    const chunks = Array.from({ length: 60 }, () => server.spawn(Chunk));
    await party.settle();
    const random = seeded(1);
    for (const chunk of chunks) chunk.tiles = Uint8Array.from({ length }, () => random() * 256);
    await party.settle(restMs);
    let stalestTicks = 0;
    server.on('tick', () => {
      stalestTicks = Math.max(stalestTicks, ++hero.x - copyOf(a, hero).x);
    });
    const before = network.bytesSent('server', 'a');
    await party.settle(2000);
    expect(network.bytesSent('server', 'a') - before).toBeLessThan(23_000);
    await party.settle(15_000);
    expect(stalestTicks).toBeLessThan(12);
    expect(chunks.map((chunk) => copyOf(a, chunk).tiles)).toEqual(chunks.map(({ tiles }) => tiles));
  });

  it('makes no difference, nor do priorities, while everything fits', async () => {
    const { counts } = await flood([1000, 1, 0], { bytesPerSecond: 5000 });
    expect(Math.min(...counts)).toBeGreaterThanOrEqual(199);
  });

  it('is by default what the link takes, with no stale state queued behind it', async () => {
    const result = await flood(Array(1000).fill(1), {}, { bytesPerSecond: 20_000, loss: 0.1 });
    expect(result.bytesPerSecond).toBeGreaterThan(16_000);
    expect(result.oldestMs).toBeLessThan(300);
    expect(Math.min(...result.counts)).toBeGreaterThan(35);
  });
});

describe('an outage', () => {
  it.each([500, 1500, 1700, 20_000])('of %i ms loses no final update', async (outageMs) => {
    const { party, network, server, a } = await star();
    const bot = server.spawn(Player);
    await party.settle();
    const move = () => bot.x++;
    server.on('tick', move);
    network.setConditions({ loss: 1 }, { from: 'a' });
    await party.settle(outageMs / 2);
    network.setConditions({ loss: 1 });
    await party.settle(outageMs / 2);
    server.off('tick', move);
    await party.settle(200);
    network.setConditions({ loss: 0 });
    await party.settle(5000);
    expect([copyOf(a, bot).x, party.trouble]).toEqual([bot.x, []]);
  });

  it('is not needed to outrun the window: a very long round trip still carries nearly every tick', async () => {
    const { party, server, a } = await star({ tickRate: 60 }, { latencyMs: 400 });
    const bot = server.spawn(Player);
    server.on('tick', () => bot.x++);
    await party.settle(3000);
    let count = 0;
    a.$hooks.applied = () => count++;
    await party.settle(10_000);
    expect(count).toBeGreaterThan(570);
  });
});
