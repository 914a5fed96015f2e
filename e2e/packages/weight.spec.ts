import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { countedBytes, gzippedBytes, isSimplePeerChunk, SIZE_BUDGET_BYTES } from '@rallynet/tooling/packages';
import { expectTabsToSync, writeExampleApp } from './example-app.ts';
import { npx, run, vite, withServer } from './shell.ts';
import { expect, test } from './test.ts';

test("what two tabs of the README's example load fits the budget", async ({ release, context }) => {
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
  expect(countedBytes(loaded), 'gzipped bytes loaded, besides simple-peer').toBeLessThanOrEqual(SIZE_BUDGET_BYTES);
});
