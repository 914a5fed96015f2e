import { joinRoom } from 'rallynet';
import { nodeWebRtcTransport } from 'rallynet/node';
import { expect } from '../support/test.ts';
import { double, replicas } from './game.ts';
import { expectPlay, type Game, gamePage } from './play.ts';
import { test } from './servers.ts';

test('Chromium and Firefox play together, with either or Node as the host', async ({
  openTab,
  newContext,
  firefox,
  server,
}) => {
  const options = { signaling: server.url };
  const chromium = await openTab<Game>(gamePage);
  const fox = await openTab<Game>(gamePage, { context: await newContext({ browser: firefox }) });
  const players = { chromium, fox };

  for (const order of [
    ['chromium', 'fox'],
    ['fox', 'chromium'],
  ] as const) {
    for (const name of order) await players[name].call.join(name, options);
    await expectPlay(players);
    await expect.poll(() => players[order[1]].call.state()).toMatchObject({ isHost: false, path: 'direct' });
    for (const name of order.toReversed()) await players[name].call.leave();
  }

  const room = await joinRoom('arena', { replicas, host: 'always', transport: nodeWebRtcTransport(options) });
  try {
    room.handle(double, (value) => value * 2);
    for (const [name, tab] of Object.entries(players)) {
      await tab.call.join(name, options);
      await expect.poll(() => tab.call.state()).toMatchObject({ hostId: room.id, path: 'direct' });
    }
    await expectPlay(players);
  } finally {
    await room.leave();
  }
});
