import { describe, expect, it, vi } from 'vitest';
import { SimulatedNetwork } from '../simulator/index.ts';
import { DATAGRAMS, ORDERED } from './connection.ts';
import { DIRECT_DELAY_MS, FakeInternet } from './testing/fake-internet.ts';
import { type Recorded, record } from './testing/recorder.ts';
import { MAX_HELD_ARRIVALS } from './webrtc-link.ts';

const bytes = (...values: number[]) => Uint8Array.from(values);

async function expectTraffic({ network }: FakeInternet, ours: Recorded, theirs: Recorded) {
  for (const [from, to] of [
    [ours, theirs],
    [theirs, ours],
  ]) {
    const sent = [from.link.datagrams, from.link.ordered].map((pipe) => {
      const data = new Uint8Array(pipe.maxBytes).fill(7);
      expect(pipe.canSend()).toBe(true);
      pipe.send(data);
      return [data];
    });
    await network.advance(50);
    expect([to.datagrams.splice(0), to.ordered.splice(0)]).toEqual(sent);
  }
}

describe('a link', () => {
  it('opens on a direct path, and then uses neither signaling nor timers', async () => {
    const internet = new FakeInternet();
    const { ours, theirs } = await internet.pair();
    expect(ours.link).toMatchObject({ path: 'direct', remoteAddress: 'b', externalAddress: 'a' });
    expect(theirs.link).toMatchObject({ path: 'direct', remoteAddress: 'a', externalAddress: 'b' });
    internet.signals.length = 0;
    await expectTraffic(internet, ours, theirs);
    expect([internet.signals, internet.relayedBytes, internet.timerCount]).toEqual([[], 0, 0]);
  });

  it('takes messages as large as a simulated one does, so that tests on the simulator hold for it', async () => {
    const network = new SimulatedNetwork();
    const [a, b] = [network.transport('a'), network.transport('b')];
    await Promise.all([a.open({}), b.open({ onLink() {} })]);
    const links = [await network.run(a.dial('b', 1000)), (await new FakeInternet().pair()).ours.link];
    const [simulated, real] = links.map((link) => [link.datagrams.maxBytes, link.ordered.maxBytes]);
    expect(simulated).toEqual(real);
  });

  it('opens on the relay within 2.5 s when ICE fails, and upgrades once it works', async () => {
    const internet = new FakeInternet();
    internet.iceWorks = false;
    const startMs = internet.clock.now();
    const { ours, theirs } = await internet.pair();
    expect(internet.clock.now() - startMs).toBeLessThan(2500);
    expect([ours.link.path, theirs.link.path]).toEqual(['relay', 'relay']);
    await expectTraffic(internet, ours, theirs);

    internet.iceWorks = true;
    await internet.network.advance(5000);
    expect([ours.paths, theirs.paths]).toEqual([['direct'], ['direct']]);
    internet.relayedBytes = 0;
    await expectTraffic(internet, ours, theirs);
    expect([internet.relayedBytes, internet.openConnections.length]).toEqual([0, 2]);
  });

  it('backs off to one attempt a minute while on the relay', async () => {
    const internet = new FakeInternet();
    internet.iceWorks = false;
    await internet.pair();
    await internet.network.advance(100_000);
    const before = internet.connections.length;
    await internet.network.advance(600_000);
    expect((internet.connections.length - before) / 2).toBe(10);
    expect(internet.openConnections).toHaveLength(2);
  });

  it('takes the relay at once when the platform refuses to make a connection', async () => {
    const internet = new FakeInternet();
    internet.refusal = new Error('Too many connections');
    const startMs = internet.clock.now();
    const { ours, theirs } = await internet.pair();
    expect(internet.clock.now() - startMs).toBeLessThan(600);
    await expectTraffic(internet, ours, theirs);
  });

  it('reports a move between TURN and a direct pair', async () => {
    const internet = new FakeInternet();
    const { ours } = await internet.pair();
    for (const path of ['direct', 'turn', 'turn', 'direct'] as const)
      internet.connections[0].listener.onRoute({ path });
    expect(ours.paths).toEqual(['turn', 'direct']);
  });

  it('ignores text that it does not know, and a pong before its channels are open', async () => {
    const internet = new FakeInternet();
    internet.iceWorks = false;
    const { ours, theirs } = await internet.pair();
    for (const text of ['added-later', 'pong']) {
      for (const { listener } of internet.openConnections) listener.onChannelMessage(DATAGRAMS, text);
    }
    await expectTraffic(internet, ours, theirs);
    expect([ours.link.path, ours.closeCount]).toEqual(['relay', 0]);
  });

  it('stays on the relay when ICE picks another pair that nothing has crossed', async () => {
    const internet = new FakeInternet();
    const { ours, theirs } = await internet.pair();
    internet.restartWorks = false;
    internet.cut();
    internet.connections[0].listener.onInterrupted();
    await internet.network.advance(1500);
    internet.connections[0].listener.onRoute({ path: 'turn' });
    expect(ours.paths).toEqual(['relay']);
    await expectTraffic(internet, ours, theirs);
  });

  it('drops messages past the size of their pipe, in both directions', async () => {
    const internet = new FakeInternet();
    const { ours, theirs } = await internet.pair();
    const [connection] = internet.connections;
    const sentCount = connection.sentCount;
    for (const [channel, pipe] of [
      [DATAGRAMS, ours.link.datagrams],
      [ORDERED, ours.link.ordered],
    ] as const) {
      pipe.send(new Uint8Array(pipe.maxBytes + 1));
      connection.send(channel, new Uint8Array(pipe.maxBytes + 1));
    }
    await internet.network.advance(50);
    expect([connection.sentCount - sentCount, theirs.datagrams, theirs.ordered]).toEqual([2, [], []]);
  });

  it('holds what arrives before anyone listens, up to a limit, and always the close', async () => {
    const internet = new FakeInternet();
    const [a, b] = [await internet.open('a'), await internet.open('b')];
    const link = await internet.network.run(a.transport.dial('b', 1000));
    for (let i = 0; i <= MAX_HELD_ARRIVALS; i++) b.links[0].link.ordered.send(bytes(i));
    b.links[0].link.close();
    await internet.network.advance(100);
    const ours = record(link);
    expect(ours.ordered).toEqual([]);
    await internet.network.advance(1);
    expect(ours.ordered).toEqual(Array.from({ length: MAX_HELD_ARRIVALS }, (_, i) => bytes(i)));
    expect(ours.closeCount).toBe(1);
  });
});

describe('back-pressure', () => {
  it('says "not now" while a channel has a queue, and then "ready"', async () => {
    const internet = new FakeInternet();
    const { ours } = await internet.pair();
    const [connection] = internet.connections;
    connection.listener.onDrain(DATAGRAMS);
    connection.buffered = 1160;
    expect([ours.link.datagrams.canSend(), ours.readyCount]).toEqual([false, 0]);
    connection.buffered = 0;
    connection.listener.onDrain(DATAGRAMS);
    expect([ours.link.datagrams.canSend(), ours.readyCount]).toEqual([true, 1]);
  });

  it('stops answering probes once the queue is swamped', async () => {
    const internet = new FakeInternet();
    await internet.pair();
    const [connection] = internet.connections;
    const answers = [262_144, 262_145].map((buffered) => {
      Object.assign(connection, { buffered, sentCount: 0 });
      connection.listener.onChannelMessage(DATAGRAMS, 'ping');
      return connection.sentCount;
    });
    expect(answers).toEqual([1, 0]);
  });

  it('follows the relay', async () => {
    const internet = new FakeInternet();
    internet.iceWorks = false;
    const { ours } = await internet.pair();
    internet.isRelayFull = true;
    expect(ours.link.ordered.canSend()).toBe(false);
    internet.members.get('a').onRelayReady();
    expect(ours.readyCount).toBe(1);
  });
});

describe.each(['ours', 'theirs'] as const)('repair, asked for at %s end', (end) => {
  it('changes nothing when the path still works', async () => {
    const internet = new FakeInternet();
    const ends = await internet.pair();
    internet.signals.length = 0;
    ends[end].link.repair();
    await internet.network.advance(10_000);
    expect([ends.ours.paths, ends.theirs.paths, internet.signals, internet.timerCount]).toEqual([[], [], [], 0]);
  });

  it('bridges a cut with the relay and mends it with an ICE restart', async () => {
    const internet = new FakeInternet();
    const ends = await internet.pair();
    internet.cut();
    ends[end].link.repair();
    await internet.network.advance(2000);
    expect(ends[end].paths).toEqual(['relay', 'direct']);
    expect([internet.restartCount, internet.connections.length]).toEqual([1, 2]);
    await expectTraffic(internet, ends.ours, ends.theirs);
  });

  it('builds a new connection when the restart does not help', async () => {
    const internet = new FakeInternet();
    const ends = await internet.pair();
    internet.cut();
    internet.restartWorks = false;
    ends[end].link.repair();
    await internet.network.advance(2000);
    expect([ends.ours.link.path, ends.theirs.link.path]).toEqual(['relay', 'relay']);
    await expectTraffic(internet, ends.ours, ends.theirs);
    await internet.network.advance(3000);
    expect(ends.ours.paths).toEqual(['relay', 'direct']);
    expect(ends.theirs.paths).toEqual(['relay', 'direct']);
    expect([internet.restartCount, internet.connections.length, internet.openConnections.length]).toEqual([1, 4, 2]);
    await expectTraffic(internet, ends.ours, ends.theirs);
  });

  it('skips the restart when the remote cannot do one, and needs no relay', async () => {
    const internet = new FakeInternet();
    internet.hasRelay = false;
    const ends = await internet.pair({}, { canRestartIce: false });
    internet.cut();
    ends[end].link.repair();
    await internet.network.advance(1500);
    expect([ends.ours.paths, ends.theirs.paths, internet.restartCount]).toEqual([['direct'], ['direct'], 0]);
    await expectTraffic(internet, ends.ours, ends.theirs);
  });

  it('keeps the old connection through a signaling outage', async () => {
    const internet = new FakeInternet();
    const ends = await internet.pair();
    internet.online = false;
    internet.cut();
    ends[end].link.repair();
    await internet.network.advance(20_000);
    internet.cut(false);
    await expectTraffic(internet, ends.ours, ends.theirs);
    expect([ends[end].paths, internet.connections.length]).toEqual([[], 2]);
  });
});

describe('with no call to repair', () => {
  it.each([
    [0, 'onClose'],
    [1, 'onClose'],
    [0, 'onInterrupted'],
    [1, 'onInterrupted'],
  ] as const)('a link recovers when connection %i reports %s', async (index, event) => {
    const internet = new FakeInternet();
    const { ours, theirs } = await internet.pair();
    internet.cut();
    internet.connections[index].listener[event]();
    await internet.network.advance(2000);
    expect([ours.link.path, theirs.link.path, ours.closeCount, theirs.closeCount]).toEqual(['direct', 'direct', 0, 0]);
    await expectTraffic(internet, ours, theirs);
  });

  it('a resumed session is a path change on the relay, and nothing on a direct path', async () => {
    const internet = new FakeInternet();
    const { a, ours } = await internet.pair();
    internet.iceWorks = false;
    const relayed = record(await internet.network.run(a.transport.dial('b', 5000)));
    internet.resume();
    expect([ours.paths, relayed.paths]).toEqual([[], ['relay']]);
  });

  it('a resumed session cuts a long back-off short', async () => {
    const internet = new FakeInternet();
    internet.iceWorks = false;
    const { ours } = await internet.pair();
    await internet.network.advance(100_000);
    internet.iceWorks = true;
    internet.resume();
    await internet.network.advance(4500);
    expect(ours.link.path).toBe('direct');
  });
});

describe.each([
  ['a direct path', true],
  ['the relay', false],
])('closing on %s', (_, iceWorks) => {
  it.each(['link', 'transport'])('the %s tells the remote after the last data, and frees everything', async (what) => {
    const internet = new FakeInternet();
    internet.iceWorks = iceWorks;
    const { a, ours, theirs } = await internet.pair();
    ours.link.ordered.send(bytes(1));
    for (let i = 0; i < 2; i++) (what === 'link' ? ours.link : a.transport).close();
    ours.link.repair();
    ours.link.ordered.send(bytes(2));
    await internet.network.advance(150);
    expect([theirs.ordered, theirs.closeCount, ours.closeCount]).toEqual([[bytes(1)], 1, 0]);
    expect([internet.openConnections, internet.timerCount]).toEqual([[], 0]);
  });
});

it('a link whose close was lost finds out when it asks', async () => {
  const internet = new FakeInternet();
  const { ours, theirs } = await internet.pair();
  internet.cut();
  ours.link.close();
  theirs.link.repair();
  await internet.network.advance(1100);
  expect([theirs.closeCount, internet.openConnections, internet.timerCount]).toEqual([1, [], 0]);
});

it('a page that is hidden closes its links, and finds them closed if it comes back', async () => {
  const internet = new FakeInternet();
  const b = await internet.open('b');
  const page = new EventTarget();
  vi.stubGlobal('addEventListener', page.addEventListener.bind(page));
  const a = await internet.open('a').finally(() => vi.unstubAllGlobals());
  const ours = record(await internet.network.run(a.transport.dial('b', 10_000)));
  page.dispatchEvent(new Event('pagehide'));
  await internet.network.advance(DIRECT_DELAY_MS);
  expect(b.links[0].closeCount).toBe(1);
  await internet.network.advance(1000);
  expect([ours.closeCount, internet.openConnections, internet.timerCount]).toEqual([1, [], 0]);
});

it('a link says "not now" while it has no path, and once it is closed', async () => {
  const internet = new FakeInternet();
  const { ours, theirs } = await internet.pair({ relay: false });
  internet.connections[0].listener.onClose();
  theirs.link.close();
  expect([ours.link.datagrams.canSend(), theirs.link.datagrams.canSend()]).toEqual([false, false]);
});
