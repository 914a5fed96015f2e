import { createHash } from 'node:crypto';
import { expect, it } from 'vitest';
import { defineReplica, field } from '../index.ts';
import { copyOf, Party, seeded } from '../testing/party.ts';

/** Plays a frame a tick to one client. Returns what the client showed, and a digest of all that the server sent. */
async function play(fields, frames: object[]) {
  const Thing = defineReplica('Thing', fields);
  const party = new Party({ replicas: [Thing] });
  const server = await party.add('server', { role: 'server' });
  const thing = server.spawn(Thing);
  const client = await party.join('client');
  await party.settle();
  const shown: object[] = [];
  const sent = createHash('sha256');
  let hasChanged = false;
  for (const name in fields) copyOf(client, thing).onChange(name, () => (hasChanged = true));
  party.network.intercept((data, { from }) => {
    if (from === 'server') sent.update(data);
    return data;
  });
  const before = party.network.bytesSent('server');
  let next = 0;
  server.on('tick', () => Object.assign(thing, frames[next++]));
  await party.network.runUntil(() => {
    if (hasChanged) shown.push({ ...copyOf(client, thing) });
    hasChanged = false;
    return shown.length === frames.length;
  });
  expect(party.trouble).toEqual([]);
  return { shown, bytes: party.network.bytesSent('server') - before, digest: sent.digest('hex').slice(0, 16) };
}

it('carries a jump of every size, up and down, from rest and in motion', async () => {
  const sizes = Array.from({ length: 32 }, (_, bits) => [2 ** bits - 1, 2 ** bits, 2 ** bits + 1]).flat();
  const values = sizes.flatMap((size) => [size | 0, 0, -size | 0, 0, 0, 0, 0]);
  const frames = values.map((value, tick) => ({ tick: tick + 1, value }));
  expect((await play({ tick: field.int(), value: field.int() }, frames)).shown).toEqual(frames);
});

it('carries an angle of any sign and any number of turns', async () => {
  const eighths = [1, -1, 9, -9, 8 * 2 ** 20 + 3, -8 * 2 ** 20 - 3, 8 * 2 ** 30 + 2, -8 * 2 ** 30 - 2];
  const frames = eighths.map((count, tick) => ({ tick: tick + 1, angle: (count * Math.PI) / 4 }));
  const { shown } = await play({ tick: field.int(), angle: field.angle({ bits: 3 }) }, frames);
  expect(shown.map(({ angle }) => (angle * 4) / Math.PI)).toEqual([1, 7, 1, 7, 3, 5, 2, 6]);
});

it('spends nothing on floats that never change, and no more than a bit on those that have stopped', async () => {
  const names = Array.from({ length: 64 }, (_, index) => `still${index}`);
  const bytesWith = async (others: string[], start = {}) => {
    const frames = Array.from({ length: 200 }, (_, tick) => ({ tick: tick + 1, ...start }));
    const fields = Object.fromEntries(others.map((name) => [name, field.float({ min: 0, max: 9, step: 1 })]));
    return (await play({ tick: field.int(), ...fields }, frames)).bytes / frames.length;
  };
  const alone = await bytesWith([]);
  expect((await bytesWith(names)) - alone).toBeLessThan(0.1);
  const stopped = await bytesWith(names, Object.fromEntries(names.map((name) => [name, 1])));
  expect(stopped - alone).toBeLessThan(names.length / 8 + 2);
});

// A change to this digest is a change to docs/protocol/replication.md, and needs a new protocol version.
it('sends the same bytes for the same motion, with more lanes than have tables of their own', async () => {
  const random = seeded(1);
  const names = Array.from({ length: 70 }, (_, index) => `lane${index}`);
  const frames = Array.from({ length: 60 }, (_, tick) =>
    Object.fromEntries(
      names.map((name, index) => [name, index * tick * tick + Math.floor(random() * 2 ** (index % 20))]),
    ),
  );
  const { shown, digest } = await play(Object.fromEntries(names.map((name) => [name, field.int()])), frames);
  expect(shown).toEqual(frames);
  expect(digest).toBe('cf5b486644027d7d');
});
