import { once } from 'node:events';
import { freePort } from '@rallynet/tooling/system';
import { serve } from 'rallynet/server';
import { UdpRelay } from '../support/test.ts';
import { expect, grabBall, play, say, scores, status, test } from './fixtures.ts';

const viewport = { width: 1000, height: 560 };
test.use({ viewport });

test('a built page plays between machines, and tells of failure and reconnection', async ({
  newContext,
  builtPage,
}) => {
  const relay = new UdpRelay({ delayMs: 0, loss: 0, seed: 1 });
  const machine = async () => (await newContext({ viewport, routeCandidate: relay.route })).newPage();
  const port = await freePort();
  const first = await play(await machine(), builtPage);
  await first.goto(`${builtPage}?signaling=ws://`);
  await expect(first.getByText('The room or signaling server in this page’s address')).toBeVisible();
  await first.getByText('Play between machines').click();
  await first.getByLabel('Signaling server').fill(`ws://127.0.0.1:${port}`);
  await first.getByRole('button', { name: 'Use' }).click();
  await expect(first.getByText('The signaling server does not answer.')).toBeVisible();
  await expect(first.getByText('No state is flowing.')).toBeVisible();
  await say(first, 'anyone?');
  await expect(first.getByRole('textbox', { name: 'Chat' })).toHaveValue('anyone?');

  const server = await serve({ port, settleMs: 0, limits: { relayBytesPerSecond: 0 } });
  try {
    await first.getByRole('button', { name: 'Try again' }).click();
    await expect(status(first)).toHaveText('Hosting');
    const second = await play(await machine(), await first.getByLabel('Invite link').inputValue());
    await expect(scores(first)).toHaveCount(2);

    relay.loss = 1;
    await expect(status(second)).toHaveText('Reconnecting…');
    relay.loss = 0;
    for (const page of [first, second]) await expect(scores(page).filter({ hasNotText: 'away' })).toHaveCount(2);
    await expect
      .poll(async () => [await status(first).innerText(), await status(second).innerText()].sort())
      .toEqual(['Connected', 'Hosting']);
    await say(second, 'back');
    await expect(first.getByRole('log')).toHaveText('Coral back');
  } finally {
    relay.close();
    await server.close();
  }
});

test('one command serves the page and hosts it from Node', async ({ page, newContext, run }) => {
  const command = ['--import', 'tsx', 'demo/server/main.ts', '--port', String(await freePort())];
  const { match: url, child } = await run(command, /(?<=Play at )\S+(?=\n)/);
  await play(page, url);
  await expect(page.getByText('A dedicated server hosts this arena.')).toBeVisible();
  await expect(page.getByRole('button', { name: 'Kill the host' })).toBeDisabled();
  const other = await play(await (await newContext({ viewport })).newPage(), url);
  await grabBall(page);
  await expect(other.getByText('Shoot Aqua to free the ball')).toBeVisible();
  await expect(scores(other)).toHaveText([/^Aqua\s*0$/, /^Coral\s*you\s*0$/]);

  child.kill('SIGINT');
  expect(await once(child, 'exit')).toEqual([0, null]);
  // Signaling has gone too, so neither tab may be left hosting an arena that nobody can reach.
  for (const tab of [page, other]) await expect(status(tab)).toHaveText(/Reconnecting|Not connected/);
});
