import { copyFileSync, cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { STANDALONE_FILE } from '@rallynet/tooling/packages';
import { transformWithOxc } from 'vite';
import { exampleCode, expectTabsToSync, writeExampleApp } from './example-app.ts';
import { npx, onLoopback, run, vite, withServer } from './shell.ts';
import { expect, test } from './test.ts';

for (const source of ['tarball', 'git', 'parts'] as const) {
  test(`${source}: the README's example type-checks, builds and syncs two tabs`, async ({ release, context }) => {
    const project = await release.project(source);
    writeExampleApp(project, source === 'parts' ? '@rallynet/room' : 'rallynet');
    await run(project, ...npx('tsc'));
    await run(project, ...npx('vite', 'build'));
    await withServer(project, await vite('preview'), (url) => expectTabsToSync(context, url));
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

/** What `import()` gives for simple-peer's bundle, besides Vite's default export. */
const SIMPLE_PEER_FORMS = {
  'a global, with no bundler': "import './simple-peer.js';",
  'the class itself, as Parcel does': `
    import './simple-peer.js';
    const { SimplePeer } = globalThis;
    delete globalThis.SimplePeer;
    export const then = (resolve) => resolve(SimplePeer);`,
};

for (const [form, source] of Object.entries(SIMPLE_PEER_FORMS)) {
  test(`the example syncs when importing simple-peer gives ${form}`, async ({ release, context }) => {
    const project = await release.project('tarball');
    const site = join(project, 'mapped');
    const copies = {
      rallynet: 'rallynet/dist',
      'emitter.js': 'eventemitter3/dist/eventemitter3.esm.js',
      'simple-peer.js': 'simple-peer/simplepeer.min.js',
    };
    for (const [to, from] of Object.entries(copies))
      cpSync(join(project, 'node_modules', from), join(site, to), { recursive: true });
    writeFileSync(join(site, 'form.js'), source);
    const imports = {
      rallynet: './rallynet/room/index.js',
      eventemitter3: './emitter.js',
      'simple-peer/simplepeer.min.js': './form.js',
    };
    const { code } = await transformWithOxc(exampleCode(), 'example.ts');
    writeFileSync(
      join(site, 'index.html'),
      `<!doctype html><meta charset="utf-8"><script type="importmap">${JSON.stringify({ imports })}</script>
      <script type="module">${code}</script>`,
    );
    await withServer(project, await vite('preview', '--outDir', 'mapped'), (url) => expectTabsToSync(context, url));
  });
}

test('npm start serves the demo from a clone, and prints its address', async ({ release, page }) => {
  await withServer(await release.clone(), ['npm', 'start', '--', ...(await onLoopback())], async (url) => {
    await page.goto(url);
    await expect(page.locator('canvas').first()).toBeVisible();
    await page.close();
  });
});
