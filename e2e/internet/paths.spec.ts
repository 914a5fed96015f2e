import type { CandidateRoute } from '@rallynet/tooling/browser';
import { nodeWebRtcTransport } from 'rallynet/node';
import { Peer } from 'rallynet/peer';
import type { WebRtcTransportOptions } from 'rallynet/transport';
import { expect, type Tab, UdpRelay } from '../support/test.ts';
import type * as PeerPage from './peer.page.ts';
import { test as base } from './servers.ts';

type End = Tab<typeof PeerPage>;
const peerPage = new URL('./peer.page.ts', import.meta.url);

interface Fixtures {
  /** Connects two machines, and starts a stream of reliable messages each way. */
  startStreams(options: WebRtcTransportOptions, routeCandidate?: CandidateRoute): Promise<[End, End]>;
  wire: UdpRelay;
}

const test = base.extend<Fixtures>({
  startStreams: ({ openTab, newContext }, use) =>
    use(async (options, routeCandidate) => {
      const [a, b] = await Promise.all(
        ['a', 'b'].map(async (id) => {
          const tab = await openTab<typeof PeerPage>(peerPage, { context: await newContext({ routeCandidate }) });
          await tab.call.open({ ...options, id });
          return tab;
        }),
      );
      await a.call.connect('b');
      await Promise.all([a.call.startStream('b'), b.call.startStream('a')]);
      await expectProgress([a, b]);
      return [a, b];
    }),
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
  wire: async ({}, use) => {
    const wire = new UdpRelay({ delayMs: 10 });
    await use(wire);
    wire.close();
  },
});

/** Waits until messages that are sent from now on have arrived, a large one among them. */
async function expectProgress([a, b]: End[]) {
  const [fromA, fromB] = await Promise.all([a.call.state(), b.call.state()]);
  await expect.poll(async () => (await b.call.state()).received).toBeGreaterThan(fromA.sent + 25);
  await expect.poll(async () => (await a.call.state()).received).toBeGreaterThan(fromB.sent + 25);
}

async function expectPath([a, b]: End[], path: string) {
  await expect.poll(() => Promise.all([a.call.path('b'), b.call.path('a')])).toEqual([path, path]);
}

async function expectAllDeliveredOnceInOrder([a, b]: End[]) {
  const [fromA, fromB] = await Promise.all([a.call.stopStream(), b.call.stopStream()]);
  await expect.poll(() => b.call.state()).toMatchObject({ received: fromA, faults: [] });
  await expect.poll(() => a.call.state()).toMatchObject({ received: fromB, faults: [] });
}

test('plays through coturn alone', async ({ startStreams, turnServer }) => {
  const ends = await startStreams({ signaling: turnServer.url, iceTransportPolicy: 'relay', relay: false });
  await expectPath(ends, 'turn');
  await expectAllDeliveredOnceInOrder(ends);
});

test('a Node host sees a player behind coturn as on TURN, with no address to ban', async ({ openTab, turnServer }) => {
  const host = new Peer(nodeWebRtcTransport({ signaling: turnServer.url, id: 'host', host: '127.0.0.1' }));
  try {
    await host.initialize({ maxConnections: 1 });
    host.setMaximumIncomingConnections(1);
    const player = await openTab<typeof PeerPage>(peerPage);
    await player.call.open({ signaling: turnServer.url, id: 'player', iceTransportPolicy: 'relay', relay: false });
    await player.call.connect('host');
    await expect.poll(() => host.getStatistics('player')?.path).toBe('turn');
    expect(host.getNetworkAddress('player') ?? '').not.toContain('127.0.0.1');
  } finally {
    await host.disconnect({ timeoutMs: 0 });
  }
});

test('plays on the relay with all candidates dropped, and moves to a direct path when one appears', async ({
  startStreams,
  server,
}) => {
  let isBlocked = true;
  const ends = await startStreams({ signaling: server.url }, ({ port }) => (isBlocked ? undefined : port));
  await expectPath(ends, 'relay');
  expect((await ends[0].rtc()).channels.filter(({ messagesSent }) => messagesSent)).toEqual([]);

  isBlocked = false;
  await expectPath(ends, 'direct');
  await expectProgress(ends);
  await expectAllDeliveredOnceInOrder(ends);
});

test('a path cut mid-stream is restarted, and loses no message', async ({ startStreams, server, wire }) => {
  const ends = await startStreams({ signaling: server.url, relay: false }, wire.route);
  await ends[0].page.evaluate(() => {
    const { createOffer } = RTCPeerConnection.prototype;
    const restarts: boolean[] = [];
    Object.assign(globalThis, { restarts });
    Object.assign(RTCPeerConnection.prototype, {
      createOffer(options: RTCOfferOptions) {
        restarts.push(options.iceRestart === true);
        return Reflect.apply(createOffer, this, [options]);
      },
    });
  });
  wire.sever();
  await expectProgress(ends);
  expect(await ends[0].page.evaluate('restarts[0]')).toBe(true);
  await expectAllDeliveredOnceInOrder(ends);
});

test('a path that a restart cannot mend goes to the relay, then to a new connection, and loses no message', async ({
  startStreams,
  server,
  wire,
}) => {
  const ends = await startStreams({ signaling: server.url }, wire.route);
  await expectPath(ends, 'direct');
  wire.loss = 1;
  await expectPath(ends, 'relay');
  await expectProgress(ends);
  await expect.poll(async () => (await ends[0].rtc()).created).toBeGreaterThan(1);

  wire.loss = 0;
  await expectPath(ends, 'direct');
  await expectProgress(ends);
  await expectAllDeliveredOnceInOrder(ends);
  for (const end of ends) expect((await end.rtc()).open).toBe(1);
});

test('a relayed stream loses no message when the server restarts', async ({ startStreams, server }) => {
  const ends = await startStreams({ signaling: server.url }, () => undefined);
  await server.restart();
  await expectProgress(ends);
  await expectAllDeliveredOnceInOrder(ends);
});
