import type * as Channel from './channel.page.ts';
import { channelPage, connect, negotiate } from './channel-pair.ts';
import { expect, test, UdpRelay } from './test.ts';

test('two tabs connect on 127.0.0.1 alone, and their channels are recorded', async ({ openTab }) => {
  const a = await openTab<typeof Channel>(channelPage);
  const b = await openTab<typeof Channel>(channelPage);
  await connect(a, b);
  // A peer-reflexive candidate's address is hidden.
  expect(new Set((await a.call.remoteAddresses()).filter(Boolean))).toEqual(new Set(['127.0.0.1']));
  await a.call.close();
  expect(await a.rtc()).toMatchObject({
    created: 1,
    open: 0,
    channels: [{ ordered: false, maxRetransmits: 0, messagesSent: 1, bytesSent: 5 }],
  });
  await b.reload();
  expect(await b.run((channel, extra) => channel.received().length + extra, 2)).toBe(2);
  await b.crash();
});

test('candidates can be pointed at a relay', async ({ openTab, newContext }) => {
  const relay = new UdpRelay({ delayMs: 5 });
  const open = async () =>
    openTab<typeof Channel>(channelPage, { context: await newContext({ routeCandidate: relay.route }) });
  await connect(await open(), await open()).finally(() => relay.close());
  expect(relay.forwardedBytes).toBeGreaterThan(1000);
});

test('candidates can be dropped', async ({ openTab, newContext }) => {
  let dropped = 0;
  const context = await newContext({ routeCandidate: () => void dropped++ });
  const a = await openTab<typeof Channel>(channelPage, { context });
  const b = await openTab<typeof Channel>(channelPage, { context });
  const trickle = await negotiate(a, b);
  await expect.poll(() => trickle().then(() => dropped)).toBeGreaterThanOrEqual(2);
  expect([await a.call.remoteAddresses(), await b.call.remoteAddresses()]).toEqual([[], []]);
});

test('a page can have an insecure origin and its own headers, and its errors are caught', async ({
  openTab,
  pageErrors,
}) => {
  const tab = await openTab(channelPage, { host: 'lan.test', headers: { 'X-Probe': 'yes' } });
  expect(await tab.run(() => isSecureContext)).toBe(false);
  expect(await tab.run(async () => (await fetch(location.href)).headers.get('X-Probe'))).toBe('yes');
  await tab.run(() => void setTimeout(() => Promise.reject(new Error('unhandled'))));
  await expect.poll(() => pageErrors.splice(0).map((error) => error.message)).toEqual(['unhandled']);
});
