import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { PUBLISHED } from '../build/library.ts';
import { type CheckName, runChecks } from '../checks.ts';
import { repoRoot } from '../system/repo.ts';

const siblings = Object.fromEntries(PUBLISHED.map((name) => [`@rallynet/${name}`, 'workspace:*']));

/** The layout of this repo, with one entry and no code. */
const SKELETON = {
  'tsconfig.base.json': readFileSync(join(repoRoot, 'tsconfig.base.json'), 'utf8'),
  'package.json': JSON.stringify({
    name: 'rallynet',
    exports: { '.': { types: './dist/room/index.d.ts', default: './dist/room/index.js' } },
  }),
  'packages/room/src/index.ts': 'export {};',
  ...Object.fromEntries(
    PUBLISHED.map((name) => [`packages/${name}/package.json`, JSON.stringify({ dependencies: siblings })]),
  ),
};

/** Writes files into a folder. */
export function writeFiles(root: string, files: Record<string, string>) {
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
}

/** A small repo with these files, deleted when the test ends. */
export function fixtureRepo(files: Record<string, string>) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'rallynet-fixture-')));
  onTestFinished(() => rmSync(root, { recursive: true }));
  writeFiles(root, { ...SKELETON, ...files });
  return root;
}

/** What one check finds in a small repo with these files. */
export function problems(name: CheckName, files: Record<string, string>) {
  return runChecks(fixtureRepo(files), [name]).get(name);
}
