import { describe, expect, test } from 'vitest';
import { BAD_WIFI, Crate, Party, seeds } from '../testing/party.ts';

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
