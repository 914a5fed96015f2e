import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  countedBytes,
  gzippedBytes,
  isSimplePeerChunk,
  SIZE_BUDGET_BYTES,
  STANDALONE_FILE,
} from '@rallynet/tooling/packages';
import { freePort } from '@rallynet/tooling/system';
import { transformWithOxc } from 'vite';
import { exampleCode, expectTabsToSync, writeExampleApp } from './example-app.ts';
import { run, withServer } from './shell.ts';
import { expect, test } from './test.ts';

const onLoopback = async () => ['--host', '127.0.0.1', '--port', String(await freePort())];
const vite = async (...parameters: string[]) => ['npx', '--no', '--', 'vite', ...parameters, ...(await onLoopback())];

for (const source of ['tarball', 'git', 'parts'] as const) {
  test(`${source}: the README's example type-checks, builds, syncs two tabs and fits the budget`, async ({
    release,
    context,
  }) => {
    const project = await release.project(source);
    writeExampleApp(project, source === 'parts' ? '@rallynet/room' : 'rallynet');
    await run(project, 'npx', '--no', '--', 'tsc');
    await run(project, 'npx', '--no', '--', 'vite', 'build');

    const fetched = new Set<string>();
    context.on('request', (request) => fetched.add(new URL(request.url()).pathname));
    await withServer(project, await vite('preview'), (url) => expectTabsToSync(context, url));

    const chunks = readdirSync(join(project, 'dist/assets')).map((fileName) => ({
      fileName,
      bytes: gzippedBytes(readFileSync(join(project, 'dist/assets', fileName))),
      isLoaded: fetched.has(`/assets/${fileName}`),
    }));
    const loaded = chunks.filter((chunk) => chunk.isLoaded);
    for (const { fileName, bytes, isLoaded } of chunks) {
      console.log(`${String(bytes).padStart(8)} bytes gzipped  ${fileName}${isLoaded ? '' : ' (never loaded)'}`);
    }
    expect(loaded.filter((chunk) => isSimplePeerChunk(chunk.fileName))).toHaveLength(1);
    expect(countedBytes(loaded)).toBeGreaterThan(0);
    expect(countedBytes(loaded), 'gzipped bytes loaded, besides simple-peer').toBeLessThanOrEqual(SIZE_BUDGET_BYTES);
  });
}

test("tarball: the example runs in Vite's development server", async ({ release, context }) => {
  const project = await release.project('tarball');
  writeExampleApp(project);
  await withServer(project, await vite('dev'), (url) => expectTabsToSync(context, url));
});

test('one file runs the example from a script tag, with no bundler', async ({ release, context }) => {
  const project = await release.project('tarball');
  const site = join(project, 'plain');
  mkdirSync(site);
  copyFileSync(join(project, 'node_modules/rallynet/dist', STANDALONE_FILE), join(site, STANDALONE_FILE));
  const { code } = await transformWithOxc(exampleCode(`./${STANDALONE_FILE}`), 'example.ts');
  writeFileSync(
    join(site, 'index.html'),
    `<!doctype html><meta charset="utf-8"><script type="module">${code}</script>`,
  );
  // `vite preview` serves files as they are.
  await withServer(project, await vite('preview', '--outDir', 'plain'), (url) => expectTabsToSync(context, url));
});

test('npm start serves the demo from a clone, and prints its address', async ({ release, page }) => {
  await withServer(await release.clone(), ['npm', 'start', '--', ...(await onLoopback())], async (url) => {
    await page.goto(url);
    await expect(page.locator('canvas').first()).toBeVisible();
    await page.close();
  });
});
