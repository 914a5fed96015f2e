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
  client.hooks.applied = () => void shown.push({ ...copyOf(client, thing) });
  party.network.intercept((data, { from }) => {
    if (from === 'server') sent.update(data);
    return data;
  });
  let next = 0;
  server.on('tick', () => Object.assign(thing, frames[next++]));
  await party.network.runUntil(() => shown.length === frames.length);
  expect(party.trouble).toEqual([]);
  return { shown, digest: sent.digest('hex').slice(0, 16) };
}

it('carries a jump of every size, up and down, from rest and in motion', async () => {
  const sizes = Array.from({ length: 32 }, (_, bits) => [2 ** bits - 1, 2 ** bits, 2 ** bits + 1]).flat();
  const values = sizes.flatMap((size) => [size | 0, 0, -size | 0, 0, 0, 0, 0]);
  const frames = values.map((value, tick) => ({ tick: tick + 1, value }));
  expect((await play({ tick: field.int(), value: field.int() }, frames)).shown).toEqual(frames);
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
  expect(digest).toBe('8327bc19e175fbc4');
});
