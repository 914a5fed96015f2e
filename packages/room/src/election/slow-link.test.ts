import { expect, test } from 'vitest';
import { Party } from '../testing/party.ts';

test('two players with a round trip of 1.9 s settle on one host', async () => {
  const party = new Party();
  const { network } = party;
  const [host, heir, other] = await party.gather(3);
  network.setConditions({ latencyMs: 950 }, { from: heir.id, to: other.id });
  network.setConditions({ latencyMs: 950 }, { from: other.id, to: heir.id });
  await network.advance(3000);
  party.closeTab(host);
  await network.advance(30_000);
  const { epoch } = heir;
  await network.advance(30_000);
  expect([heir.epoch - epoch, heir.status, other.status]).toEqual([0, 'connected', 'connected']);
});

test.each([100, 400])(
  'a new host that crashes before its welcome, %i ms away, is replaced in 6 s',
  async (latencyMs) => {
    const party = new Party();
    const { network } = party;
    const [host, heir, other] = await party.gather(3);
    network.setConditions({ latencyMs }, { from: heir.id, to: other.id });
    network.setConditions({ latencyMs }, { from: other.id, to: heir.id });
    await network.advance(3000);
    party.closeTab(host);
    await network.runUntil(() => other.peer.isConnected(heir.id));
    party.crash(heir);
    await network.advance(6000);
    expect(other.isHost).toBe(true);
  },
);
