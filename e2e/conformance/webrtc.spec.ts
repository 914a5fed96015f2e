import { conformance } from '../../packages/peer/src/conformance/testing/suite.ts';
import { expect, test } from '../support/test.ts';
import type * as Suite from './testing/suite.page.ts';

// One page plays every scenario: loading it for each would take longer than the scenarios do.
test('a peer conforms on WebRTC', async ({ openTab }) => {
  test.setTimeout(600_000);
  const tab = await openTab<typeof Suite>(new URL('./testing/suite.page.ts', import.meta.url));
  for (const [index, { name }] of conformance.entries()) {
    await test.step(name, () => expect.soft(tab.call.play(index), name).resolves.toBeUndefined());
  }

  const { channels } = await tab.rtc();
  for (const label of ['datagrams', 'ordered']) {
    const received = channels.reduce((sum, each) => sum + (each.label === label ? each.messagesReceived : 0), 0);
    expect(received, label).toBeGreaterThan(500);
  }
  await expect.poll(async () => (await tab.rtc()).open, 'peer connections left open').toBe(0);
});
