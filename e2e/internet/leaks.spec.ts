import { expect } from '../support/test.ts';
import type * as LeaksPage from './leaks.page.ts';
import { type Game, gamePage } from './play.ts';
import { test } from './servers.ts';

const LANES = 6;

for (const [medium, joinCount] of [
  ['the server', 600],
  ['tabs', 60],
] as const) {
  test(`${joinCount} joins and leaves through ${medium} leak no connection, timer or listener`, async ({
    openTab,
    context,
    server,
  }) => {
    test.slow();
    const signaling = medium === 'tabs' ? undefined : server.url;
    const host = await openTab<Game>(gamePage);
    await host.call.join('host', { signaling });
    const visitor = await openTab<typeof LeaksPage>(new URL('./leaks.page.ts', import.meta.url));
    const devTools = await context.newCDPSession(visitor.page);
    const settle = () =>
      expect
        .poll(async () => {
          await devTools.send('HeapProfiler.collectGarbage');
          return { ...(await visitor.call.leftovers()), workers: visitor.page.workers().length };
        })
        .toEqual({ timers: 0, connections: 0, workers: 0 });
    const countListeners = async () => {
      await devTools.send('HeapProfiler.collectGarbage');
      return (await devTools.send('Memory.getDOMCounters')).jsEventListeners;
    };

    await visitor.call.churn(signaling, 1, 1);
    await settle();
    const listenerCount = await countListeners();

    // Chromium allows a page 500 connections, and counts closed ones until it collects them, which it may never choose to.
    // Were they still held after a collection, later joins would take the relay.
    const hostDevTools = await context.newCDPSession(host.page);
    let directCount = 0;
    for (let half = 0; half < 2; half++) {
      directCount += await visitor.call.churn(signaling, LANES, joinCount / LANES / 2);
      await settle();
      await hostDevTools.send('HeapProfiler.collectGarbage');
    }
    expect(directCount).toBeGreaterThan(joinCount * 0.9);
    await expect.poll(countListeners).toBeLessThanOrEqual(listenerCount);
    await expect.poll(() => host.rtc()).toMatchObject({ open: 0 });
    expect(await host.call.world()).toEqual({ host: 0 });
  });
}
