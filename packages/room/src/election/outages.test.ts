import type { Roster, RosterListener, Transport } from '@rallynet/transport';
import { describe, expect, test } from 'vitest';
import { defineReplica, field, RallynetError } from '../index.ts';
import { Party, seeds, withCode } from '../testing/party.ts';

const Score = defineReplica('Score', { points: field.int() }, { authority: 'host', onOwnerLeave: 'keep' });

/** Gives a transport's roster other members, as a real signaling client would show them. */
function alterRoster(transport: Transport, changes: (roster: Roster) => Partial<Roster>) {
  const enterRoom = transport.enterRoom?.bind(transport);
  transport.enterRoom = async (name) => {
    const roster = (await enterRoom?.(name)) as Roster;
    const altered = changes(roster);
    return new Proxy(roster, {
      get(_, key) {
        const value = Reflect.get(key in altered ? altered : roster, key);
        return typeof value === 'function' ? value.bind(roster) : value;
      },
    });
  };
  return transport;
}

async function duel(seed: number, changes: (roster: Roster) => Partial<Roster> = () => ({})) {
  const party = new Party({ seed, latencyMs: 40, jitterMs: 10 }, { replicas: [Score] });
  const host = await party.join('host');
  const guest = await party.join('guest', { transport: alterRoster(party.network.transport('guest'), changes) });
  const score = host.spawn(Score, { points: 1 });
  await party.network.advance(1000 + 37 * seed);
  const expectHostKept = async () => {
    await party.network.advance(15_000);
    expect([host.isHost, host.epoch, guest.status]).toEqual([true, 1, 'connected']);
    expect(guest.all(Score)).toMatchObject([{ points: 100 }]);
  };
  return { party, network: party.network, host, guest, score, expectHostKept };
}

describe.each(seeds(4))('the only guest of a healthy host (seed %i)', (seed) => {
  describe.each([
    ['notices', {}],
    ['does not notice', { online: true }],
  ])('whose signaling %s an outage', (_, changes) => {
    test.each([2600, 4000, 8000, 60_000])('does not unseat it after %i ms', async (outageMs) => {
      const { network, score, expectHostKept } = await duel(seed, () => changes);
      network.partition(['guest']);
      score.points = 100;
      await network.advance(outageMs);
      network.heal();
      await expectHostKept();
    });
  });

  test('does not unseat it after being dropped while paused', async () => {
    const { network, score, expectHostKept } = await duel(seed);
    network.stall('guest', 12_000);
    await network.advance(11_000);
    score.points = 100;
    await expectHostKept();
  });

  test('does not unseat it when their connection is closed', async () => {
    const { host, score, expectHostKept } = await duel(seed);
    host.peer.closeConnection('guest');
    score.points = 100;
    await expectHostKept();
  });
});

test('a host that died during the outage is still replaced', async () => {
  const { party, network, host, guest } = await duel(1);
  network.partition(['guest']);
  party.crash(host);
  await network.advance(3000);
  network.heal();
  await network.advance(5500);
  expect([guest.isHost, guest.all(Score).length]).toEqual([true, 1]);
});

test('a guest that signaling has refused plays on, and leaves once it has lost its host', async () => {
  let listener: RosterListener | undefined;
  const { party, network, guest } = await duel(1, (roster) => ({
    listen(given) {
      listener = given;
      roster.listen(given);
    },
  }));
  network.setSignaling(false);
  listener?.onError(new RallynetError('room-full', 'The room is full.'));
  await network.advance(5000);
  expect([guest.status, party.takeErrors()]).toEqual(['connected', [withCode('room-full')]]);
  network.partition(['guest']);
  await network.advance(11_000);
  expect([guest.status, party.takeErrors()]).toEqual(['left', [withCode('room-full')]]);
});

test.each(['a partition', 'an outage of signaling'])('a host that leaves during %s is forgotten', async (trouble) => {
  const party = new Party();
  const { network } = party;
  const host = await party.join('host');
  if (trouble === 'a partition') network.partition(['host']);
  else network.setSignaling(false);
  await network.run(host.leave());
  await network.advance(15_000);
  network.heal();
  network.setSignaling(true);
  expect((await party.join('newcomer')).isHost).toBe(true);
});
