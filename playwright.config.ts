import { defineConfig } from '@playwright/test';

// Workers inherit this, so one run shares a folder and concurrent runs do not.
process.env.RALLYNET_RUN ??= `run-${process.pid}`;

export default defineConfig({
  testDir: 'e2e',
  testMatch: '**/*.spec.ts',
  outputDir: `test-results/${process.env.RALLYNET_RUN}`,
  tsconfig: 'e2e/tsconfig.json',
  // One test already keeps several browser processes busy.
  workers: 1,
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
  // Only guards against hangs: tests wait for conditions.
  timeout: 120_000,
  expect: { timeout: 30_000 },
  use: { screenshot: 'only-on-failure' },
});
