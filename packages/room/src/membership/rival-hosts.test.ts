import { describe, expect, test } from 'vitest';
import { defineReplica } from '../index.ts';
import { BAD_WIFI, Crate, Party, Player, position, seeds } from '../testing/party.ts';

describe.each([false, true])('a mesh is cut in half (signaling kept: %s)', (keepSignaling) => {
  test.each(seeds(8))('and nobody loses the world as they settle on one host (seed %i)', async (seed) => {
    const party = new Party({ seed, ...BAD_WIFI }, { topology: 'mesh' });
    const rooms = await party.gather(6);
    rooms[0].spawn(Crate);
    await party.network.advance(1000);
    const losers: string[] = [];
    for (const room of rooms) room.on('despawn', () => losers.push(room.id));
    party.network.partition(['p0', 'p2', 'p4'], { keepSignaling });
    await party.network.advance(4000 + 1000 * seed);
    party.network.heal();
    await party.settle();
    expect(losers).toEqual([]);
    expect(rooms.map((room) => room.all(Crate).length)).toEqual([1, 1, 1, 1, 1, 1]);
  });
});

describe.each([2, 3])('a guest reloads while the rest of %i players are cut off', (count) => {
  test.each([5000, 7000, 9000])(
    'and they bring the world back, though its old page is still listed (%i ms)',
    async (reloadMs) => {
      const party = new Party(BAD_WIFI, { rejoinGraceMs: 8000 });
      const cutOff = await party.gather(count - 1);
      // So that it is listed as having lost its host, and does not take over.
      const guest = await party.join('guest', { host: 'never' });
      cutOff[0].spawn(Crate);
      await party.network.advance(1000);
      party.network.partition(cutOff.map(({ id }) => id));
      await party.network.advance(reloadMs);
      party.crash(guest);
      const reloaded = await party.join('reloaded', { rejoinKey: guest.rejoinKey });
      expect([reloaded.isHost, reloaded.epoch]).toEqual([true, 2]);
      party.network.heal();
      await party.settle();
      await party.network.advance(1000);
      expect(party.rooms.map((room) => room.all(Crate).length)).toEqual(Array(count).fill(1));
    },
  );
});

test('a despawn that a guest of a mesh has announced stands, though it then hosts and is replaced', async () => {
  const party = new Party(undefined, { topology: 'mesh', rejoinGraceMs: 60_000 });
  const [founder, loser, winner] = await party.gather(6);
  const crate = loser.spawn(Crate);
  await party.network.advance(1000);
  party.network.partition(['p1', 'p3'], { keepSignaling: true });
  party.closeTab(founder);
  loser.despawn(crate);
  await party.network.runUntil(() => winner.isHost);
  await party.network.advance(8000);
  party.network.heal();
  await party.settle();
  await party.network.advance(5000);
  expect(party.rooms.map((room) => room.all(Crate).length)).toEqual([0, 0, 0, 0, 0]);
});

describe.each(['star', 'mesh'] as const)('a host of a %s that is cut off and replaced', (topology) => {
  const Boss = defineReplica('Boss', { x: position() }, { authority: 'host', spawnBy: 'anyone' });

  test.each([
    ['before', 0],
    ['before', 60_000],
    ['after', 60_000],
  ])('takes nothing from the world by renewing it %s it hears (grace: %i ms)', async (when, rejoinGraceMs) => {
    const replicas = [Crate, Boss, Player];
    const party = new Party(undefined, { topology, rejoinGraceMs, replicas });
    const rooms = await party.gather(3);
    const [loser] = rooms;
    const originals = replicas.map((Type) => loser.spawn(Type));
    await party.network.advance(1000);
    party.network.partition(['p0'], { keepSignaling: when === 'after' });
    if (when === 'after') await party.network.runUntil(() => !loser.isHost);
    for (const entity of originals) loser.despawn(entity);
    const [, , newPlayer] = replicas.map((Type) => loser.spawn(Type));
    if (when === 'before') await party.network.advance(8000);
    party.network.heal();
    await party.settle();
    await party.network.advance(1000);

    // With no grace period, the boss went with its owner.
    const expected = [[originals[0]], rejoinGraceMs ? [originals[1]] : [], [newPlayer]];
    const idsOf = (entities: { networkId: number }[]) => entities.map(({ networkId }) => networkId);
    expect(loser.isHost).toBe(false);
    for (const room of rooms) expect(replicas.map((Type) => idsOf(room.all(Type)))).toEqual(expected.map(idsOf));
  });
});
