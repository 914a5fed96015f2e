import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { eventually, join, type Player, rawClient, scoped, testServer } from '../../testing/clients.ts';
import { startProxy } from '../../testing/index.ts';
import { RelayMeter } from './relay-meter.ts';

const pipeTo = (from: Player, to: string) =>
  from.session.relayTo?.(to) as NonNullable<ReturnType<NonNullable<Player['session']['relayTo']>>>;

test('carries a long stream whole and in order, to a sender that waits when told', async () => {
  const server = await testServer({ limits: { relayBytesPerSecond: 1_000_000 } });
  const [a, b] = [await join(server), await join(server)];
  const pipe = pipeTo(b, a.id);
  const frames = Array.from({ length: 300 }, (_, index) =>
    Buffer.alloc(index ? (index * 997) % 16_385 : pipe.maxBytes, index),
  );
  let next = 0;
  b.onRelayReady = () => {
    while (next < frames.length && pipe.canSend()) pipe.send(frames[next++]);
  };
  b.onRelayReady();
  expect(next).toBeLessThan(10);
  await eventually(() => expect(a.relayed).toHaveLength(frames.length));
  expect(a.relayed.every(([from, data], index) => from === b.id && frames[index].equals(data))).toBe(true);
  expect(server.metric('rallynet_relay_bytes_total')).toBe(Buffer.concat(frames).length);
  expect(b.resumes).toBe(0);
});

test('a stalled receiver blocks only its own pipe, which opens again when it resumes', async () => {
  const server = await testServer();
  const proxy = await scoped(startProxy(server.port));
  const [stalled, other, host] = [await join(proxy), await join(server), await join(server)];
  proxy.freeze();
  const pipe = pipeTo(host, stalled.id);
  while (pipe.canSend()) pipe.send(new Uint8Array(1000));
  pipeTo(host, other.id).send(Uint8Array.of(7));
  await eventually(() => expect(other.relayed).toEqual([[host.id, Uint8Array.of(7)]]));
  expect([pipe.canSend(), pipeTo(host, other.id).canSend()]).toEqual([false, true]);
  host.onRelayReady = vi.fn();
  proxy.cut();
  await eventually(() => expect(host.onRelayReady).toHaveBeenCalled());
  expect(pipe.canSend()).toBe(true);
});

test('a sender may overdraw 128 KiB, and past that both ends hear of the loss', async () => {
  const server = await testServer();
  const [a, b] = [await join(server), await join(server)];
  const frame = new Uint8Array(1024 - 64);
  for (let count = 0; count < 128; count++) pipeTo(b, a.id).send(frame);
  await eventually(() => expect(a.relayed).toHaveLength(128));
  expect(b.resumes).toBe(0);
  for (let count = 0; count < 129; count++) pipeTo(b, a.id).send(frame);
  await eventually(() => expect([a.resumes, b.resumes]).toEqual([1, 1]));
});

test('a client that ignores its window is dropped', async () => {
  const server = await testServer({ limits: { relayBytesPerSecond: 1000 } });
  const victim = await join(server, 'room', { id: 'v' });
  const flooder = await rawClient(server);
  await flooder.join();
  for (let count = 0; count < 40; count++) flooder.socket.send(Buffer.from(`\x01v${'x'.repeat(16_384)}`));
  expect(await flooder.refusal()).toBe('rate-limited');
  expect(server.metric('rallynet_relay_bytes_total')).toBeLessThan(160_000);
  expect(victim.roster.online).toBe(true);
});

test('drops what is too large or for someone who has left, and the sender plays on', async () => {
  const server = await testServer();
  const [a, b, leaver] = [await join(server), await join(server), await join(server)];
  leaver.session.close();
  await eventually(() => expect(b.goodbyes).toEqual([leaver.id]));
  expect(pipeTo(b, leaver.id).canSend()).toBe(false);
  pipeTo(b, leaver.id).send(Uint8Array.of(1));
  for (const length of [16_385, 1]) pipeTo(b, a.id).send(new Uint8Array(length));
  await eventually(() => expect([a.relayed, b.errors]).toEqual([[[b.id, Uint8Array.of(0)]], []]));
});

test('can be turned off', async () => {
  const server = await testServer({ limits: { relayBytesPerSecond: 0 } });
  expect((await join(server)).session.relayTo).toBeUndefined();
  const client = await rawClient(server);
  await client.join();
  client.socket.send(Buffer.from('\x01vx'));
  expect(await client.refusal()).toBe('protocol-error');
});

test('holds an eager sender to its rate, shared fairly, whatever its receivers acknowledge', () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const unacknowledged = { a: 0, b: 0 } as Record<string, number>;
  const total = { a: 0, b: 0 } as Record<string, number>;
  const meter = new RelayMeter(100_000, 256, (from, bytes) => {
    unacknowledged[from] -= bytes;
  });
  for (let ms = 0; ms < 60_000; ms += 10) {
    meter.acknowledge('liar', 1_000_000);
    for (const to of ['a', 'b']) {
      if (unacknowledged[to] >= 32_768) continue;
      expect(meter.allows(to, 8192 - 64, true)).toBe(true);
      unacknowledged[to] += 8192;
      total[to] += 8192;
      meter.acknowledge(to, 8192);
    }
    vi.advanceTimersByTime(10);
  }
  for (const to of ['a', 'b']) expect(total[to] / 60 / 50_000).toBeCloseTo(1, 1);
});

test('receivers that have come and gone do not add to what a sender may overdraw', () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const meter = new RelayMeter(1, 256, () => {});
  for (let count = 0; count < 100; count++) {
    meter.allows(`guest ${count}`, 0, true);
    meter.writeOff(`guest ${count}`);
  }
  expect(meter.allows('last', 131_072, true)).toBe(false);
});

test('no more than one window is written off for a receiver', () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const meter = new RelayMeter(1, 256, () => {});
  for (const to of ['a', 'b', 'c']) meter.allows(to, 0, true);
  expect(meter.allows('a', 2.5 * 131_072, true)).toBe(true);
  meter.writeOff('a');
  expect([meter.allows('b', 131_072, true), meter.allows('c', 131_072, true)]).toEqual([true, false]);
});

describe('an honest sender that has used up its rate is not dropped', () => {
  const resume = { joinedAtMs: 0, size: 2, settings: { capacity: 64, listed: false, metadata: {} } };
  const limits = { relayBytesPerSecond: 1000 };

  function fillWindow(from: Player, to: string) {
    const pipe = pipeTo(from, to);
    while (pipe.canSend()) pipe.send(new Uint8Array(16_384 - 64));
  }

  /** Resolves once the server has dealt with all that the player has sent, or has dropped it. */
  async function flush(player: Player) {
    const status = crypto.randomUUID();
    player.roster.setStatus(status);
    await eventually(() => expect(player.roster.members.map((member) => member.status)).toContain(status));
  }

  test.each([
    ['resumes', false],
    ['resumes', true],
    ['leaves', false],
  ])('when a receiver %s again and again, acknowledging: %s', async (how, isAcknowledged) => {
    const server = await testServer({ limits });
    const host = await join(server);
    for (let round = 1; round <= 12; round++) {
      const guest = await rawClient(server);
      await guest.join({ id: 'guest', token: 't'.repeat(16), resume: how === 'resumes' ? resume : undefined });
      await flush(host);
      fillWindow(host, 'guest');
      await flush(host);
      if (isAcknowledged) guest.send('ack', host.id, 32_768);
      guest.send(how === 'leaves' ? 'leave' : 'ping');
      await eventually(() => expect(how === 'leaves' ? host.ids() : guest.messages.at(-1)).toHaveLength(1));
    }
    expect(server.logs.filter(({ event }) => event === 'refused')).toEqual([]);
  });

  test('when it is first back after a restart, and writes to those that it remembers', async () => {
    const server = await testServer({ limits });
    const host = await join(server);
    const guests = await Promise.all(Array.from({ length: 8 }, async () => (await rawClient(server)).join()));
    await server.restart({ settleMs: 0 });
    await eventually(() => expect(host.resumes).toBe(1));
    for (const { id } of guests) fillWindow(host, id);
    await flush(host);
    expect([host.ids().length, server.logs.filter(({ event }) => event === 'refused')]).toEqual([9, []]);
  });
});

test('a client that floods someone who is not there is dropped', async () => {
  const server = await testServer({ limits: { relayBytesPerSecond: 1000, maxRoomSize: 2 } });
  const flooder = await rawClient(server);
  await flooder.join();
  for (let count = 0; count < 20; count++) flooder.socket.send(Buffer.from(`\x01v${'x'.repeat(16_384)}`));
  expect(await flooder.refusal()).toBe('rate-limited');
});
