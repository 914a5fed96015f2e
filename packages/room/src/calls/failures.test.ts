import { expect, test } from 'vitest';
import { defineRpc, EntityRpcs } from '../index.ts';
import { Party, Player } from '../testing/party.ts';

const wave = defineRpc('wave');

/** The codes with which a guest's call fails, made on the room and on an entity of the host's. */
async function codesOf(options, beforeCall = (_) => {}) {
  const party = new Party();
  const rooms = await party.gather(3);
  const [host, guest, other] = rooms;
  const [, rpcs] = rooms.map((room) => {
    const each = new EntityRpcs(room.replicas);
    each.handle(Player, wave, () => {});
    room.handle(wave, () => {});
    return each;
  });
  host.spawn(Player);
  await party.network.advance(200);
  beforeCall(other);
  await party.network.advance(500);
  const calls = [guest.call(wave, undefined, options), rpcs.call(guest.all(Player)[0], wave, undefined, options)];
  return party.network.run(Promise.all(calls.map((call) => call.catch(({ code }) => code))));
}

test('a call to a player who has left is disconnected', async () => {
  expect(await codesOf({ to: 'p2' })).toEqual([undefined, undefined]);
  expect(await codesOf({ to: 'p2' }, (other) => other.leave())).toEqual(['disconnected', 'disconnected']);
});

test.each([{ timeout: 5 }, { reliability: 'unreliable' }, { to: 5 }])('a call refuses the options %j', async (bad) => {
  expect(await codesOf(bad)).toEqual(['invalid-argument', 'invalid-argument']);
});
