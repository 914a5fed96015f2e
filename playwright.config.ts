import { defineConfig } from '@playwright/test';

// Workers inherit this, so one run shares a folder and concurrent runs do not.
process.env.RALLYNET_RUN ??= `run-${process.pid}`;

export default defineConfig({
  testDir: 'e2e',
  outputDir: `test-results/${process.env.RALLYNET_RUN}`,
  tsconfig: 'e2e/tsconfig.json',
  // One test already keeps several browser processes busy.
  workers: 1,
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
  // Only guards against hangs: tests wait for conditions.
  timeout: 120_000,
  expect: { timeout: 30_000 },
  projects: [
    { name: 'chromium', testMatch: '**/*.spec.ts', testIgnore: ['**/*.firefox.spec.ts', '**/e2e/packages/**'] },
    // `npm test` runs this project in a network namespace.
    { name: 'firefox', testMatch: '**/*.firefox.spec.ts' },
    // These install from the npm registry, which can be slow.
    { name: 'packages', testMatch: '**/e2e/packages/*.spec.ts', timeout: 300_000 },
  ],
  use: { screenshot: 'only-on-failure' },
});
