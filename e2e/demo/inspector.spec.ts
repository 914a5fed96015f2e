import { expect, test } from '../support/test.ts';
import type * as Page from './inspector.page.ts';

const module = new URL('./inspector.page.ts', import.meta.url);
const headers = {
  'Content-Security-Policy':
    "default-src 'none'; script-src 'self'; img-src data:; connect-src 'self'; require-trusted-types-for 'script'",
};

test('the inspector shows a peer and its world, under a strict content policy', async ({ openTab }) => {
  const tab = await openTab<typeof Page>(module, { headers });
  await tab.call.start();
  await tab.call.open(true);
  const panel = tab.page.getByRole('region', { name: 'Network inspector' });
  const card = panel.getByRole('article');
  const figure = async (name: string) =>
    Number.parseFloat(await card.getByRole('figure', { name }).locator('b').innerText());

  await expect(card.getByRole('heading')).toHaveText(/^<img src=x>.*direct$/);
  await expect(card.getByRole('heading')).toHaveCSS('font-size', '12px');
  await expect(panel).toHaveCSS('position', 'fixed');
  expect(await figure('Ping')).toBeGreaterThanOrEqual(60);
  expect(await figure('Ping')).toBeLessThan(80);
  await tab.call.advance(1000);
  await expect(panel.getByRole('row', { name: /^Crate 80 .* [1-9][\d.]* k?B$/ })).toBeVisible();
  await expect(panel.getByRole('row', { name: /^greet 1 / })).toBeVisible();

  const entities = panel.getByRole('group', { name: 'Entities', exact: true });
  await expect(entities).toContainText('Showing 50 of 81');
  await expect(entities.getByRole('row').nth(1)).toHaveText(/^Hero\d+<img src=x>$/);
  await entities.getByRole('searchbox').pressSequentially('crate you');
  await expect(entities).toContainText('Showing 50 of 80');

  await expect(panel.getByLabel('Jitter')).toHaveValue('2');
  await panel.getByLabel('Latency').fill('100');
  await expect.poll(() => tab.call.advance(400).then(() => figure('Ping')), { intervals: [250] }).toBeGreaterThan(150);
  await panel.getByLabel('Loss').fill('30');
  await tab.call.advance(3000);
  expect(await tab.call.conditions()).toMatchObject({ latencyMs: 100, jitterMs: 2, loss: 0.3, bothWays: true });
  await expect.poll(() => figure('Loss')).toBeGreaterThan(2);
  const line = await card.getByRole('figure', { name: 'Ping' }).locator('polyline').getAttribute('points');
  const heights = line?.split(' ').map((point) => 100 - Number(point.split(',')[1])) ?? [];
  expect(heights.at(-1)).toBeGreaterThan(2 * heights[0]);
  await tab.call.useRelay();
  await tab.call.advance(1000);
  await expect(card.getByRole('heading')).toContainText('WebSocket relay');

  await tab.page.mouse.move(40, 25);
  await tab.page.mouse.down();
  await tab.page.mouse.move(340, 0);
  await tab.page.mouse.up();
  expect(await panel.boundingBox()).toMatchObject({ x: 308, y: 8 });

  await panel.getByRole('button', { name: 'Hide' }).click();
  await expect(card).toBeHidden();
  await panel.getByRole('button', { name: 'Close' }).click();
  await expect(tab.page.locator('rallynet-inspector')).toHaveCount(0);
  expect(await tab.call.conditions()).toMatchObject({ latencyMs: 0, jitterMs: 2, loss: 0, bothWays: false });
  expect(await tab.call.report()).toEqual({ violations: [], keys: 0, closes: 1 });

  await tab.call.open(true);
  expect(await panel.boundingBox()).toMatchObject({ x: 308, y: 8 });
});

test('the inspector takes a bare peer, and closes from code', async ({ openTab }) => {
  const tab = await openTab<typeof Page>(module);
  await tab.call.start();
  await tab.call.open(false);
  await expect(tab.page.getByRole('article')).toBeVisible();
  await expect(tab.page.getByText('Bytes by entity type')).toBeHidden();
  await tab.page.getByLabel('Bandwidth').fill('20');
  expect(await tab.call.conditions()).toMatchObject({ bytesPerSecond: 20_000 });
  await tab.page.getByLabel('Bandwidth').press('End');
  expect(await tab.call.conditions()).toMatchObject({ bytesPerSecond: Infinity });
  await tab.page.getByLabel('Bandwidth').fill('20');
  await tab.page.getByRole('button', { name: 'Clear conditions' }).click();
  expect(await tab.call.conditions()).toBeUndefined();
  await expect(tab.page.getByText('no limit')).toBeVisible();
  await tab.call.setConditions({ loss: 0.004, duplicate: 0.07, bytesPerSecond: 400 });
  await expect(tab.page.locator('label span')).toHaveText(['0 ms', '0 ms', '0.4%', '7%', '0.4 kB/s']);
  await tab.call.setConditions({});

  await tab.call.disconnect();
  await expect(tab.page.getByText('No connections.')).toBeVisible();
  await expect(tab.page.getByRole('article')).toHaveCount(0);
  await tab.call.close();
  await tab.call.close();
  await expect(tab.page.locator('rallynet-inspector')).toHaveCount(0);
  expect((await tab.call.report()).closes).toBe(0);
});

test('two inspectors on one peer leave none of their conditions behind', async ({ openTab }) => {
  const tab = await openTab<typeof Page>(module);
  await tab.call.start();
  await tab.call.open(false);
  await tab.call.open(false);
  const panels = tab.page.getByRole('region', { name: 'Network inspector' });
  await panels.first().getByLabel('Latency').fill('100');
  await panels.last().getByLabel('Duplicates').fill('10');
  for (let count = 0; count < 2; count++) await panels.first().getByRole('button', { name: 'Close' }).press('Enter');
  expect(await tab.call.conditions()).toMatchObject({ latencyMs: 0, jitterMs: 2, duplicate: 0, bothWays: false });
});

test('keys go back to the game after a click in the inspector', async ({ openTab }) => {
  const { page, call } = await openTab<typeof Page>(module);
  await call.start();
  await call.open(true);
  const clicked = [page.getByLabel('Latency'), page.getByText('Jitter'), page.getByText('Bytes by RPC')];
  for (const [index, control] of [...clicked, page.getByRole('button', { name: 'Clear' })].entries()) {
    await control.click();
    await page.keyboard.press('w');
    expect((await call.report()).keys).toBe(index + 1);
  }

  // The filter needs its keys, and so does whoever works the overlay by keyboard.
  await page.getByRole('searchbox').click();
  await page.keyboard.type('hero');
  await expect(page.getByText('Showing 1 of 1')).toBeVisible();
  await page.getByRole('button', { name: 'Hide' }).press('Enter');
  await expect(page.getByRole('button', { name: 'Show' })).toBeFocused();
});

test('no kind of click in the inspector reaches the game', async ({ openTab }) => {
  const { page, call } = await openTab<typeof Page>(module);
  await call.start();
  await call.open(false);
  const heard = await page.evaluateHandle(() => {
    const types: string[] = [];
    for (const type of ['click', 'dblclick', 'auxclick', 'contextmenu']) addEventListener(type, () => types.push(type));
    return types;
  });
  await page.getByText('Bytes by RPC').dblclick();
  await page.getByText('Bytes by RPC').click({ button: 'right' });
  await page.mouse.click(600, 300);
  expect(await heard.jsonValue()).toEqual(['click']);
});

test('an inspector left at the foot of the window rises to show its contents', async ({ openTab }) => {
  const { page, call } = await openTab<typeof Page>(module);
  await page.setViewportSize({ width: 800, height: 600 });
  await call.start();
  await call.open(false);
  const panel = page.getByRole('region', { name: 'Network inspector' });
  await panel.getByRole('button', { name: 'Hide' }).click();
  await page.mouse.move(40, 25);
  await page.mouse.down();
  await page.mouse.move(40, 595);
  await page.mouse.up();
  expect(await panel.boundingBox()).toMatchObject({ y: 552 });
  await panel.getByRole('button', { name: 'Show' }).click();
  await expect(panel.getByRole('article')).toBeInViewport({ ratio: 1 });
  await panel.getByRole('button', { name: 'Hide' }).click();
  expect(await panel.boundingBox()).toMatchObject({ y: 552 });
});

test('the inspector cuts no name, id or figure short on a phone', async ({ openTab }) => {
  const { page, call } = await openTab<typeof Page>(module);
  await page.setViewportSize({ width: 320, height: 640 });
  await call.start();
  await call.open(true);
  await expect(page.getByText('Showing 50 of 81')).toBeVisible();
  const cut = await page
    .locator('th, td, .body')
    .evaluateAll((all) => all.filter((box) => box.scrollWidth > box.clientWidth).map((box) => box.textContent));
  expect(cut).toEqual([]);
});
