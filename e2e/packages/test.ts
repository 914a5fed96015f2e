import { test as base } from '../support/test.ts';
import { Release } from './release.ts';

export { expect } from '../support/test.ts';

/** The browser fixtures, and one release that all the packaging specs share. */
export const test = base.extend<object, { release: Release }>({
  release: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const release = new Release();
      await use(release);
      release.remove();
    },
    { scope: 'worker' },
  ],
});
