import { expect, test } from 'vitest';
import { defineReplica, field } from '../index.ts';
import { dice, Party } from '../testing/party.ts';

const Pawn = defineReplica('Pawn', { x: field.int() }, { authority: 'host', spawnBy: 'anyone' });
const Drawing = defineReplica('Drawing', { pixels: field.bytes() });

test("a guest's spawn that the host takes and despawns, behind a full window, goes at the guest too", async () => {
  const party = new Party({ latencyMs: 50 }, { replicas: [Pawn, Drawing] });
  const { network } = party;
  const [host, guest] = await party.gather(2);
  const roll = dice(1);
  network.setConditions({ bytesPerSecond: 20_000 }, { from: host.id, to: guest.id });
  for (let count = 0; count < 30; count++)
    host.spawn(Drawing, { pixels: Uint8Array.from({ length: 4096 }, () => roll(256)) });
  guest.spawn(Pawn);
  await network.advance(500);
  const [pawn] = host.all(Pawn);
  host.setOwner(pawn, host.id);
  await network.advance(500);
  host.despawn(pawn);
  await network.advance(20_000);
  expect([guest.all(Drawing).length, guest.all(Pawn).length]).toEqual([30, 0]);
});
