import { describe, expect, it } from 'vitest';
import { webRtcTransport } from '../index.ts';
import { DATAGRAMS } from './connection.ts';
import { MAX_NEGOTIATION_MESSAGES } from './direct-path.ts';
import { MAX_OFFLINE_BYTES, writeRelayFrame } from './messages.ts';
import { MAX_NAME_LENGTH } from './options.ts';
import {
  ACCEPT_TIMEOUT_MS,
  CONNECTION_WINDOW_MS,
  MAX_CONNECTIONS_PER_WINDOW,
  MAX_LINKS_PER_MEMBER,
} from './switchboard.ts';
import { FakeInternet } from './testing/fake-internet.ts';
import { listenOn } from './testing/recorder.ts';

const failure = (code: string, words = '') => ({
  name: 'RallynetError',
  code,
  message: expect.stringContaining(words),
});

describe('a dial that fails names the step', () => {
  it.each([
    ['no-answer', 'same room', 'nobody', {}],
    ['signaling-offline', 'signaling is down', 'b', { online: false }],
    ['ice-failed', 'TURN', 'b', { iceWorks: false }],
    ['ice-failed', 'Too many', 'b', { refusal: new Error('Too many') }],
  ])('%s: %s', async (code, words, address, faults) => {
    const internet = new FakeInternet();
    const a = await internet.open('a', { relay: false });
    await internet.open('b', { relay: false });
    Object.assign(internet, faults);
    await expect(internet.network.run(a.transport.dial(address, 5000))).rejects.toMatchObject(failure(code, words));
    await internet.network.advance(200);
    expect([internet.openConnections, internet.timerCount]).toEqual([[], 0]);
  });

  it('at once when the remote leaves', async () => {
    const internet = new FakeInternet();
    internet.iceWorks = false;
    const [a, b] = [await internet.open('a'), await internet.open('b')];
    const startMs = internet.clock.now();
    const dial = a.transport.dial('b', 5000);
    b.transport.close();
    await expect(internet.network.run(dial)).rejects.toMatchObject(failure('no-answer', 'left'));
    expect(internet.clock.now() - startMs).toBeLessThan(50);
  });
});

describe('dialling', () => {
  it('reaches a remote that opens late, on a direct path', async () => {
    const internet = new FakeInternet();
    const a = await internet.open('a');
    const dial = a.transport.dial('b', 10_000);
    await internet.network.advance(4000);
    await internet.open('b');
    expect((await internet.network.run(dial)).path).toBe('direct');
  });

  it('both ways at once gives two links', async () => {
    const internet = new FakeInternet();
    const [a, b] = [await internet.open('a'), await internet.open('b')];
    await internet.network.run(Promise.all([a.transport.dial('b', 1000), b.transport.dial('a', 1000)]));
    expect([a.links.length, b.links.length]).toEqual([1, 1]);
  });

  it("uses the server's ICE servers unless given others", async () => {
    const internet = new FakeInternet();
    const own = {
      iceServers: [{ urls: ['turn:own.test'], username: 'u', credential: 'c' }],
      iceTransportPolicy: 'relay',
    };
    await internet.pair({}, own as never);
    expect(internet.connections.map(({ config }) => config)).toEqual([
      { iceServers: [{ urls: 'stun:from-server.test' }], iceTransportPolicy: 'all' },
      own,
    ]);
  });
});

describe('a member', () => {
  it('gets a bounded number of links', async () => {
    const internet = new FakeInternet();
    const [a, b, c] = [await internet.open('a'), await internet.open('b'), await internet.open('c')];
    for (let i = 0; i < MAX_LINKS_PER_MEMBER; i++) await internet.network.run(a.transport.dial('b', 1000));
    await expect(internet.network.run(a.transport.dial('b', 1000))).rejects.toMatchObject(failure('no-answer'));
    await internet.network.run(c.transport.dial('b', 1000));
    expect(b.links).toHaveLength(MAX_LINKS_PER_MEMBER + 1);
  });

  it('cannot hold a link half open', async () => {
    const internet = new FakeInternet();
    await internet.open('b');
    internet.members.get('b').onSignal('x', '["dial",1,0]');
    internet.members.get('b').onSignal('x', '["rtc",1,1,{"type":"offer","sdp":"m=application 9"}]');
    await internet.network.advance(ACCEPT_TIMEOUT_MS - 1);
    expect(internet.openConnections).toHaveLength(1);
    await internet.network.advance(100);
    expect([internet.openConnections, internet.timerCount]).toEqual([[], 0]);
  });

  it('cannot make us replace connections without end', async () => {
    const internet = new FakeInternet();
    await internet.open('b');
    const offer = (from: string, generation: number) => {
      const before = internet.connections.length;
      internet.members.get('b').onSignal(from, '["dial",1,0]');
      internet.members.get('b').onSignal(from, `["rtc",1,${generation},{"type":"offer","sdp":"m=application 9"}]`);
      return internet.connections.length - before;
    };
    for (let i = 1; i <= MAX_CONNECTIONS_PER_WINDOW; i++) expect(offer('x', i)).toBe(1);
    expect([offer('x', 1000), offer('y', 1)]).toEqual([0, 1]);
    await internet.network.advance(CONNECTION_WINDOW_MS);
    expect(offer('x', 1001)).toBe(1);
  });

  it('cannot make us send a signal that is too long', async () => {
    const internet = new FakeInternet();
    await internet.pair();
    internet.signals.length = 0;
    internet.connections[1].listener.onNegotiation({ type: 'answer', sdp: 'x'.repeat(16_384) });
    expect(internet.signals).toEqual([]);
  });

  it('cannot feed one connection candidates without end', async () => {
    const internet = new FakeInternet();
    await internet.open('b');
    const send = (text: string) => internet.members.get('b').onSignal('x', text);
    const candidate = '["rtc",1,1,{"type":"candidate","candidate":{"candidate":"c","sdpMid":"0"}}]';
    send('["dial",1,0]');
    for (let i = 0; i < MAX_NEGOTIATION_MESSAGES; i++) send(candidate);
    expect(internet.openConnections).toHaveLength(1);
    send(candidate);
    send(candidate);
    expect(internet.openConnections).toHaveLength(0);
  });

  it("cannot close or write to another's link", async () => {
    const internet = new FakeInternet();
    const { theirs } = await internet.pair();
    const [, id] = JSON.parse(internet.signals[0]);
    const b = internet.members.get('b');
    b.onSignal('x', JSON.stringify(['close', id]));
    b.onRelay('x', writeRelayFrame(DATAGRAMS, id, Uint8Array.of(1)));
    b.onRelay('a', writeRelayFrame(DATAGRAMS, id, Uint8Array.of(2)));
    await internet.network.advance(1000);
    expect([theirs.datagrams, theirs.closeCount]).toEqual([[Uint8Array.of(2)], 0]);
  });
});

describe('the transport', () => {
  it('carries offline messages up to the limit', async () => {
    const internet = new FakeInternet();
    const [a, b] = [await internet.open('a'), await internet.open('b')];
    const largest = Uint8Array.from({ length: MAX_OFFLINE_BYTES }, (_, i) => i);
    a.transport.sendOffline('b', largest);
    a.transport.sendOffline('b', new Uint8Array(MAX_OFFLINE_BYTES + 1));
    await internet.network.advance(100);
    expect(b.offline).toEqual([['a', largest]]);
  });

  it.each([0, 5])('abandons a join closed after %i ms, and can join again at once', async (afterMs) => {
    const internet = new FakeInternet();
    const transport = internet.transport('a');
    const first = transport.enterRoom('one').catch((error) => error);
    if (afterMs) await internet.network.advance(afterMs);
    transport.close();
    const roster = await internet.network.run(transport.enterRoom('two'));
    expect([await first, roster.room]).toMatchObject([failure('closed'), 'two']);
    transport.close();
    await internet.network.advance(100);
    expect(internet.members.size).toBe(0);
  });

  it('rejects an open that is closed before it settles, in a room that it had entered', async () => {
    const internet = new FakeInternet();
    const transport = internet.transport('a');
    await internet.network.run(transport.enterRoom('room'));
    const opening = listenOn(transport);
    transport.close();
    await expect(opening).rejects.toMatchObject(failure('closed'));
  });

  it('rejects a pending dial when closed, and calls out of turn', async () => {
    const { transport } = await new FakeInternet().open('a');
    await expect(transport.enterRoom('again')).rejects.toMatchObject(failure('invalid-state'));
    const dial = transport.dial('b', 1000);
    transport.close();
    await expect(dial).rejects.toMatchObject(failure('closed'));
    await expect(transport.dial('b', 1000)).rejects.toMatchObject(failure('invalid-state'));
  });

  it('can be made without a browser, and says what to use there', async () => {
    const transport = webRtcTransport();
    for (let i = 0; i < 2; i++) {
      await expect(listenOn(transport)).rejects.toMatchObject(failure('webrtc-unavailable', 'nodeWebRtcTransport'));
    }
  });

  it.each([
    { signaling: 5 },
    { signaling: null },
    { id: '' },
    { id: 'x'.repeat(MAX_NAME_LENGTH + 1) },
    { iceServers: 'stun:a.test' },
    { iceServers: ['stun:a.test'] },
    { iceServers: [{ urls: 'stun://a.test' }] },
    { iceServers: [{ urls: 'turn:a.test' }] },
    { iceTransportPolicy: 'turn' },
  ])('refuses %j', (options) => {
    expect(() => webRtcTransport(options as never)).toThrow(
      expect.objectContaining(failure('invalid-argument', Object.keys(options)[0])),
    );
  });

  it('takes a room name up to the limit', async () => {
    const internet = new FakeInternet();
    const transport = internet.transport('a');
    const name = 'x'.repeat(MAX_NAME_LENGTH);
    await expect(transport.enterRoom(`${name}x`)).rejects.toMatchObject(failure('invalid-argument'));
    expect((await internet.network.run(transport.enterRoom(name))).room).toBe(name);
  });
});
