import fc from 'fast-check';
import { expect, it } from 'vitest';
import { REPLAY_WINDOW_PACKETS, ReplayWindow } from './replay-window.ts';
import { MAX_PACKETS, Session } from './session.ts';
import { DATAGRAM, ORDERED } from './wire.ts';

const [one, two] = [1, 2].map((byte) => new Uint8Array(32).fill(byte));
const sender = (firstCounter = 0) => new Session({ sendKey: one, receiveKey: two, remoteKey: one }, firstCounter);
const receiver = () => new Session({ sendKey: two, receiveKey: one, remoteKey: two });
const DATA = Uint8Array.of(1, 2, 3);

it('takes a packet at the edge of the window, and none behind it', () => {
  const session = receiver();
  const opened = [REPLAY_WINDOW_PACKETS, 0, 1].map((counter) => session.open(sender(counter).seal(DATAGRAM, DATA)));
  expect(opened).toEqual([DATA, undefined, DATA]);
});

it('gives each pipe its own nonces and window', () => {
  const session = receiver();
  const [datagram, ordered] = [DATAGRAM, ORDERED].map((type) => sender().seal(type, DATA));
  expect(datagram.subarray(6, 9)).not.toEqual(ordered.subarray(6, 9));
  expect(session.open(sender(1_000_000).seal(DATAGRAM, DATA))).toEqual(DATA);
  expect(session.open(ordered)).toEqual(DATA);
});

it('refuses a packet with any one bit changed, and still takes the true one', () => {
  const session = receiver();
  const packet = sender().seal(DATAGRAM, DATA);
  for (let bit = 0; bit < 8 * packet.length; bit++) {
    expect(session.open(packet.with(bit >> 3, packet[bit >> 3] ^ (1 << (bit & 7))))).toBeUndefined();
  }
  expect(session.open(packet)).toEqual(DATA);
});

it('stops before its counter would wrap', () => {
  const session = sender(MAX_PACKETS - 1);
  expect(receiver().open(session.seal(DATAGRAM, DATA))).toEqual(DATA);
  expect(session.seal(DATAGRAM, DATA)).toBeUndefined();
});

it('keeps a replay window that agrees with a set of all that was seen', () => {
  const nearEdge = fc.tuple(
    fc.integer({ min: -1, max: 2 }),
    fc.oneof(fc.integer({ min: -3, max: 3 }), fc.integer({ min: -70, max: 70 })),
  );
  fc.assert(
    fc.property(fc.constantFrom(0, 2 ** 32 - 5), fc.array(nearEdge, { size: 'large' }), (start, steps) => {
      const window = new ReplayWindow();
      const seen = new Set<number>();
      for (const [windows, offset] of steps) {
        const newest = Math.max(-1, ...seen);
        const counter = Math.max(0, Math.max(start, newest) + windows * REPLAY_WINDOW_PACKETS + offset);
        const isFresh = !seen.has(counter) && newest - counter < REPLAY_WINDOW_PACKETS;
        expect(window.isFresh(counter)).toBe(isFresh);
        if (!isFresh) continue;
        window.add(counter);
        seen.add(counter);
      }
    }),
    { seed: 1, numRuns: 100 },
  );
});
