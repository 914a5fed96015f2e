import { expect, test } from 'vitest';
import { defineReplica, field } from '../index.ts';
import { Crate, dice, Party } from '../testing/party.ts';

const Drawing = defineReplica('Drawing', { pixels: field.bytes({ maxLength: 8192 }) });

test('a spawn that is released at once does not overtake the despawn that made room for it', async () => {
  const party = new Party({ latencyMs: 50 }, { replicas: [Crate, Drawing] });
  const { network } = party;
  // The guest does not know the limit.
  const host = await party.join('host', { maxEntitiesPerOwner: 17 });
  const guest = await party.join('guest');
  const warnings: string[] = [];
  guest.replicas.on('warning', ({ code }) => warnings.push(code));
  const roll = dice(1);
  const old = guest.spawn(Crate);
  await network.advance(1000);
  // These fill the window of pages.
  for (let count = 0; count < 16; count++)
    guest.spawn(Drawing, { pixels: Uint8Array.from({ length: 5000 }, () => roll(256)) });
  await network.advance(60);
  guest.despawn(old);
  await network.run(guest.releaseOwnership(guest.spawn(Crate, { x: 7 })));
  await network.advance(1000);
  expect([warnings, host.all(Crate).map(({ x }) => x)]).toEqual([[], [7]]);
});

test('a spawn that is released at once still overtakes more spawns than can be hurried', async () => {
  const party = new Party({ latencyMs: 50 }, { replicas: [Crate, Drawing], maxEntitiesPerOwner: 400 });
  const [host, guest] = await party.gather(2);
  const roll = dice(1);
  for (let count = 0; count < 300; count++)
    guest.spawn(Drawing, { pixels: Uint8Array.from({ length: 5000 }, () => roll(256)) });
  const crate = guest.spawn(Crate);
  await party.network.run(guest.releaseOwnership(crate));
  expect(crate.owner).toBe(host.id);
});
