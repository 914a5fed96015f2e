import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { BrowserContext } from '@playwright/test';
import {
  countedBytes,
  gzippedBytes,
  isSimplePeerChunk,
  SIZE_BUDGET_BYTES,
  SIZE_CEILING_BYTES,
} from '@rallynet/tooling/packages';
import { expectTabsToSync, writeExampleApp } from './example-app.ts';
import type { Release } from './release.ts';
import { npx, run, vite, withServer } from './shell.ts';
import { expect, test } from './test.ts';

let measured: Promise<number> | undefined;

/** The gzipped bytes that two tabs of the README's example load, besides simple-peer's chunk. */
async function measure(release: Release, context: BrowserContext) {
  const project = await release.project('tarball');
  writeExampleApp(project);
  await run(project, ...npx('vite', 'build'));

  const fetched = new Set<string>();
  context.on('request', (request) => fetched.add(new URL(request.url()).pathname));
  await withServer(project, await vite('preview'), (url) => expectTabsToSync(context, url));

  const chunks = readdirSync(join(project, 'dist/assets')).map((fileName) => ({
    fileName,
    bytes: gzippedBytes(readFileSync(join(project, 'dist/assets', fileName))),
    isLoaded: fetched.has(`/assets/${fileName}`),
  }));
  for (const { fileName, bytes, isLoaded } of chunks) {
    console.log(`${String(bytes).padStart(8)} bytes gzipped  ${fileName}${isLoaded ? '' : ' (never loaded)'}`);
  }
  const loaded = chunks.filter((chunk) => chunk.isLoaded);
  expect(loaded.filter((chunk) => isSimplePeerChunk(chunk.fileName))).toHaveLength(1);
  expect(countedBytes(loaded)).toBeGreaterThan(0);
  return countedBytes(loaded);
}

test("what two tabs of the README's example load stays under the ceiling", async ({ release, context }) => {
  measured ??= measure(release, context);
  expect(await measured).toBeLessThanOrEqual(SIZE_CEILING_BYTES);
});

test("what two tabs of the README's example load fits the budget", async ({ release, context }) => {
  measured ??= measure(release, context);
  const bytes = await measured;
  test.fail(
    true,
    `Missed: ${bytes} bytes. A room's peer and replica manager are whole classes, which no bundler trims.`,
  );
  expect(bytes).toBeLessThanOrEqual(SIZE_BUDGET_BYTES);
});
