import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sourcePaths } from '../system/aliases.ts';
import { repoRoot } from '../system/repo.ts';
import { library, PUBLISHED } from './library.ts';

const root = library();
const parts = PUBLISHED.map((name) => library(name));

test('the published entries are the ones that the source is written against', () => {
  const published = new Map([root, ...parts].flatMap(({ entries }) => [...entries]));
  expect(published).toEqual(new Map([...sourcePaths()].filter(([name]) => !name.startsWith('@rallynet/tooling'))));
});

test.each(parts)('$manifest.name agrees with the root on versions', ({ manifest }) => {
  expect(manifest.version).toBe(root.manifest.version);
  expect(Object.keys(manifest.publishConfig?.exports ?? {})).toEqual(Object.keys(manifest.exports ?? {}));
  for (const kind of ['dependencies', 'optionalDependencies', 'peerDependencies'] as const) {
    const outside = Object.entries(manifest[kind] ?? {}).filter(([name]) => !name.startsWith('@rallynet/'));
    expect(root.manifest[kind] ?? {}).toMatchObject(Object.fromEntries(outside));
  }
});

test('the set-up script installs with the pinned pnpm', () => {
  const { packageManager, scripts } = JSON.parse(readFileSync(join(repoRoot, 'package.json'), 'utf8'));
  expect(scripts.setup).toContain(` ${packageManager} `);
});
