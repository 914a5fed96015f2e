import type * as Channel from './channel.page.ts';
import { expect, type Tab } from './test.ts';

export type ChannelTab = Tab<typeof Channel>;
export const channelPage = new URL('./channel.page.ts', import.meta.url);

/** Exchanges descriptions, and returns a function that passes on the candidates gathered since its last call. */
export async function negotiate(a: ChannelTab, b: ChannelTab) {
  await a.call.accept(await b.call.describe(await a.call.describe()));
  return async () => {
    for (const candidate of await a.call.takeCandidates()) await b.call.addCandidate(candidate);
    for (const candidate of await b.call.takeCandidates()) await a.call.addCandidate(candidate);
  };
}

/** Connects two tabs, and waits until a message has crossed. */
export async function connect(a: ChannelTab, b: ChannelTab) {
  const trickle = await negotiate(a, b);
  await expect.poll(() => trickle().then(async () => (await a.call.isOpen()) && b.call.isOpen())).toBe(true);
  await a.call.send('hello');
  await expect.poll(() => b.call.received()).toEqual(['hello']);
}
