import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { SimulatedNetwork } from '../../simulator/index.ts';
import { broadcastSignaling } from './broadcast-signaling.ts';
import { EXPIRY_BEATS, MAX_TABS } from './tab-list.ts';

let network: SimulatedNetwork;
let channels: FakeChannel[];

/** A BroadcastChannel in virtual time. */
class FakeChannel {
  onmessage?: (event: { data: unknown }) => void;
  delayMs = 1;
  isClosed = false;
  readonly clock = network.transport(`channel ${channels.length}`).clock;
  readonly name: string;
  constructor(name: string) {
    this.name = name;
    channels.push(this);
  }
  postMessage(data: unknown) {
    if (this.isClosed) return;
    for (const other of channels.filter((other) => other !== this && other.name === this.name)) {
      this.clock.setTimer(other.delayMs, () => other.isClosed || other.onmessage?.({ data: structuredClone(data) }));
    }
  }
  close() {
    this.isClosed = true;
  }
}

beforeEach(() => {
  network = new SimulatedNetwork({ seed: 1 });
  channels = [];
  const { clock } = network.transport('wall');
  vi.stubGlobal('BroadcastChannel', FakeChannel);
  vi.stubGlobal('navigator', {});
  vi.spyOn(Date, 'now').mockImplementation(() => clock.now());
});
afterEach(() => {
  vi.unstubAllGlobals();
  vi.restoreAllMocks();
});

async function join(id?: string, { room = 'lobby', signal = new AbortController().signal, isThrottled = false } = {}) {
  const listener = { onSignal: vi.fn(), onGoodbye: vi.fn(), onRelay() {}, onRelayReady() {}, onResume() {} };
  const machine = network.transport(`tab ${channels.length}`).clock;
  const clock = {
    now: () => machine.now(),
    defer: (callback: () => void) => machine.defer(callback),
    setTimer: (ms: number, callback: () => void) => machine.setTimer(isThrottled && ms > 500 ? 60_000 : ms, callback),
  };
  const session = await broadcastSignaling.join({ room, id, clock, signal, listener });
  const onChange = vi.fn();
  session.roster.listen({ onChange, onError() {} });
  return { ...session, ...listener, onChange, ids: () => session.roster.members.map((member) => member.id) };
}

describe('signaling between tabs', () => {
  it('lists those present, oldest first and with their statuses, by the time a join resolves', async () => {
    const z = await network.run(join('z'));
    z.roster.setStatus('hosting');
    await network.run(join('elsewhere', { room: 'other' }));
    const a = await network.run(join('a'));
    expect(a.roster.members).toMatchObject([
      { id: 'z', status: 'hosting', dedicated: false },
      { id: 'a', status: '' },
    ]);
    expect(z.roster.members).toEqual(a.roster.members);
    await network.advance(10_000);
    expect([z.onChange.mock.calls.length, a.onChange.mock.calls.length]).toEqual([2, 0]);
  });

  it('gives tabs that open at the same instant the same list', async () => {
    const tabs = await network.run(Promise.all([join(), join(), join()]));
    expect(new Set(tabs[0].ids()).size).toBe(3);
    for (const tab of tabs) expect(tab.roster.members).toEqual(tabs[0].roster.members);
  });

  it('waits for a busy tab that holds a Web Lock, but not for ever', async () => {
    const held: { name: string }[] = [];
    const request = async (name: string, callback: () => Promise<void>) => held.push({ name }) && callback();
    vi.stubGlobal('navigator', { locks: { request, query: async () => ({ held }) } });
    await network.run(join('busy'));
    channels[0].delayMs = 900;
    expect((await network.run(join('patient'))).ids()).toEqual(['busy', 'patient']);
    channels[0].close();
    expect((await network.run(join('last'))).ids()).toEqual(['patient', 'last']);
  });

  it('waits for no lock of another room, nor for a holder that says goodbye', async () => {
    const held: { name: string }[] = [];
    const request = async (name: string, callback: () => Promise<void>) => held.push({ name }) && callback();
    vi.stubGlobal('navigator', { locks: { request, query: async () => ({ held }) } });
    await network.run(join('elsewhere', { room: 'other' }));
    const leaver = await network.run(join('leaver'));
    network.clock.setTimer(50, leaver.close);
    expect((await network.run(join('a'), { timeoutMs: 150 })).ids()).toEqual(['a']);
  });

  it('waits for a slow lock manager before it takes the room for empty', async () => {
    const held: { name: string }[] = [];
    const request = async (name: string, callback: () => Promise<void>) => held.push({ name }) && callback();
    const query = () => new Promise((resolve) => network.clock.setTimer(400, () => resolve({ held })));
    vi.stubGlobal('navigator', { locks: { request, query } });
    await network.run(join('busy'));
    channels[0].delayMs = 900;
    expect((await network.run(join('patient'))).ids()).toEqual(['busy', 'patient']);
  });

  it('carries a signal to its addressee only, and a goodbye to all', async () => {
    const [a, b, c] = await network.run(Promise.all([join('a'), join('b'), join('c')]));
    a.signal('b', 'offer');
    a.close();
    a.close();
    await network.advance(5);
    expect([b.onSignal.mock.calls, c.onSignal.mock.calls]).toEqual([[['a', 'offer']], []]);
    expect([c.onGoodbye.mock.calls, c.ids()]).toEqual([[['a']], ['b', 'c']]);
  });

  it('says goodbye as its page is hidden, stays silent, and is back when the page is', async () => {
    const other = await network.run(join('other'));
    const page = new EventTarget();
    vi.stubGlobal('addEventListener', page.addEventListener.bind(page));
    await network.run(join('cached'));
    page.dispatchEvent(new Event('pagehide'));
    await network.advance(3000);
    expect([other.ids(), other.onGoodbye.mock.calls]).toEqual([['other'], [['cached']]]);
    page.dispatchEvent(new Event('pageshow'));
    await network.advance(10);
    expect(other.ids()).toEqual(['other', 'cached']);
  });

  it('refuses a join that was abandoned before it began', async () => {
    await expect(network.run(join('a', { signal: AbortSignal.abort() }))).rejects.toMatchObject({ code: 'closed' });
    expect(channels).toEqual([]);
  });

  it('drops a dead tab with no goodbye, and keeps one whose timers are throttled', async () => {
    const [a] = await network.run(Promise.all([join('a'), join('dead'), join('slow', { isThrottled: true })]));
    channels[1].close();
    await network.advance((EXPIRY_BEATS - 2) * 1000);
    expect(a.ids()).toEqual(['a', 'dead', 'slow']);
    await network.advance(2100);
    expect(a.ids()).toEqual(['a', 'slow']);
    await network.advance(120_000);
    expect([a.onChange.mock.calls.length, a.onGoodbye.mock.calls]).toEqual([1, []]);
  });

  it('gives an id to one of the tabs that claim it, and tells nobody of the other', async () => {
    const watcher = await network.run(join('watcher'));
    const claims = await network.run(Promise.allSettled([join('same'), join('same')]));
    expect(claims.filter(({ status }) => status === 'rejected')).toMatchObject([{ reason: { code: 'id-taken' } }]);
    await expect(network.run(join('same'))).rejects.toMatchObject({ code: 'id-taken' });
    await network.advance(5);
    expect([watcher.ids(), watcher.onGoodbye.mock.calls]).toEqual([['watcher', 'same'], []]);
  });

  it('abandons a pending join', async () => {
    const watcher = await network.run(join('watcher'));
    const abort = new AbortController();
    const pending = join('a', abort);
    abort.abort();
    await expect(pending).rejects.toMatchObject({ code: 'closed' });
    await network.advance(5);
    expect([watcher.ids(), channels[1].isClosed]).toEqual([['watcher'], true]);
  });

  it('ignores foreign messages, and lists a bounded number of tabs', async () => {
    const a = await network.run(join('a'));
    const stranger = new FakeChannel('rallynet:lobby');
    for (const junk of [null, 'x', [], [1], ['t', 'here'], ['t', 'here', { id: 1 }], ['t', 'signal', 'a', 'x']]) {
      stranger.postMessage(junk);
    }
    await network.advance(5);
    expect([a.ids(), a.onSignal.mock.calls]).toEqual([['a'], []]);
    for (let i = 0; i < MAX_TABS; i++)
      stranger.postMessage([`t${i}`, 'here', { id: `${i}`, joinedAtMs: i, status: '' }]);
    await network.advance(5);
    expect(a.ids()).toHaveLength(MAX_TABS);
  });
});
