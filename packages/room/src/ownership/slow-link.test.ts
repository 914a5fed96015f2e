import { expect, test } from 'vitest';
import type { Replica } from '../index.ts';
import { Crate, dice, Party, Player } from '../testing/party.ts';

test.each([
  ["the guest's", 1],
  ["the host's", 0],
])('requests do not let %s shots pile up on a link that is too slow for them', async (_, shooterIndex) => {
  const party = new Party({ latencyMs: 50 });
  const { network } = party;
  const rooms = await party.gather(2);
  const [host, guest] = rooms;
  const shooter = rooms[shooterIndex];
  host.spawn(Crate);
  await network.advance(1000);
  network.setConditions({ bytesPerSecond: 4000 }, { from: shooter.id, to: rooms[1 - shooterIndex].id });
  const roll = dice(1);
  const volleys: Replica[][] = [];
  shooter.on('tick', () => {
    volleys.push(Array.from({ length: 40 }, () => shooter.spawn(Player, { x: roll(40_000), y: roll(40_000) })));
    for (const shot of volleys.length > 15 ? (volleys.shift() ?? []) : []) shooter.despawn(shot);
  });
  const [crate] = guest.all(Crate);
  guest.on('tick', (tick) => tick % 4 === 0 && guest.requestOwnership(crate));
  await network.advance(16_000);
  const askedAtMs = network.clock.now();
  await network.run(guest.requestOwnership(crate));
  expect(network.clock.now() - askedAtMs).toBeLessThan(7000);
});
