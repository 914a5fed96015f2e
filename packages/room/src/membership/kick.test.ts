import { expect, test } from 'vitest';
import { MAX_PLAYERS } from '../options.ts';
import { Party, withCode } from '../testing/party.ts';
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

test('the guests of a mesh close their links to a kicked player who does not', async () => {
  const party = new Party(undefined, { topology: 'mesh' });
  const [host, guest] = await party.gather(3);
  party.network.setConditions({ loss: 1 }, { from: 'p0', to: 'p2' });
  host.kick('p2');
  await party.network.advance(200);
  expect(guest.peer.getConnectionList()).toEqual(['p0']);
});

test('a player whom a new host kicks before they reach it is off the list at once', async () => {
  const party = new Party();
  const [host, successor] = await party.gather(3);
  party.network.stall('p2', 60_000);
  host.leave();
  await party.network.runUntil(() => successor.isHost);
  successor.kick('p2');
  expect(successor.players).toEqual(['p1']);
});

test.each(['banned', 'protocol-error'])('a player whom the host drops with %s does not come back', async (reason) => {
  const party = new Party();
  const [host, guest] = await party.gather(2);
  if (reason === 'banned') host.peer.addToBanList('p1');
  else host.$membership.port.drop('p1', 'Malformed.');
  await party.network.advance(2000);
  expect([guest.status, host.players]).toEqual(['left', ['p0']]);
  expect(party.takeErrors()).toMatchObject([{ code: 'kicked', cause: reason }]);
});

test('a host cannot kick itself, and nobody once it has left', async () => {
  const [host] = await new Party().gather(2);
  expect(() => host.kick('p0')).toThrow(withCode('invalid-argument'));
  host.leave();
  expect(() => host.kick('p1')).toThrow(withCode('not-host'));
});
