import { expect, test } from 'vitest';
import { connectedPair, record } from '../testing/harness.ts';

/** Datagrams a second, for 200 small messages a second. */
async function datagramRate(conditions) {
  const { network, a, b } = await connectedPair(conditions);
  const packets = record(b, 'packet');
  for (let count = 0; count < 4000; count++) {
    a.send(new Uint8Array(20), { to: 'b' });
    await network.advance(5);
  }
  const rate = a.getStatistics('b').datagramsSent / 20;
  await network.runUntil(() => packets.length === 4000);
  return rate;
}

test('small messages share fewer datagrams on a lossy data channel', async () => {
  expect(await datagramRate({ medium: 'webrtc', loss: 0.1 })).toBeLessThan(70);
});

test.each([
  { medium: 'webrtc', loss: 0 },
  { medium: 'udp', loss: 0.1 },
])('none waits for another over %j', async (conditions) => {
  expect(await datagramRate(conditions)).toBeGreaterThanOrEqual(195);
});
