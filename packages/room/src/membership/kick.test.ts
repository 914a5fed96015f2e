import { expect, test } from 'vitest';
import { MAX_PLAYERS } from '../options.ts';
import { Party } from '../testing/party.ts';
import type { HostDuty } from './host-duty.ts';

const KICKED = [{ code: 'kicked', message: 'Out.' }];

test.each(['star', 'mesh'] as const)(
  'a new host of a %s can kick a player who has yet to reach it',
  async (topology) => {
    const party = new Party(undefined, { topology });
    const [host, successor, pest] = await party.gather(3);
    successor.on('host', () => successor.kick('p2', 'Out.'));
    host.leave();
    await party.network.advance(2000);
    expect([pest.status, successor.players]).toEqual(['left', ['p1']]);
    expect(party.takeErrors()).toMatchObject(KICKED);
  },
);

test.each([
  [MAX_PLAYERS - 1, 'left'],
  [MAX_PLAYERS, 'connected'],
])('a player who was kicked while cut off comes back, %i kicks later, to be %s', async (laterKicks, status) => {
  const party = new Party();
  const [host, , pest] = await party.gather(3);
  party.network.partition(['p2']);
  host.kick('p2', 'Out.');
  for (let index = 0; index < laterKicks; index++) (host.$membership.duty as HostDuty).kick(`other ${index}`);
  await party.network.advance(8000);
  party.network.heal();
  await party.network.runUntil(() => pest.status !== 'reconnecting');
  expect(pest.status).toBe(status);
  expect(party.takeErrors()).toMatchObject(status === 'left' ? KICKED : []);
});

test('a kicked player may join afresh under the same id, and reconnect after that', async () => {
  const party = new Party();
  const [host] = await party.gather(2);
  host.kick('p1', 'Out.');
  await party.network.advance(500);
  expect(party.takeErrors()).toMatchObject(KICKED);
  await party.join('p1');
  await party.join('p2');
  await party.settle();
  host.peer.closeConnection('p1');
  await party.settle();
  expect(host.players).toEqual(['p0', 'p2', 'p1']);
});
