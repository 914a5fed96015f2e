import { expect, test } from 'vitest';
import type { Room } from '../index.ts';
import { Crate, Party } from '../testing/party.ts';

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

/** Makes each dial take as long as one that waits for ICE in vain, and then turns to the relay. */
function dialAsOnTheRelay({ peer: { transport, clock } }: Room) {
  const dial = transport.dial.bind(transport);
  transport.dial = async (address, timeoutMs) => {
    await new Promise<void>((resolve) => clock.setTimer(2000, resolve));
    return dial(address, timeoutMs);
  };
}

test('players on the relay settle on one host, however short hostTimeoutMs is', async () => {
  const party = new Party({ latencyMs: 20 }, { hostTimeoutMs: 500 });
  const [host, ...guests] = await party.gather(3);
  guests.forEach(dialAsOnTheRelay);
  party.closeTab(host);
  await party.network.advance(15_000);
  for (const { epoch, status } of guests) expect([epoch, status]).toEqual([2, 'connected']);
});

test('a lone guest on the relay, dropped while it slept, does not unseat the host', async () => {
  const party = new Party({ latencyMs: 200 });
  const [host, guest] = await party.gather(2);
  dialAsOnTheRelay(guest);
  await party.network.advance(1000);
  party.network.stall(guest.id, 12_000);
  await party.network.advance(11_000);
  host.spawn(Crate);
  await party.network.advance(20_000);
  expect([guest.hostId, guest.status, guest.all(Crate).length]).toEqual([host.id, 'connected', 1]);
});

test.each([
  [500, 5000],
  [8000, 8000],
])('with hostTimeoutMs at %i, a host that closes its links and dies gets %i ms', async (hostTimeoutMs, waitMs) => {
  const party = new Party({ latencyMs: 20 }, { hostTimeoutMs });
  const [host, heir, other] = await party.gather(3);
  await party.network.advance(6000);
  for (const { id } of [heir, other]) host.peer.closeConnection(id, { notify: false });
  await party.network.advance(1);
  party.crash(host);
  await party.network.advance(waitMs);
  expect(heir.isHost).toBe(false);
  await party.network.advance(500);
  expect(heir.isHost).toBe(true);
});

test('a newcomer to a mesh waits twice hostTimeoutMs for a guest that it cannot reach', async () => {
  const party = new Party({ latencyMs: 20 }, { topology: 'mesh', hostTimeoutMs: 500 });
  const { network } = party;
  const [, guest] = await party.gather(2);
  network.setConditions({ loss: 1 }, { from: 'late', to: guest.id });
  network.setConditions({ loss: 1 }, { from: guest.id, to: 'late' });
  const startMs = network.clock.now();
  await party.join('late');
  expect(network.clock.now() - startMs).toBeGreaterThanOrEqual(1000);
  expect(network.clock.now() - startMs).toBeLessThan(1300);
});
