import type { Frame } from '@playwright/test';
import { expect, findShip, grabBall, play, say, scores, status, test } from './fixtures.ts';

test.use({ viewport: { width: 1000, height: 560 } });

test('three tabs fly, chat and leave, on a built page under a sub-path', async ({ page, context, builtPage }) => {
  const problems: string[] = [];
  context.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
  context.on(
    'request',
    (request) =>
      !/^(blob|data):/.test(request.url()) && !request.url().startsWith(builtPage) && problems.push(request.url()),
  );
  const aqua = await play(page, builtPage);
  await expect(status(aqua)).toHaveText('Hosting');
  await expect(aqua.getByText('Grab the ball')).toBeVisible();
  await aqua.getByLabel('Swarm').fill('50');
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await aqua.getByRole('button', { name: 'Copy invite link' }).click();
  await expect.poll(() => aqua.evaluate(() => navigator.clipboard.readText())).toBe(builtPage);

  const opened = context.waitForEvent('page');
  await aqua.getByRole('link', { name: 'In a new tab' }).click();
  const coral = await opened;
  await expect(scores(coral)).toHaveText([/Aqua\s*host/, /Coral\s*you/]);
  const lime = await play(await context.newPage(), await aqua.getByLabel('Invite link').inputValue());
  await expect(lime.getByLabel('Swarm')).toHaveValue('50');

  const tabs = [aqua, coral, lime];
  for (const [tab, name, key] of [
    [aqua, 'Aqua', 'w'],
    [coral, 'Coral', 'ArrowUp'],
    [lime, 'Lime', 'w'],
  ] as const) {
    expect((await findShip(aqua, name)).y).toBeGreaterThan(0.18);
    await tab.keyboard.down(key);
    for (const watcher of tabs) await expect.poll(async () => (await findShip(watcher, name)).y).toBeLessThan(0.12);
    await tab.keyboard.up(key);
  }

  await lime.getByLabel('Your name').fill('<b>wasd</b>');
  await expect(scores(coral).nth(2)).toContainText('<b>wasd</b>');
  await say(lime, '<img src=x onerror=alert(1)> & hi');
  for (const tab of tabs)
    await expect(tab.getByRole('log')).toHaveText('<b>wasd</b> <img src=x onerror=alert(1)> & hi');

  await lime.reload();
  await expect(scores(lime)).toHaveText([/Aqua/, /Coral/, /<b>wasd<\/b>\s*you/]);
  await lime.close();
  await expect(scores(coral).nth(2)).toContainText('away');
  await grabBall(coral);
  await expect(aqua.getByText('Shoot Coral to free the ball')).toBeVisible();

  // Without prediction, nothing can move until a round trip has passed.
  await coral.getByLabel('Prediction').uncheck();
  await coral.getByLabel('Latency').fill('300');
  await expect.poll(async () => Number.parseInt(await coral.locator('#ping').innerText(), 10)).toBeGreaterThan(500);
  const { x } = await findShip(coral, 'Coral');
  const pressedAtMs = performance.now();
  await coral.keyboard.down('d');
  await expect.poll(async () => (await findShip(coral, 'Coral')).x, { intervals: [20] }).toBeGreaterThan(x + 0.02);
  expect(performance.now() - pressedAtMs).toBeGreaterThan(600);

  await expect(scores(aqua)).toHaveCount(2);
  await expect(aqua.getByRole('button', { name: 'Copy invite link' })).toBeVisible();
  expect(problems).toEqual([]);
});

test('one visitor adds a second player, worsens the network and kills the host', async ({ page, builtPage }) => {
  await play(page, builtPage);
  const kill = page.getByRole('button', { name: 'Kill the host' });
  await expect(kill).toBeDisabled();
  await page.getByLabel('Swarm').fill('200');
  await page.getByLabel('Your name').fill('First');
  for (const key of ['Escape', 'Enter']) {
    await page.getByLabel('Your name').press(key);
    await expect(page.locator(':focus')).toHaveCount(0);
  }
  await page.keyboard.down('Space');
  await expect(scores(page)).toHaveText(/First.*host\s*[1-9]/);
  await page.keyboard.up('Space');

  const attached = page.waitForEvent('frameattached');
  await page.getByRole('button', { name: 'Add a second player' }).click();
  const second: Frame = await attached;
  await expect(second.getByText('On autopilot')).toBeVisible();
  await expect(page.getByText(/JSON would take \d\d+× the bytes/)).toBeVisible();
  await page.getByLabel('Latency').fill('100');
  await expect.poll(async () => Number.parseInt(await page.locator('#ping').innerText(), 10)).toBeGreaterThan(180);
  await expect(page.locator('#banner')).toHaveText('Coral +100');

  // The panel's lag follows a killed host into its next room, and the inspector's does not.
  const inspector = page.getByRole('region', { name: 'Network inspector' });
  await page.getByLabel('Inspector').check();
  await inspector.getByLabel('Latency').fill('150');
  await expect(page.locator('#latency')).toHaveValue('150');
  await kill.click();
  await expect(page.getByText('The game goes on without this player')).toBeVisible();
  await expect(status(second)).toHaveText('Hosting');
  await expect(status(page)).toHaveText('Connected');
  await expect(scores(page)).toHaveText([/First\s*you\s*[1-9]/, /Coral\s*host\s*\d{3}/]);
  await expect(page.getByLabel('Swarm')).toHaveValue('200');
  await expect(page.locator('#latency')).toHaveValue('100');
  await expect(inspector.getByLabel('Latency')).toHaveValue('100');

  // Now from a guest's page.
  await kill.click();
  await expect(status(page)).toHaveText('Hosting');
  await expect(status(second)).toHaveText('Connected');
  await expect(inspector.getByRole('row', { name: /^Mote 200 / })).toBeVisible();
  await inspector.getByRole('button', { name: 'Close' }).click();
  await expect(page.getByRole('checkbox', { name: 'Inspector' })).not.toBeChecked();

  await page.getByRole('button', { name: 'Remove the second player' }).click();
  await expect(kill).toBeDisabled();
  await expect(page.getByText('Nothing is sent until someone joins.')).toBeVisible();
});

test('a keyboard alone works the panel, and a killed host reloads to its own ship', async ({ page, builtPage }) => {
  await play(page, builtPage);
  await page.getByLabel('Swarm').fill('0');
  await page.getByLabel('Your name').fill('First');
  await expect(page.locator('.keys')).toContainText('Space');
  // Space would press a focused button again, and not shoot.
  await page.getByRole('button', { name: 'Copy invite link' }).focus();
  await page.keyboard.press('Escape');
  await expect(page.locator(':focus')).toHaveCount(0);

  const other = await play(await page.context().newPage(), builtPage);
  await expect(scores(other)).toHaveText([/First/, /Coral/]);
  // Reloading from inside the page cannot come too late, however busy the machine is.
  await page.evaluate(() => {
    const status = document.querySelector('#status') as HTMLElement;
    new MutationObserver(() => status.textContent === 'Host killed' && location.reload()).observe(status, {
      childList: true,
    });
  });
  const reloaded = page.waitForEvent('load');
  await other.getByRole('button', { name: 'Kill the host' }).press('Enter');
  await reloaded;
  await expect(scores(page)).toHaveText([/First\s*you/, /Coral\s*host/]);
  expect(await page.evaluate(() => sessionStorage.length)).toBe(0);
});

test("the panel's sliders leave the inspector's alone, whose effects end with it", async ({ page, builtPage }) => {
  await play(page, builtPage);
  const inspector = page.getByRole('region', { name: 'Network inspector' });
  const toggle = page.getByRole('checkbox', { name: 'Inspector' });
  const closers = [() => toggle.uncheck(), () => inspector.getByRole('button', { name: 'Close' }).click()];
  await toggle.check();
  for (const [index, close] of closers.entries()) {
    const latency = String(50 + 50 * index);
    await inspector.getByLabel('Duplicates').fill('20');
    await inspector.getByLabel('Bandwidth').fill('100');
    await page.locator('#latency').fill(latency);
    await expect(inspector.getByLabel('Latency')).toHaveValue(latency);
    await expect(inspector.getByLabel('Duplicates')).toHaveValue('20');
    await expect(inspector.getByLabel('Bandwidth')).toHaveValue('100');
    // Beyond the panel's own range, which stretches until the inspector closes.
    await inspector.getByLabel('Latency').fill('450');
    await expect(page.locator('#latency')).toHaveValue('450');

    await close();
    await expect(page.locator('#latency')).toHaveAttribute('max', '300');
    await toggle.check();
    await expect(inspector.getByLabel('Latency')).toHaveValue(latency);
    await expect(inspector.getByLabel('Duplicates')).toHaveValue('0');
    await expect(inspector.getByText('no limit')).toBeVisible();
  }

  // Its code is fetched on demand, which can fail.
  await play(page, builtPage);
  await page.route(/assets\/(?!simplepeer)/, (route) => route.abort());
  await toggle.click();
  await expect(toggle).not.toBeChecked();
});

test('thumbs fly and shoot on a phone', async ({ newContext, builtPage }) => {
  const phone = await newContext({ viewport: { width: 360, height: 700 }, isMobile: true, hasTouch: true });
  const page = await play(await phone.newPage(), builtPage);
  await expect(page.getByText('Left thumb')).toBeVisible();
  await expect(page.getByRole('button', { name: 'Add a second player' })).toBeInViewport();
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);

  const screen = await phone.newCDPSession(page);
  const touch = (type: `touch${'Start' | 'Move' | 'End' | 'Cancel'}`, ...points: [number, number][]) =>
    screen.send('Input.dispatchTouchEvent', { type, touchPoints: points.map(([x, y], id) => ({ x, y, id })) });
  await touch('touchStart', [100, 450]);
  await touch('touchMove', [40, 450]);
  await expect.poll(async () => (await findShip(page, 'Aqua')).x).toBeLessThan(0.15);
  await expect(scores(page)).toHaveText([/host\s*0$/]);
  await touch('touchStart', [40, 450], [260, 450]);
  await touch('touchMove', [40, 450], [310, 420]);
  await expect(scores(page)).toHaveText([/host\s*[1-9]/]);

  await expect(page.locator('.stick:visible')).toHaveCount(2);
  await touch('touchEnd', [40, 450]);
  await expect(page.locator('.stick:visible')).toHaveId('fire-stick');
  await touch('touchCancel');
  await expect(page.locator('.stick:visible')).toHaveCount(0);
});

test('a page on plain HTTP, with storage forbidden, still invites and chats', async ({ page, builtPage }) => {
  await page.addInitScript(() =>
    Object.defineProperty(window, 'sessionStorage', {
      get(): never {
        throw new DOMException('Access is denied.', 'SecurityError');
      },
    }),
  );
  const url = builtPage.replace('127.0.0.1', 'lan.test');
  await play(page, url);
  await page.getByRole('button', { name: 'Copy invite link' }).click();
  await expect.poll(() => page.evaluate(() => getSelection()?.toString())).toBe(url);

  await page.keyboard.press('Escape');
  for (const line of ['1', '2', '3', '4', '5', 'w a s d']) await page.keyboard.type(`\n${line}\n`);
  await expect(page.getByRole('log').locator('p')).toHaveText(['Aqua 2', 'Aqua 3', 'Aqua 4', 'Aqua 5', 'Aqua w a s d']);
});

test('a phone keeps long names out of the way, and shows the host being killed', async ({ newContext, builtPage }) => {
  const phone = await newContext({ viewport: { width: 360, height: 640 }, isMobile: true, hasTouch: true });
  const page = await play(await phone.newPage(), builtPage);
  await page.getByLabel('Swarm').fill('0');
  await page.getByLabel('Your name').fill('W'.repeat(16));
  await page.getByRole('button', { name: 'Add a second player' }).tap();
  await expect(scores(page)).toHaveText([/WWW/, /Coral/]);
  const [first, second, objective, banner] = await page
    .locator('#scores li, #objective, #banner')
    .evaluateAll((all) => all.map((element) => element.getBoundingClientRect().toJSON() as DOMRect));
  expect(second.top).toBe(first.top);
  expect(objective.bottom).toBeLessThanOrEqual(banner.top);

  // At this size the views are square, and the line between them makes one a pixel shorter.
  await page.setViewportSize({ width: 360, height: 784 });
  const liesAcross = (floor: HTMLCanvasElement): boolean =>
    floor.height >= 360 && floor.getContext('2d')?.getImageData(30, 180, 1, 1).data[3] === 255;
  for (const view of page.frames()) await expect.poll(() => view.locator('#floor').evaluate(liesAcross)).toBe(true);

  await say(page, 'long '.repeat(24));
  await expect(page.getByRole('log').locator('.name')).toBeInViewport({ ratio: 1 });

  await page.getByRole('button', { name: 'Kill the host' }).tap();
  await expect(status(page)).toBeInViewport();
});

test('two views on a small phone on its side keep the words off the arena', async ({ newContext, builtPage }) => {
  const phone = await newContext({ viewport: { width: 568, height: 320 }, isMobile: true, hasTouch: true });
  const page = await play(await phone.newPage(), builtPage);
  await page.getByLabel('Swarm').fill('0');
  await page.getByRole('button', { name: 'Add a second player' }).tap();
  await expect(scores(page)).toHaveCount(2);
  const findCovering = (floor: HTMLCanvasElement): string[] => {
    const origin = floor.getBoundingClientRect();
    const covering = [...document.querySelectorAll('#scores, #objective, #chat-text')].filter((element) => {
      const { x, y, width, height } = element.getBoundingClientRect();
      const under = floor.getContext('2d')?.getImageData(x - origin.x, y - origin.y, width, height);
      return under?.data.some((value, index) => index % 4 === 3 && value === 255);
    });
    return covering.map(({ id }) => id);
  };
  // A floor that has not been painted again for the narrower view proves nothing.
  await expect(page.locator('#floor')).toHaveAttribute('width', '284');
  await expect.poll(() => page.locator('#floor').evaluate(findCovering)).toEqual([]);
});
