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
