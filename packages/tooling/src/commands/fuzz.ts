// Runs the fuzz tests at full length under a memory cap. Arguments choose among them by path.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { repoRoot } from '../system/repo.ts';

const vitest = join(repoRoot, 'node_modules/vitest/vitest.mjs');
const { status } = spawnSync(process.execPath, [vitest, 'run', '--mode', 'fuzz', ...process.argv.slice(2)], {
  cwd: repoRoot,
  stdio: 'inherit',
  env: { FUZZ_RUNS: '1000000', ...process.env },
});
process.exitCode = status ?? 1;
