import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { repoRoot } from './repo.ts';

/** The native compiler that the repo uses, and the last one in JavaScript, which many apps do. */
export const COMPILERS: Record<'native' | 'classic', string> = {
  native: join(repoRoot, 'node_modules/typescript/bin/tsc'),
  classic: join(repoRoot, 'packages/tooling/node_modules/typescript-classic/bin/tsc'),
};

/** Runs TypeScript with a configuration that it writes into `folder`. Returns its errors, one a string. */
export function compile(folder: string, config: object, tsc: string = COMPILERS.native): string[] {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify(config));
  const { status, stdout, stderr } = spawnSync(process.execPath, [tsc, '-p', '.', '--pretty', 'false'], {
    cwd: folder,
    encoding: 'utf8',
  });
  if (status === 0) return [];
  return (`${stdout}${stderr}`.trim() || `tsc ended with status ${status}`).split(/\n(?=\S)/);
}
