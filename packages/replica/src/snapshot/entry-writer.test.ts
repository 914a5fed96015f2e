import { createHash } from 'node:crypto';
import { expect, it } from 'vitest';
import { defineReplica, field } from '../index.ts';
import { copyOf, Party, seeded } from '../testing/party.ts';
import { Wire } from '../testing/wire.ts';

const noiseNames = Array.from({ length: 24 }, (_, index) => `noise${index}`);
const Unit = defineReplica('Unit', {
  tick: field.int(),
  health: field.int({ min: 0, max: 100 }),
  name: field.string(),
  ...Object.fromEntries(noiseNames.map((name) => [name, field.int()])),
});
const Spark = defineReplica('Spark', { tick: field.int(), x: field.float({ min: 0, max: 1000, step: 0.1 }) });

/** Plays `change` for 60 ticks. Checks every state that the client shows, and returns what they cost. */
async function play(types, change, conditions = {}) {
  const party = new Party({ replicas: [Unit, Spark] }, conditions);
  const server = await party.add('server', { role: 'server' });
  const entities = types.map((Type) => server.spawn(Type));
  const client = await party.join('client');
  await party.settle(3000);
  const truth = new Map<string, string>();
  const shown: [string, string][] = [];
  const sent = createHash('sha256');
  const sizes: number[] = [];
  const pairOf = (entity): [string, string] => [`${entity.networkId} ${entity.tick}`, JSON.stringify(entity)];
  client.$hooks.applied = (entity) => void shown.push(pairOf(entity));
  party.network.intercept((data, { from }) => {
    if (from === 'server') {
      sent.update(data);
      sizes.push(data.length);
    }
    return data;
  });
  let tick = 0;
  const bytesAt: number[] = [];
  server.on('tick', () => {
    bytesAt[++tick] = party.network.bytesSent('server');
    if (tick > 60) return;
    for (const [index, entity] of entities.entries()) {
      if (change(entity, index, tick) === false) continue;
      entity.tick = tick;
      truth.set(...pairOf(entity));
    }
  });
  await party.settle(6000);
  expect(shown.filter(([key, values]) => truth.get(key) !== values)).toEqual([]);
  expect(entities.map((entity) => ({ ...copyOf(client, entity) }))).toEqual(entities.map((entity) => ({ ...entity })));
  expect(party.trouble).toEqual([]);
  return {
    missed: truth.size - new Set(shown.map(([key]) => key)).size,
    steadyBytesPerTick: (bytesAt[60] - bytesAt[40]) / 20,
    sizes,
    digest: sent.digest('hex').slice(0, 16),
  };
}

/** Types in stretches, with fields that change every tick, seldom and never, and entities that rest and wake. */
function crowd(conditions) {
  const random = seeded(1);
  const types = Array.from({ length: 200 }, (_, index) => (index % 90 < 70 && index % 31 > 0 ? Unit : Spark));
  const change = (entity, index, tick) => {
    if ((index * 7 + tick) % 50 < 6) return false;
    if (entity instanceof Spark) entity.x = (index + tick * tick) / 10;
    else if (random() < 0.05) entity.health = Math.floor(random() * 101);
    else if (random() < 0.01) entity.name += '!';
  };
  return play(types, change, conditions);
}

// If this digest changes and the last release cannot read the new bytes, the protocol needs a new version.
it('carries every state of a mixed crowd, in the same bytes each time', async () => {
  expect(await crowd({})).toMatchObject({ missed: 0, digest: '2c1bdf54ee146b48' });
});

it('shows only true states of that crowd over a bad link', async () => {
  expect((await crowd({ loss: 0.15, jitterMs: 40, duplicate: 0.05 })).missed).toBeGreaterThan(0);
});

it('spends little more than headers on entities that change as expected, with 25 counts each that do not', async () => {
  expect((await play(Array(300).fill(Unit), () => true)).steadyBytesPerTick).toBeLessThan(16);
});

it('steps over thousands of resting entities', async () => {
  const awake = new Set([0, 1, 5, 600, 1700, 4999]);
  expect((await play(Array(5000).fill(Spark), (_, index) => awake.has(index))).missed).toBe(0);
});

it('fills its datagrams, and loses no state, when entities that cost nothing are followed by more than one holds', async () => {
  const random = seeded(2);
  const change = (entity, index) => {
    if (index % 100 >= 80) for (const name of noiseNames) entity[name] = Math.floor(random() * 2 ** 31);
  };
  const { missed, sizes } = await play(Array(200).fill(Unit), change);
  expect(missed).toBe(0);
  // All but the last of each tick are within two entities of full.
  const fullBytes = Math.max(...sizes) - 300;
  expect(sizes.filter((size) => size > 30 && size < fullBytes).length).toBeLessThanOrEqual(60);
  expect(sizes.length).toBeLessThan(60 * 6);
});

it.each([1, 2, 3])('shows only true states when runs are cut short on a slow, bad link (seed %i)', async (seed) => {
  const random = seeded(seed);
  const change = (entity) => {
    if (random() < 0.2) return false;
    if (entity instanceof Unit && random() < 0.1)
      for (const name of noiseNames) entity[name] = Math.floor(random() * 2 ** 31);
  };
  const types = Array.from({ length: 300 }, (_, index) => (index % 50 < 45 ? Unit : Spark));
  const conditions = { seed, loss: 0.1, jitterMs: 60, bytesPerSecond: 60_000 };
  expect((await play(types, change, conditions)).missed).toBeGreaterThan(0);
});

it('keeps each snapshot to what its header can describe, however large a datagram may be', () => {
  const wire = Object.assign(new Wire(), { maxBytes: 65_000 });
  const server = wire.add('server', { role: 'server', replicas: [Unit] });
  const client = wire.add('client', { role: 'client', replicas: [Unit] });
  const units = Array.from({ length: 200 }, () => server.spawn(Unit));
  server.pushConnection('client');
  client.pushConnection('server');
  wire.drain();
  const random = seeded(1);
  for (let tick = 0; tick < 5; tick++) {
    for (const unit of units) for (const name of noiseNames) unit[name] = Math.floor(random() * 2 ** 31);
    server.update();
    const largest = Math.max(...wire.parcels.map(({ data }) => data.length));
    wire.drain();
    expect([largest > 3900, largest <= 4095]).toEqual([true, true]);
    expect(client.all().map((unit) => ({ ...unit }))).toEqual(units.map((unit) => ({ ...unit })));
  }
});
