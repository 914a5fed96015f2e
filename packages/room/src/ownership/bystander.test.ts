import { expect, test } from 'vitest';
import { defineReplica, field } from '../index.ts';
import { dice, Party, Player } from '../testing/party.ts';

const Chest = defineReplica('Chest', { items: field.bytes() }, { transferable: true });

test("one guest's requests do not keep spawns from another guest on a slow link", async () => {
  const party = new Party({ latencyMs: 20 }, { replicas: [Player, Chest] });
  const { network } = party;
  const [host, guest, bystander] = await party.gather(3);
  const roll = dice(1);
  host.spawn(Chest, { items: Uint8Array.from({ length: 4000 }, () => roll(256)) });
  await network.advance(1000);
  network.setConditions({ bytesPerSecond: 10_000 }, { from: host.id, to: bystander.id });
  const [chest] = guest.all(Chest);
  guest.on('tick', (tick) => {
    if (tick % 4 > 0) return;
    if (chest.owner === guest.id) guest.releaseOwnership(chest);
    else guest.requestOwnership(chest);
  });
  await network.advance(15_000);
  host.spawn(Player);
  // A full window takes under 7 s.
  await network.advance(15_000);
  expect.soft(bystander.all(Player).length).toBe(1);
  expect.soft(host.peer.getQueuedBytes(bystander.id)).toBeLessThan(100_000);
});
