import { expect, it } from 'vitest';
import { copyOf, Party, Player } from '../testing/party.ts';

const LAST_TICK = 2 ** 31 - 1;
const TICK_MS = 50;

/** A server that has been up for all but `ticksLeft` of a manager's life, whose one entity moves at every tick. */
async function oldServer(ticksLeft: number) {
  const party = new Party();
  const server = await party.add('server', { role: 'server' });
  const player = server.spawn(Player);
  let now = 0;
  server.on('tick', (tick) => {
    now = tick;
    player.x = tick % 4000;
  });
  party.network.jumpClock('server', (LAST_TICK - ticksLeft) * TICK_MS);
  await party.settle(100);
  return { party, server, player, reach: (tick: number) => party.network.runUntil(() => now >= tick) };
}

it('replicates up to the last tick of its life, and then drops its connections with the reason', async () => {
  const { party, server, player, reach } = await oldServer(200);
  const client = await party.join('client');
  const seen: number[] = [];
  copyOf(client, player).onChange('x', (x) => seen.push(x));
  const reasons: unknown[] = [];
  client.peer.on('disconnect', ({ message }) => reasons.push(message));
  await reach(LAST_TICK);
  expect([party.trouble, server.connections.length]).toEqual([[], 1]);
  await party.settle();
  expect(seen.slice(-100)).toEqual(Array.from({ length: 100 }, (_, index) => (LAST_TICK - 99 + index) % 4000));
  expect([server.connections, reasons]).toEqual([[], [expect.stringContaining('new manager')]]);
});

it('drops a client that comes after its last tick', async () => {
  const { party, server, reach } = await oldServer(10);
  await reach(LAST_TICK + 10);
  const client = await party.add('client');
  await party.connect(client, server);
  await party.settle();
  expect([client.all(), client.peer.isConnected('server')]).toEqual([[], false]);
});
