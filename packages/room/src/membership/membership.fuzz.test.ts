import { expect, test } from 'vitest';
import type { Room } from '../index.ts';
import { corrupter, FUZZ_RUNS, FUZZ_TIMEOUT_MS } from '../testing/corrupt.ts';
import { Party, Player } from '../testing/party.ts';
import { encodeMessage, HELLO, KEYS, PLAYERS, READY, REFUSAL, ROOM_PROTOCOL } from './messages.ts';

const MESSAGES_PER_VISIT = 200;
const VALID = [
  encodeMessage(HELLO, [ROOM_PROTOCOL, 'star', 'auto', 'a key']),
  encodeMessage(READY),
  encodeMessage(PLAYERS, ['p0', 'p1', 'other']),
  encodeMessage(KEYS, ['p0', 'a key', 'p1', 'another']),
  encodeMessage(REFUSAL, ['room-full', 'Full.']),
];

async function visit(party: Party, sendAll: (visitor: Room) => void) {
  const visitor = await party.join('visitor');
  sendAll(visitor);
  await party.network.advance(100);
  await party.network.run(visitor.leave());
  await party.network.advance(20);
}

test("a guest's garbage disturbs nobody else", { timeout: FUZZ_TIMEOUT_MS }, async () => {
  const party = new Party({ latencyMs: 1 }, { rejoinGraceMs: 1000 });
  const [host, guest] = await party.gather(2);
  const avatar = guest.spawn(Player);
  const corrupt = corrupter();
  for (let sent = 0; sent < FUZZ_RUNS; ) {
    await visit(party, ({ $membership: membership }) => {
      for (const end = sent + MESSAGES_PER_VISIT; sent < end; sent++)
        membership.port.send('p0', corrupt(VALID[sent % 5]));
      membership.roster.setStatus(new TextDecoder().decode(corrupt(new TextEncoder().encode('following 1 1 p0'))));
    });
    avatar.x = sent % 1000;
  }
  await party.network.advance(2000);
  expect([host.isHost, guest.players, host.all(Player)[0].x]).toEqual([true, ['p0', 'p1'], avatar.x]);
  expect(party.takeErrors().filter(({ code }) => code !== 'kicked')).toEqual([]);
});

test("a host's garbage gives its guest typed errors and nothing worse", { timeout: FUZZ_TIMEOUT_MS }, async () => {
  const party = new Party({ latencyMs: 1 });
  const host = await party.join('p0');
  const corrupt = corrupter();
  const outcomes = new Set<string>();
  for (let sent = 0; sent < FUZZ_RUNS; ) {
    await visit(party, ({ $membership: membership }) => {
      // Handed over directly, since the first bad one would end the connection and spare the guest the rest.
      const { duty } = membership;
      for (const end = sent + MESSAGES_PER_VISIT; sent < end; sent++) {
        try {
          duty?.onMessage(host.id, corrupt(VALID[sent % 5]));
        } catch (error) {
          outcomes.add(error.name);
        }
      }
    });
    for (const error of party.takeErrors()) outcomes.add(error.name);
  }
  expect([...outcomes]).toEqual(['RallynetError']);
  expect(host.players).toEqual(['p0']);
});
