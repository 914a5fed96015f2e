import { listRooms, serverSignaling } from '@rallynet/transport';
import { afterEach, expect, test, vi } from 'vitest';
import { WebSocket } from 'ws';
import { join, outcome } from '../../testing/clients.ts';
import { freePort } from '../../testing/index.ts';
import { manualClock, member, scriptedSockets, WELCOME } from '../../testing/scripted-socket.ts';

afterEach(() => {
  vi.unstubAllGlobals();
  vi.useRealTimers();
});

function begin(url = 'ws://server.test') {
  const { sockets, WebSocket } = scriptedSockets();
  const clock = manualClock();
  return { sockets, clock, joining: join({ url }, 'room', { WebSocket, clock }) };
}

async function joined() {
  const { sockets, clock, joining } = begin();
  sockets[0].open();
  sockets[0].receive(WELCOME);
  const player = await joining;
  clock.step();
  return { sockets, clock, player };
}

test.each([
  ['/rallynet', 'wss://game.test:8443/rallynet'],
  ['rallynet', 'wss://game.test:8443/play/rallynet'],
  ['http://other.test', 'ws://other.test/'],
  ['wss://other.test/http', 'wss://other.test/http'],
])('in a page, %s means %s', async (url, expected) => {
  vi.stubGlobal('location', { href: 'https://game.test:8443/play/?room=1' });
  const { sockets, joining } = begin(url);
  sockets[0].onclose?.();
  expect([sockets[0].url, await outcome(joining)]).toEqual([expected, 'signaling-unreachable']);
});

test('says what is wrong when it cannot start', async () => {
  const url = `ws://127.0.0.1:${await freePort()}`;
  expect(await outcome(join({ url }))).toBe('signaling-unreachable');
  expect(await outcome(listRooms(url, { WebSocket }))).toBe('signaling-unreachable');
  expect(await outcome(join({ url: '/rallynet' }))).toBe('invalid-argument');
  expect(await outcome(join({ url }, 'room', { signal: AbortSignal.abort() }))).toBe('closed');
  vi.stubGlobal('WebSocket', undefined);
  await expect(listRooms(url)).rejects.toThrow('Node 20');
});

test('gives up on a server that never answers, and a listing can be abandoned', async () => {
  const { clock, joining } = begin();
  while (clock.pending.size) clock.step();
  expect([await outcome(joining), clock.now()]).toEqual(['signaling-unreachable', 12_000]);

  vi.useFakeTimers();
  const { WebSocket } = scriptedSockets();
  const controller = new AbortController();
  const listings = [controller.signal, undefined].map((signal) =>
    outcome(listRooms('ws://server.test', { WebSocket, signal })),
  );
  controller.abort();
  vi.advanceTimersByTime(10_000);
  expect(await Promise.all(listings)).toEqual(['aborted', 'signaling-unreachable']);
});

test('calls no listener before the caller has the session', async () => {
  const { sockets, WebSocket } = scriptedSockets();
  const clock = manualClock();
  const onSignal = vi.fn();
  const listener = { onSignal } as never;
  const request = { room: 'room', clock, signal: new AbortController().signal, listener, WebSocket };
  const joining = serverSignaling('ws://server.test').join(request);
  sockets[0].open();
  sockets[0].receive(WELCOME);
  sockets[0].receive(['signal', 'a', 'early']);
  await joining;
  expect(onSignal).not.toHaveBeenCalled();
  clock.step();
  expect(onSignal.mock.calls).toEqual([['a', 'early']]);
});

test('backs off to 2 s, later to 10 s, and starts afresh after a resume', async () => {
  const { sockets, clock } = await joined();
  const failOnce = () => {
    sockets.at(-1)?.onclose?.();
    return clock.step();
  };
  const delays = Array.from({ length: 50 }, failOnce);
  expect(delays[0]).toBeLessThanOrEqual(100);
  expect(delays.slice(5, 40).every((ms) => ms >= 1000 && ms <= 2000)).toBe(true);
  expect(delays.slice(40).every((ms) => ms >= 5000 && ms <= 10_000)).toBe(true);
  sockets[50].open();
  sockets[50].receive(WELCOME);
  expect(failOnce()).toBeLessThanOrEqual(100);
});

test('sends a status that was set while it was resuming', async () => {
  const { sockets, clock, player } = await joined();
  sockets[0].onclose?.();
  clock.step();
  sockets[1].open();
  player.roster.setStatus('late');
  expect(sockets[1].sent).toHaveLength(1);
  sockets[1].receive(WELCOME);
  expect(sockets[1].sent.slice(1)).toEqual(['["status","late"]']);
});

test('refuses a roster change that comes before the welcome', async () => {
  const { sockets, joining } = begin();
  sockets[0].open();
  sockets[0].receive(['member', member('a')]);
  sockets[0].receive(WELCOME);
  expect(await outcome(joining)).toBe('protocol-error');
});

test('sends nothing for a listing that is abandoned before it starts, or while its token is fetched', async () => {
  const { sockets, WebSocket } = scriptedSockets();
  const controller = new AbortController();
  const list = () => listRooms('ws://server.test', { WebSocket, signal: controller.signal, auth: async () => 'token' });
  const first = outcome(list());
  sockets[0].open();
  controller.abort();
  expect([await first, await outcome(list())]).toEqual(['aborted', 'aborted']);
  expect(sockets.map(({ sent }) => sent)).toEqual([[]]);
});

test('pings a quiet server, and stays while it answers', async () => {
  const { sockets, clock, player } = await joined();
  while (clock.now() < 80_000) {
    clock.step();
    if (sockets[0].sent.pop() === '["ping"]') sockets[0].receive(['pong']);
  }
  expect([sockets.length, player.roster.online]).toEqual([1, true]);
});

test('says goodbye when its page is hidden for good, and closing frees its timers and listeners', async () => {
  const listeners = new Set<() => void>();
  vi.stubGlobal(
    'addEventListener',
    (type: string, listener: () => void) => type === 'pagehide' && listeners.add(listener),
  );
  vi.stubGlobal('removeEventListener', (_: string, listener: () => void) => listeners.delete(listener));
  const { sockets, clock, player } = await joined();
  for (const listener of listeners) listener();
  expect([sockets[0].sent.at(-1), player.roster.online]).toEqual(['["leave"]', false]);
  clock.step();
  sockets[1].open();
  sockets[1].receive(WELCOME);
  expect(player.resumes).toBe(1);
  player.session.close();
  expect([listeners.size, clock.pending.size, sockets[1].readyState]).toEqual([0, 0, 3]);
});

test('skips types that it does not know, and refuses a roster of over 2,048', async () => {
  const { sockets, player } = await joined();
  sockets[0].receive(['added-later', {}]);
  for (let count = 2; count < 2048; count++) sockets[0].receive(['member', member(String(count).padStart(4, '0'))]);
  expect([player.errors, player.ids().length]).toEqual([[], 2048]);
  sockets[0].receive(['member', member('one more')]);
  expect(player.errors).toMatchObject([{ code: 'protocol-error' }]);
});
