// All of `npm test` after the install. Every step runs even if an earlier one fails.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { ensureChromium } from '../browser/find-chromium.ts';
import { canIsolate, isolated } from '../system/namespace.ts';
import { repoRoot } from '../system/repo.ts';
import { findService, missingServiceMessage, services } from '../system/services.ts';

const tool = (path: string, ...parameters: string[]): string[] => [
  process.execPath,
  join(repoRoot, 'node_modules', path),
  ...parameters,
];
const playwright = (project: string): string[] => tool('@playwright/test/cli.js', 'test', `--project=${project}`);

const steps: Record<string, string[]> = {
  'lint and format': tool('@biomejs/biome/bin/biome', 'ci', '--error-on-warnings', '--colors=off'),
  types: tool('typescript/bin/tsc', '-p', '.'),
  'imports, API and docs': tool('tsx/dist/cli.mjs', 'packages/tooling/src/commands/check.ts'),
  Vitest: tool('vitest/vitest.mjs', 'run'),
  'Vitest on the built package': tool('vitest/vitest.mjs', 'run', '--mode', 'built'),
  'Playwright in Chromium': playwright('chromium'),
  // Outside a namespace these specs skip and say why, or fail if everything is required.
  'Playwright with Firefox': canIsolate() ? isolated(playwright('firefox')) : playwright('firefox'),
  'Playwright on the packages': playwright('packages'),
};

let missing: string[];
try {
  console.log(`Chromium: ${ensureChromium()}`);
  missing = services.filter((service) => !findService(service)).map(missingServiceMessage);
} catch (error) {
  console.error((error as Error).message);
  process.exit(1);
}

const summary = Object.entries(steps).map(([name, [program, ...parameters]]) => {
  console.log(`\n=== ${name} ===`);
  const startMs = performance.now();
  const { status, signal } = spawnSync(program, parameters, { cwd: repoRoot, stdio: 'inherit' });
  if (signal === 'SIGINT') process.exit(130);
  if (status !== 0) process.exitCode = 1;
  return `${status === 0 ? 'ok    ' : 'FAILED'}  ${name} (${Math.round((performance.now() - startMs) / 1000)} s)`;
});
console.log(['', ...summary, ...missing.map((message) => `Some tests were skipped: ${message}`)].join('\n'));
