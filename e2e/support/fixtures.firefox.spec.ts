import type * as Channel from './channel.page.ts';
import { channelPage, connect } from './channel-pair.ts';
import { test } from './test.ts';

test('Chromium and Firefox connect inside the namespace', async ({ firefox, openTab, newContext }) => {
  const context = await newContext({ browser: firefox });
  await connect(await openTab<typeof Channel>(channelPage), await openTab<typeof Channel>(channelPage, { context }));
});
