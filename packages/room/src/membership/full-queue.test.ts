import { expect, test } from 'vitest';
import { defineRpc } from '../index.ts';
import { Crate, Party } from '../testing/party.ts';

test("a guest that freezes while the host's file fills its send queue misses nothing from the room", async () => {
  const party = new Party({ latencyMs: 20 });
  const [host, guest] = await party.gather(2);
  const beat = defineRpc('beat', {});
  let heard = 0;
  let answer: boolean | undefined;
  guest.handle(beat, () => void heard++);
  guest.peer.on('packet', () => {});
  host.spawn(Crate);
  await party.network.advance(1000);

  // As `sendAll` does in the manual.
  const chunk = new Uint8Array(16_384);
  while (host.peer.send(chunk, { to: 'p1', channel: 2, priority: 'low' }));
  for (let count = 0; count < 40; count++) host.broadcast(beat);
  guest.requestOwnership(guest.all(Crate)[0]).then((isGranted) => {
    answer = isGranted;
  });
  await party.network.advance(10);
  party.network.stall('p1', 2000);
  await party.join('late');
  await party.network.advance(15_000);
  expect({ heard, answer, players: guest.players }).toEqual({ heard: 40, answer: true, players: ['p0', 'p1', 'late'] });
});
