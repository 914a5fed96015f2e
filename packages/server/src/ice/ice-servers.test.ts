import { expect, onTestFinished, test, vi } from 'vitest';
import { eventually, join, scoped, testServer } from '../../testing/clients.ts';
import { isInstalled, startCoturn } from '../../testing/index.ts';
import { allocate } from '../../testing/turn-allocation.ts';

const stun = { urls: 'stun:127.0.0.1:3478' };
const turn = { urls: 'turn:127.0.0.1:3478', secret: 'shared secret' };

test('clients get no ICE server unless one is set, and never the secret', async () => {
  expect((await join(await testServer())).session.iceServers).toEqual([]);
  const { iceServers } = (await join(await testServer({ iceServers: [stun], turn }))).session;
  expect(iceServers).toEqual([
    { urls: [stun.urls] },
    {
      urls: [turn.urls],
      username: expect.stringMatching(/^\d+:[\da-f]{16}$/),
      credential: expect.not.stringContaining(turn.secret),
    },
  ]);
});

test('fixed TURN credentials of up to 509 characters reach a client, and count as TURN', async () => {
  const fixed = { urls: [turn.urls], username: 'user', credential: 'c'.repeat(509) };
  const server = await testServer({ iceServers: [fixed], trustProxy: 1 });
  expect((await join(server)).session.iceServers).toEqual([fixed]);
  expect(server.logs.map(({ event }) => event)).not.toContain('no-turn');
  for (const credential of ['', 'c'.repeat(510)]) {
    await expect(testServer({ iceServers: [{ ...fixed, credential }] })).rejects.toThrow('credential');
  }
});

test('sixteen servers of sixteen URLs reach a client, and more are refused', async () => {
  const iceServers = (count: number, urlCount: number) => Array(count).fill({ urls: Array(urlCount).fill(stun.urls) });
  expect((await join(await testServer({ iceServers: iceServers(16, 16), turn }))).session.iceServers).toHaveLength(17);
  await expect(testServer({ iceServers: iceServers(17, 1) })).rejects.toThrow('at most 16');
  await expect(testServer({ iceServers: iceServers(1, 17) })).rejects.toThrow('1 to 16');
});

test('a server that others can reach says what the lack of TURN will cost', async () => {
  const warning = async (options: object) =>
    (await testServer(options)).logs.find(({ event }) => event === 'no-turn')?.message;
  expect(await warning({})).toBeUndefined();
  expect(await warning({ host: '0.0.0.0' })).toMatch(/No STUN or TURN.*relay.*262144 bytes a second/);
  expect(await warning({ trustProxy: 1, iceServers: [stun] })).toMatch(/No TURN.*strict NATs/);
  expect(await warning({ trustProxy: 1, limits: { relayBytesPerSecond: 0 } })).toMatch(/fail to connect/);
  expect(await warning({ trustProxy: 1, turn })).toBeUndefined();
});

test.skipIf(!isInstalled('turnserver'))(
  'coturn takes minted credentials until they expire, and then the renewed ones',
  async () => {
    const { port, urls, secret } = await scoped(startCoturn());
    const server = await testServer({ turn: { urls, secret, ttlSeconds: 600 } });
    const { session: current } = await join(server, 'room', { id: `a "union select" id: it's odd` });
    expect(await allocate(port, current.iceServers[0])).toBe('allocated');
    expect(await allocate(port, { ...current.iceServers[0], credential: 'guess' })).toBe(401);

    vi.useFakeTimers({ toFake: ['Date'], now: Date.now() - 700_000 });
    onTestFinished(() => void vi.useRealTimers());
    const { session: old } = await join(server);
    const [expired] = old.iceServers;
    vi.useRealTimers();
    expect(await allocate(port, expired)).toBe(401);
    await eventually(() => expect(old.iceServers[0]).not.toEqual(expired));
    expect(await allocate(port, old.iceServers[0])).toBe('allocated');
  },
);
