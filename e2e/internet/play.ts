import { expect, type Tab } from '../support/test.ts';
import type * as GamePage from './game.page.ts';

export type Game = typeof GamePage;
export const gamePage = new URL('./game.page.ts', import.meta.url);

let lastX = 0;

/** Moves every player, and waits until each sees exactly these players there and has had a call answered. */
export async function expectPlay(players: Record<string, Pick<Tab<Game>, 'call'>>) {
  const world = Object.fromEntries(Object.keys(players).map((name) => [name, ++lastX]));
  for (const [name, tab] of Object.entries(players)) await tab.call.move(world[name]);
  for (const tab of Object.values(players)) {
    await expect.poll(() => tab.call.world()).toEqual(world);
    expect(await tab.call.askHost(21)).toBe(42);
  }
}
