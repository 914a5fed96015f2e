import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { repoRoot } from './repo.ts';

/** Runs the repo's TypeScript with a configuration that it writes into `folder`. Returns its errors, one a string. */
export function compile(folder: string, config: object): string[] {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify(config));
  const tsc = join(repoRoot, 'node_modules/typescript/bin/tsc');
  const { status, stdout, stderr } = spawnSync(process.execPath, [tsc, '-p', '.', '--pretty', 'false'], {
    cwd: folder,
    encoding: 'utf8',
  });
  if (status === 0) return [];
  return (`${stdout}${stderr}`.trim() || `tsc ended with status ${status}`).split(/\n(?=\S)/);
}
