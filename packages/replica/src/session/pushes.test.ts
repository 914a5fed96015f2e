import { expect, it } from 'vitest';
import { PUSH_BURST, PUSH_INTERVAL_MS } from '../limits.ts';
import { Player, star } from '../testing/party.ts';

it.each([
  [PUSH_BURST, []],
  [PUSH_BURST + 1, ['Too many calls of pushConnection.']],
])('counts a burst of %i pushes, however long the calm before it', async (count, drops) => {
  const { party, server, a } = await star();
  await party.settle(100 * PUSH_INTERVAL_MS);
  for (let push = 0; push < count; push++) a.pushConnection('server');
  await party.settle();
  expect(server.drops).toEqual(drops);
});

it('lets both ends push at the steady rate for good', async () => {
  const { party, server, a } = await star();
  server.spawn(Player, { name: 'bot' });
  for (let push = 0; push < 3 * PUSH_BURST; push++) {
    a.pushConnection('server');
    server.pushConnection('a');
    await party.settle(PUSH_INTERVAL_MS);
  }
  expect([a.all(), party.trouble]).toMatchObject([[{ name: 'bot' }], []]);
});

it('drops a remote that keeps starting its download again, and nobody else', async () => {
  const { party, server, a } = await star();
  for (let push = 0; push < 3 * PUSH_BURST && a.peer.isConnected('server'); push++) {
    a.popConnection('server');
    a.pushConnection('server');
    await party.settle(PUSH_INTERVAL_MS / 2);
  }
  expect(server.connections.map(({ address }) => address)).toEqual(['b']);
});
