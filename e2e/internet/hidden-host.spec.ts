import { chromiumArguments, ensureChromium, loopbackScript } from '@rallynet/tooling/browser';
import puppeteer, { type Browser } from 'puppeteer-core';
import { expect, type Tab, test } from '../support/test.ts';
import { expectPlay, type Game, gamePage } from './play.ts';

// Playwright keeps every tab visible, so these tests drive Chromium with Puppeteer.

let browser: Browser;
test.beforeEach(async () => {
  browser = await puppeteer.launch({
    executablePath: ensureChromium(),
    args: chromiumArguments(),
    ignoreDefaultArgs: [
      '--disable-background-timer-throttling',
      '--disable-backgrounding-occluded-windows',
      '--disable-renderer-backgrounding',
    ],
  });
});
test.afterEach(() => browser.close());

async function open(pageUrl: string, moduleUrl: string) {
  const page = await browser.newPage();
  await page.evaluateOnNewDocument(loopbackScript());
  await page.goto(pageUrl);
  const call = new Proxy({} as Tab<Game>['call'], {
    get:
      (_, name: string) =>
      (...parameters: unknown[]) =>
        page.evaluate(`import('${moduleUrl}').then((game) => game.${name}(...${JSON.stringify(parameters)}))`),
  });
  return { page, call };
}

for (const [title, headers] of [
  ['a hidden host keeps its tick rate', {}],
  ['so does one whose content policy forbids Workers', { 'Content-Security-Policy': "worker-src 'none'" }],
] as const) {
  test(title, async ({ site }) => {
    const pageUrl = site.url(`/blank?${new URLSearchParams(headers)}`);
    const host = await open(pageUrl, site.url(gamePage));
    await host.call.join('host');
    const guest = await open(pageUrl, site.url(gamePage));
    await guest.call.join('guest');
    await guest.page.bringToFront();
    await guest.call.keepMoving(true);

    // The plain timer shows that the tab really is throttled. A busy machine can spoil one span, so spans are retried.
    await expect(async () => {
      const { ticks, plainTicks, dueTicks } = await host.call.countTicks(2000);
      expect(plainTicks).toBeLessThan(dueTicks / 4);
      expect(ticks).toBeGreaterThan(dueTicks * 0.9);
    }).toPass({ timeout: 60_000 });
    expect(await host.page.evaluate('document.hidden')).toBe(true);
    await guest.call.keepMoving(false);
    await expectPlay({ host, guest });
    expect(await host.call.state()).toMatchObject({ isHost: true, events: [] });
  });
}
