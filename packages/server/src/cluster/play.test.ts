import { nodeWebRtcTransport } from 'rallynet/node';
import { Peer } from 'rallynet/peer';
import { type Signaling, serverSignaling } from 'rallynet/transport';
import { expect, onTestFinished, test } from 'vitest';
import { eventually, scoped, testServer } from '../../testing/clients.ts';
import { isInstalled, startProxy, startRedis } from '../../testing/index.ts';

/** Withholds every ICE candidate, which leaves only the relay. */
function withoutCandidates(url: string): Signaling {
  return {
    async join(request) {
      const session = await serverSignaling(url).join(request);
      const { signal } = session;
      session.signal = (to, text) => text.includes('candidate') || signal(to, text);
      return session;
    },
  };
}

async function startPeer(id: string, url: string, path: string) {
  const signaling = path === 'relay' ? withoutCandidates(url) : url;
  const peer = new Peer(nodeWebRtcTransport({ signaling, id, host: '127.0.0.1', relay: path === 'relay' }));
  const received: number[] = [];
  const disconnects: unknown[] = [];
  peer.on('packet', ({ data }) => received.push(Buffer.from(data).readUInt32BE()));
  peer.on('disconnect', (event) => disconnects.push(event));
  onTestFinished(() => peer.disconnect({ timeoutMs: 0 }));
  await peer.initialize({ maxConnections: 4 });
  peer.setMaximumIncomingConnections(4);
  return { peer, received, disconnects };
}

test.skipIf(!isInstalled('redis-server')).each(['direct', 'relay'])(
  'peers on a %s path lose no message to a Redis restart or to the loss of an instance',
  async (path) => {
    const redis = await scoped(startRedis());
    const [one, two] = await Promise.all([1, 2].map(() => testServer({ redis: redis.url })));
    const balancer = await scoped(startProxy(one.port));
    const [host, guest] = [await startPeer('host', balancer.url, path), await startPeer('guest', two.url, path)];
    await guest.peer.connect('host');

    let sent = 0;
    const stream = setInterval(() => {
      // Every twentieth is large enough to go in fragments.
      const data = Buffer.alloc(sent % 20 ? 4 : 5000);
      data.writeUInt32BE(sent++);
      guest.peer.send(data, { to: 'host' });
      host.peer.send(data, { to: 'guest' });
    }, 5);
    onTestFinished(() => clearInterval(stream));
    const expectProgress = (count = sent + 20) => eventually(() => expect(host.received.length).toBeGreaterThan(count));

    await expectProgress();
    await redis.restart();
    await expectProgress();
    balancer.target(two.port);
    await one.stop();
    await expectProgress();
    clearInterval(stream);

    const everything = Array.from({ length: sent }, (_, index) => index);
    await eventually(() => expect([host.received, guest.received]).toEqual([everything, everything]));
    expect([guest.peer.getStatistics('host')?.path, host.disconnects, guest.disconnects]).toEqual([path, [], []]);
    const newcomer = await startPeer('newcomer', two.url, path);
    expect(await newcomer.peer.connect('host')).toBe('host');
  },
);
