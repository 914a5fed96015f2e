import { basename, join } from 'node:path';
import { PUBLISHED } from '@rallynet/tooling/packages';
import { repoRoot } from '@rallynet/tooling/system';
import { run } from './shell.ts';
import { expect, test } from './test.ts';

const tool = (name: string, ...parameters: string[]) =>
  run(repoRoot, join(repoRoot, 'e2e/node_modules/.bin', name), ...parameters);

test('every tarball passes publint and attw, and holds only what users need', async ({ release }) => {
  const tarballs = [await release.rootTarball(), ...(await release.partTarballs())];
  expect(tarballs).toHaveLength(1 + PUBLISHED.length);
  for (const tarball of tarballs) {
    await test.step(basename(tarball), async () => {
      await Promise.all([
        tool('publint', 'run', tarball, '--strict'),
        tool('attw', tarball, '--profile', 'esm-only', '--no-definitely-typed'),
      ]);
      const files = (await run(repoRoot, 'tar', '-tzf', tarball)).trim().split('\n');
      expect(files.filter((file) => !file.startsWith('package/dist/')).sort()).toEqual([
        'package/LICENSE',
        'package/README.md',
        'package/package.json',
      ]);
      expect(files.filter((file) => /\.test\.|\/testing\/|\/node_modules\//.test(file))).toEqual([]);
    });
  }
});
