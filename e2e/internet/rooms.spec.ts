import { freePort } from '@rallynet/tooling/system';
import { joinRoom, serverSignaling } from 'rallynet';
import { nodeWebRtcTransport } from 'rallynet/node';
import { startServer } from '../../packages/server/testing/index.ts';
import { expect, type Tab } from '../support/test.ts';
import type { JoinOptions } from './game.page.ts';
import { double, Player, replicas } from './game.ts';
import { expectPlay, type Game, gamePage } from './play.ts';
import { test as base } from './servers.ts';

const test = base.extend<{ joinMachine(name: string, options: JoinOptions, host?: string): Promise<Tab<Game>> }>({
  joinMachine: ({ openTab, newContext }, use) =>
    use(async (name, options, host) => {
      const tab = await openTab<Game>(gamePage, { context: await newContext(), host });
      await tab.call.join(name, options);
      return tab;
    }),
});

test('separate machines play through the server, one from a plain http:// page', async ({ joinMachine, server }) => {
  const options = { signaling: server.url };
  const [ada, bob] = [await joinMachine('ada', options), await joinMachine('bob', options, 'lan.test')];
  await expectPlay({ ada, bob });
  await expect.poll(() => bob.call.state()).toMatchObject({ isHost: false, path: 'direct' });
});

test.describe('a browser with WebRTC turned off', () => {
  const turnOff = (tab: Tab<Game>) => tab.page.evaluate('delete globalThis.RTCPeerConnection');

  test('plays on the relay, as a guest and as the host', async ({ joinMachine, openTab, server }) => {
    const options = { signaling: server.url };
    const ada = await joinMachine('ada', options);
    const bob = await openTab<Game>(gamePage);
    await turnOff(bob);
    await bob.call.join('bob', options);
    await expectPlay({ ada, bob });
    expect(await bob.call.state()).toMatchObject({ isHost: false, path: 'relay' });

    await ada.call.leave();
    await expect.poll(() => bob.call.state()).toMatchObject({ isHost: true });
    const cy = await joinMachine('cy', options);
    await expectPlay({ bob, cy });
    expect(await cy.call.state()).toMatchObject({ path: 'relay' });
  });

  test('is told so at once where there is no server', async ({ openTab }) => {
    const tab = await openTab<Game>(gamePage);
    await turnOff(tab);
    await expect(tab.call.join('bob', {})).rejects.toThrow('WebRTC did not load');
  });
});

test('a closed tab is noticed without a timeout, and a killed one with it', async ({ joinMachine, server }) => {
  const patient = { signaling: server.url, timeoutMs: 600_000, hostTimeoutMs: 600_000 };
  const ada = await joinMachine('ada', patient);
  const bob = await joinMachine('bob', patient);
  const cy = await joinMachine('cy', patient);
  await ada.page.close();
  await expectPlay({ bob, cy });

  await bob.call.leave();
  await cy.call.leave();
  await bob.call.join('bob', { signaling: server.url, timeoutMs: 4000 });
  await cy.call.join('cy', { signaling: server.url });
  await expectPlay({ bob, cy });
  await cy.crash();
  await expectPlay({ bob });
});

test('play goes on while the server is killed, and a new player joins once it is back', async ({
  joinMachine,
  serverProcess,
}) => {
  const options = { signaling: serverProcess.url };
  const [ada, bob] = [await joinMachine('ada', options), await joinMachine('bob', options)];
  await expect.poll(() => bob.call.state()).toMatchObject({ path: 'direct' });
  const before = await bob.call.state();
  await serverProcess.kill();
  await expectPlay({ ada, bob });

  await serverProcess.restart();
  const cy = await joinMachine('cy', options);
  await expectPlay({ ada, bob, cy });
  expect(await bob.call.state()).toMatchObject({ id: before.id, hostId: before.hostId, events: [] });
});

test('a Node host on one UDP port survives clients that vanish', async ({ joinMachine }) => {
  const server = await startServer({ hostKey: 'a key for this test' });
  const transport = nodeWebRtcTransport({
    signaling: serverSignaling(server.url, { hostKey: 'a key for this test' }),
    host: '127.0.0.1',
    port: await freePort(),
  });
  try {
    const room = await joinRoom('arena', { replicas, transport, host: 'always', timeoutMs: 5000 });
    room.handle(double, (value) => value * 2);
    const options = { signaling: server.url };
    const [ada, bob, cy] = await Promise.all(['ada', 'bob', 'cy'].map((name) => joinMachine(name, options)));
    await expectPlay({ ada, bob, cy });
    await expect.poll(() => ada.call.state()).toMatchObject({ hostId: room.id, path: 'direct' });

    await Promise.all([bob.crash(), cy.page.close()]);
    const dee = await joinMachine('dee', options);
    await expectPlay({ ada, dee });
    expect(room.all(Player).map(({ name }) => name)).toEqual(['ada', 'dee']);
    await room.leave();
  } finally {
    transport.close();
    await server.stop();
  }
});

for (const medium of ['tabs', 'the server']) {
  test(`a leave during a pending join through ${medium}, then a new join, leaves one member`, async ({
    openTab,
    server,
  }) => {
    const options = medium === 'tabs' ? {} : { signaling: server.url };
    const [ada, bob] = [await openTab<Game>(gamePage), await openTab<Game>(gamePage)];
    await ada.call.join('ada', options);
    const endings: string[] = [];
    for (const abortAfterMs of [0, 5, 30, 120]) {
      endings.push(await bob.call.joinTwice('bob', options, abortAfterMs));
      await expectPlay({ ada, bob });
      const ids = [(await ada.call.state()).id, (await bob.call.state()).id];
      await expect.poll(async () => (await ada.call.state()).players).toEqual(ids);
      await bob.call.leave();
    }
    expect(endings[0]).toBe('aborted');
    await expect.poll(async () => [(await ada.rtc()).open, (await bob.rtc()).open]).toEqual([0, 0]);
  });
}
