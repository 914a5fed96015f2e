import { expect, test } from '../support/test.ts';
import type * as Game from './room.page.ts';

const game = new URL('./room.page.ts', import.meta.url);

test('three tabs share a world over data channels', async ({ openTab }) => {
  const tabs = [await openTab<typeof Game>(game), await openTab<typeof Game>(game), await openTab<typeof Game>(game)];
  const [ada, grace, late] = tabs;
  const everyTabDraws = async (expected: object, among = tabs) => {
    for (const tab of among) await expect.poll(() => tab.call.drawn()).toEqual(expected);
  };
  await ada.call.join('Ada');
  const graceId = await grace.call.join('Grace');
  await ada.call.moveTo(10);
  await grace.call.moveTo(20);
  await everyTabDraws({ Ada: 10, Grace: 20 }, [ada, grace]);

  await late.call.join('Late');
  expect(await late.call.drawn()).toEqual({ Ada: 10, Grace: 20, Late: 0 });
  await everyTabDraws({ Ada: 10, Grace: 20, Late: 0 });
  const before = await late.rtc();
  for (const [index, tab] of tabs.entries()) await tab.call.moveTo(100 + index);
  await everyTabDraws({ Ada: 100, Grace: 101, Late: 102 });
  expect(await late.call.call(graceId, 'Hello')).toBe('Hello, says Grace');
  const longText = 'A long message. '.repeat(5000);
  expect(await late.call.call(graceId, longText)).toBe(`${longText}, says Grace`);

  const { channels } = await late.rtc();
  const sentBefore = (label: string) => before.channels.find((channel) => channel.label === label)?.bytesSent ?? 0;
  const [datagrams, ordered] = ['datagrams', 'ordered'].map((label) => channels.find((each) => each.label === label));
  expect(datagrams).toMatchObject({ ordered: false, maxRetransmits: 0 });
  expect(ordered).toMatchObject({ ordered: true, maxRetransmits: null });
  expect(datagrams?.bytesSent).toBeGreaterThan(sentBefore('datagrams'));
  expect(ordered?.bytesSent).toBeGreaterThan(longText.length * 0.9);
  for (const tab of tabs) {
    const signaled = await tab.call.signaledText();
    expect(signaled).toContain('a=fingerprint');
    expect(signaled).not.toMatch(/Grace|Hello/);
    expect(signaled.length).toBeLessThan(longText.length / 2);
  }

  await grace.page.close();
  await everyTabDraws({ Ada: 100, Late: 102 }, [ada, late]);
});

test('tabs that join at the same instant agree on one host', async ({ openTab }) => {
  const tabs = await Promise.all([1, 2, 3, 4].map(() => openTab<typeof Game>(game)));
  const atMs = Date.now() + 500;
  await Promise.all(tabs.map((tab, index) => tab.call.join(`tab${index}`, {}, atMs)));
  for (const tab of tabs) await expect.poll(() => tab.call.drawn()).toEqual({ tab0: 0, tab1: 0, tab2: 0, tab3: 0 });
  const standings = await Promise.all(tabs.map((tab) => tab.call.standing()));
  expect(new Set(standings.map(({ hostId }) => hostId)).size).toBe(1);
});

for (const [end, topology, limitMs] of [
  ['closes', 'star', 1000],
  ['closes', 'mesh', 1000],
  ['crashes', 'star', 5000],
] as const) {
  test(`four tabs in a ${topology} play on within ${limitMs} ms when the host's tab ${end}`, async ({ openTab }) => {
    const tabs = [];
    const ids = [];
    for (const name of ['a', 'b', 'c', 'd']) {
      tabs.push(await openTab<typeof Game>(game));
      ids.push(await tabs[tabs.length - 1].call.join(name, { topology }));
    }
    const [host, ...guests] = tabs;
    const running = { status: 'connected', isSameClock: true, isClockRunning: true };
    for (const tab of guests)
      await expect.poll(() => tab.call.standing()).toEqual({ ...running, hostId: ids[0], players: 4 });
    for (const tab of guests) await tab.call.takeLongestPauseMs();

    await (end === 'closes' ? host.page.close() : host.crash());
    for (const tab of guests)
      await expect.poll(() => tab.call.standing()).toEqual({ ...running, hostId: ids[1], players: 3 });
    const pausesMs = await Promise.all(guests.map((tab) => tab.call.takeLongestPauseMs()));
    console.log(`The world stood still for ${Math.round(Math.max(...pausesMs))} ms.`);
    expect(Math.max(...pausesMs)).toBeLessThan(limitMs);
    await guests[1].call.moveTo(7);
    await expect.poll(() => guests[2].call.drawn()).toEqual({ b: 0, c: 7, d: 0 });
  });
}

test('a reloaded tab whose first join fails still gets its avatar back', async ({ openTab }) => {
  const [host, guest] = [await openTab<typeof Game>(game), await openTab<typeof Game>(game)];
  const options = { rejoinGraceMs: 30_000 };
  await host.call.join('Ada', options);
  await guest.call.join('Grace', options);
  await expect.poll(() => host.call.drawn()).toEqual({ Ada: 0, Grace: 0 });
  await guest.reload();
  await expect(guest.call.join('Stranger', { ...options, topology: 'mesh' })).rejects.toThrow('topology');
  await guest.call.join('Stranger', options);
  await guest.call.moveTo(5);
  await expect.poll(() => host.call.drawn()).toEqual({ Ada: 0, Grace: 5 });
  expect(await guest.page.evaluate('sessionStorage.length')).toBe(0);
});

test('a reloaded tab gets its avatar back, as a guest or as the host', async ({ openTab }) => {
  const [first, second] = [await openTab<typeof Game>(game), await openTab<typeof Game>(game)];
  const options = { rejoinGraceMs: 30_000 };
  await first.call.join('Ada', options);
  await second.call.join('Grace', options);
  for (const [tab, other, name, x] of [
    [second, first, 'Grace', 5],
    [first, second, 'Ada', 6],
  ] as const) {
    await tab.call.moveTo(x);
    await expect.poll(() => other.call.drawn()).toMatchObject({ [name]: x });
    await tab.reload();
    await tab.call.join('Stranger', options);
    await tab.call.moveTo(x + 10);
    await expect.poll(() => other.call.drawn()).toMatchObject({ [name]: x + 10 });
  }
  expect(await first.call.drawn()).toEqual({ Ada: 16, Grace: 15 });
});
