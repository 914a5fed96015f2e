import { describe, expect, test } from 'vitest';
import { Crate, dice, Party, Player } from '../testing/party.ts';

const REJOIN_GRACE_MS = 5000;

describe.each(['star', 'mesh'] as const)('a player of a %s reloads while the next in line is cut off', (topology) => {
  test.each([0, 100, 1000])('and the host goes %i ms after welcoming that one back', async (delayMs) => {
    const party = new Party({ latencyMs: 50, bytesPerSecond: 50_000 }, { topology, rejoinGraceMs: REJOIN_GRACE_MS });
    const [founder, host, heir, reloader] = await party.gather(4);
    // Enough for several pages, so that the keys arrive well before the world.
    const roll = dice(1);
    for (let index = 0; index < 4000; index++) founder.spawn(Crate, { x: roll(40_000), y: roll(40_000) });
    const { networkId } = reloader.spawn(Player);
    await party.network.advance(4000);
    party.network.partition([heir.id], { keepSignaling: true });
    party.closeTab(founder);
    await party.network.runUntil(() => host.isHost);
    party.closeTab(reloader);
    const reloaded = await party.join('reloaded', { rejoinKey: reloader.rejoinKey });
    party.network.heal();
    await party.network.runUntil(() => !heir.players.includes(founder.id));
    await party.network.advance(delayMs);
    party.closeTab(host);
    await party.settle();
    await party.network.advance(2 * REJOIN_GRACE_MS);

    expect(heir.isHost).toBe(true);
    for (const room of party.rooms) expect(room.replicas.get(networkId)?.owner).toBe(reloaded.id);
  });
});
