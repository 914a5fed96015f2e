import { bytes } from '@rallynet/bitstream';
import { defineRpc } from '@rallynet/peer';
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
  expect(server.peer.getQueuedBytes('b')).toBeLessThan(4.1 * MIB.length);
  atServer.broadcast(copyOf(server, player), show, MIB);
  network.setConditions({ bytesPerSecond: Infinity }, { to: 'b' });
  await network.runUntil(() => server.peer.getQueuedBytes('b') === 0);
  await network.advance(1000);
  expect([heard.get('b'), heard.get('c')]).toEqual([4 + 1, 8 + 1]);
});

it('a call to a player who is that far behind fails at once', async () => {
  const { network, atA, player } = await flooded();
  const call = atA.call(player, show, Uint8Array.of(1), { to: 'b', timeoutMs: 100 });
  await expect(network.run(call)).rejects.toMatchObject({ code: 'disconnected' });
});

it("the server's own large message holds back no call between players", async () => {
  const { party, network, server, a, b } = await star();
  const [, atA, atB] = [server, a, b].map((member) => new EntityRpcs(member));
  const heard: number[] = [];
  for (const rpcs of [atA, atB]) rpcs.handle(Player, show, (_, [first]) => void (rpcs === atB && heard.push(first)));
  const player = a.spawn(Player);
  await party.settle();
  network.setConditions({ bytesPerSecond: 100_000 }, { to: 'b' });
  server.peer.send(new Uint8Array(6 * MIB.length), { to: 'b', priority: 'low', channel: 9 });
  atA.broadcast(player, show, Uint8Array.of(1));
  await network.run(atA.call(player, show, Uint8Array.of(2), { to: 'b' }));
  expect(heard).toEqual([1, 2]);
});
