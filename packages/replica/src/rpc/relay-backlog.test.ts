import { bytes } from '@rallynet/bitstream';
import { defineRpc } from '@rallynet/peer';
import { MAX_FORWARD_BACKLOG_BYTES } from '@rallynet/peer/internal';
import { expect, it } from 'vitest';
import { EntityRpcs } from '../index.ts';
import { copyOf, Player, star } from '../testing/party.ts';

const show = defineRpc('show', { args: bytes });
const MIB = new Uint8Array(2 ** 20);

/** A star in which `a` has broadcast far more than the slow link to `b` can take. */
async function flooded() {
  const { party, network, server, a, b } = await star({}, { latencyMs: 5 });
  const c = await party.join('c');
  const heard = new Map<string, number>();
  const [atServer, atA] = [server, a, b, c].map((member) => {
    const rpcs = new EntityRpcs(member);
    rpcs.handle(Player, show, () => void heard.set(member.id, (heard.get(member.id) ?? 0) + 1));
    return rpcs;
  });
  const player = a.spawn(Player);
  await party.settle();
  network.setConditions({ bytesPerSecond: 10_000 }, { to: 'b' });
  for (let count = 1; count <= 8; count++) {
    atA.broadcast(player, show, MIB);
    await network.runUntil(() => heard.get('c') === count);
  }
  return { network, server, atServer, atA, player, heard };
}

it("a server queues only so much of a player's broadcasts for a slow one, and all of its own", async () => {
  const { network, server, atServer, player, heard } = await flooded();
  expect(server.peer.getQueuedBytes('b')).toBeLessThan(MAX_FORWARD_BACKLOG_BYTES + 1.1 * MIB.length);
  atServer.broadcast(copyOf(server, player), show, MIB);
  network.setConditions({ bytesPerSecond: Infinity }, { to: 'b' });
  await network.runUntil(() => server.peer.getQueuedBytes('b') === 0);
  await network.advance(1000);
  // Five of a's found under 4 MiB waiting, since the link had taken a little.
  expect([heard.get('b'), heard.get('c')]).toEqual([5 + 1, 8 + 1]);
});

it('a call to a player who is that far behind fails at once', async () => {
  const { network, atA, player } = await flooded();
  const call = atA.call(player, show, Uint8Array.of(1), { to: 'b', timeoutMs: 100 });
  await expect(network.run(call)).rejects.toMatchObject({ code: 'disconnected' });
});
