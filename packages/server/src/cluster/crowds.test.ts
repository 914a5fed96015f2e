import { describe, expect, test } from 'vitest';
import { connectTo, eventually, join, outcome, scoped, testServer } from '../../testing/clients.ts';
import { isInstalled, startRedis } from '../../testing/index.ts';
import { digest } from '../admission/identity.ts';
import { keyOf } from '../rooms/room.ts';

/** An instance whose joins all wait for one lock, which is freed once `size` of them do. */
async function gate(kind: 'room' | 'pool', size: number) {
  const { url } = await scoped(startRedis());
  const admin = await connectTo({ url });
  const lock = `rallynet:1:0:lock:${digest(keyOf(kind, '', 'arena'))}`;
  await admin.set(lock, 'another instance');
  let arrivals = 0;
  const authenticate = () => {
    if (++arrivals === size) void admin.del(lock);
    return true;
  };
  return {
    server: await testServer({ redis: url, authenticate }),
    async locksTaken() {
      await eventually(async () => expect(await admin.dbSize()).toBe(0));
      return Number(/cmdstat_eval:calls=(\d+)/.exec(String(await admin.info('commandstats')))?.[1]);
    },
  };
}

describe.skipIf(!isInstalled('redis-server'))('a crowd shares its round trips to Redis', () => {
  test('in a quick match, and still fills each room before the next', async () => {
    const { server, locksTaken } = await gate('pool', 40);
    const players = await Promise.all(
      Array.from({ length: 40 }, () => join(server, 'arena', { quickMatch: true, capacity: 5 })),
    );
    expect(new Set(players.map((player) => player.roster.room)).size).toBe(8);
    expect(await locksTaken()).toBeLessThan(5);
  });

  test('at one room, where each gets its own answer', async () => {
    const { server, locksTaken } = await gate('room', 20);
    const outcomes = await Promise.all(
      Array.from({ length: 20 }, (_, index) => outcome(join(server, 'arena', { id: `player ${index >> 1}` }))),
    );
    expect(outcomes.sort()).toEqual([...Array(10).fill('id-taken'), ...Array(10).fill('joined')]);
    expect(await locksTaken()).toBe(1);
  });
});
