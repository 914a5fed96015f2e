import { expect, it } from 'vitest';
import { Pacer } from './pacer.ts';

const MAX_ALLOWANCE_BYTES = 65_536;

/** Fills a queue with datagrams until told to stop, and lets it drain at a rate. Returns the size of the last burst. */
function settle(pacer: Pacer, bytesPerMs: number, rounds = 10) {
  let queued = 0;
  for (let round = 0; round < rounds; round++) {
    for (queued = 0; pacer.canSend(queued, 0); ) queued += 1000;
    expect(pacer.drained(queued / bytesPerMs)).toBe(true);
  }
  return queued;
}

it.each([
  [40, 1000],
  [1000, 8000],
  [Infinity, Math.ceil(MAX_ALLOWANCE_BYTES / 1000) * 1000],
])('at %d bytes a millisecond, lets a burst reach %i bytes', (bytesPerMs, burstBytes) => {
  expect(settle(new Pacer(MAX_ALLOWANCE_BYTES), bytesPerMs)).toBe(burstBytes);
});

it('shrinks to one datagram after a single slow drain', () => {
  const pacer = new Pacer(MAX_ALLOWANCE_BYTES);
  settle(pacer, Infinity);
  expect(settle(pacer, 40, 2)).toBe(1000);
});
