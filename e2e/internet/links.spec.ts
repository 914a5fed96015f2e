import { expect, test } from '../support/test.ts';
import type * as LinkPage from './link.page.ts';

const linkPage = new URL('./link.page.ts', import.meta.url);

for (const [place, host] of [
  ['a secure page', undefined],
  ['a plain http:// page', 'lan.test'],
]) {
  test(`tabs of ${place} link up with no server, and notice one closing`, async ({ openTab }) => {
    const [a, b] = [
      await openTab<typeof LinkPage>(linkPage, { host }),
      await openTab<typeof LinkPage>(linkPage, { host }),
    ];
    expect(await a.page.evaluate('isSecureContext')).toBe(!host);
    await Promise.all([a.call.open({ id: 'a' }), b.call.open({ id: 'b' })]);
    expect(await a.call.dial('b')).toBe('direct');

    const datagrams = [560, 1120, ...Array(7).fill(10), 20];
    await a.call.sendDatagrams(datagrams);
    expect(await a.call.sendBulk(200)).toBeLessThan(10);
    const ordered = Array.from({ length: 200 }, (_, i) => i);
    datagrams.sort((x, y) => x - y);
    await expect.poll(() => b.call.state()).toEqual({ datagrams, ordered, paths: [], isClosed: false });
    expect((await a.rtc()).channels).toMatchObject([
      { id: 0, messagesSent: 0 },
      { id: 1, ordered: false, maxRetransmits: 0, bytesSent: 580 },
      { id: 2, ordered: true, maxRetransmits: null, messagesSent: 200 },
      { id: 3, ordered: false, maxRetransmits: 1, bytesSent: 1190 },
    ]);

    // With no peer there is no timeout, so only a goodbye can close the link.
    await a.page.close();
    await expect.poll(() => b.call.state()).toMatchObject({ isClosed: true });
    await expect.poll(() => b.rtc()).toMatchObject({ created: 1, open: 0 });
  });
}

test.describe('with every candidate dropped and no relay', () => {
  test.use({ candidates: { route: () => undefined } });

  test('the error says which step failed', async ({ openTab }) => {
    const [a, b] = [await openTab<typeof LinkPage>(linkPage), await openTab<typeof LinkPage>(linkPage)];
    await Promise.all([a.call.open({ id: 'a' }), b.call.open({ id: 'b' })]);
    expect(await a.call.dial('nobody', 100)).toMatch(/^no-answer: .*signaling/);
    await expect.poll(() => a.call.dial('b', 1000)).toMatch(/^ice-failed: .*TURN/);
    await expect.poll(async () => [(await a.rtc()).open, (await b.rtc()).open]).toEqual([0, 0]);
  });
});
