// All of `npm test` after the install. Every step runs even if an earlier one fails.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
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

type Steps = Record<string, string[]>;

const nodeSteps: Steps = {
  'lint and format': tool('@biomejs/biome/bin/biome', 'ci', '--error-on-warnings', '--colors=off'),
  types: tool('typescript/bin/tsc', '-p', '.'),
  'imports, API and docs': tool('tsx/dist/cli.mjs', 'packages/tooling/src/commands/check.ts'),
  Vitest: tool('vitest/vitest.mjs', 'run'),
  'Vitest on the built package': tool('vitest/vitest.mjs', 'run', '--mode', 'built'),
};
/** Mostly installs, which leave a core idle, so they run beside the steps in Node. */
const packageSteps: Steps = { 'Playwright on the packages': playwright('packages') };
/** These watch real time pass, so they have the machine to themselves. */
const browserSteps: Steps = {
  'Playwright in Chromium': playwright('chromium'),
  // Outside a namespace these specs skip and say why, or fail if everything is required.
  'Playwright with Firefox': canIsolate() ? isolated(playwright('firefox')) : playwright('firefox'),
};

/** Runs steps in turn, and returns a line about each. With `isHeld`, a step's output waits until it has ended. */
async function run(steps: Steps, isHeld = false): Promise<string[]> {
  const lines: string[] = [];
  for (const [name, [program, ...parameters]] of Object.entries(steps)) {
    const output = [Buffer.from(`\n=== ${name} ===\n`)];
    if (!isHeld) process.stdout.write(output[0]);
    const startMs = performance.now();
    const child = spawn(program, parameters, { cwd: repoRoot, stdio: isHeld ? 'pipe' : 'inherit' });
    for (const stream of [child.stdout, child.stderr]) stream?.on('data', (chunk) => output.push(chunk));
    const [status, signal] = await once(child, 'close');
    if (isHeld) process.stdout.write(Buffer.concat(output));
    if (signal === 'SIGINT') process.exit(130);
    if (status !== 0) process.exitCode = 1;
    lines.push(
      `${status === 0 ? 'ok    ' : 'FAILED'}  ${name} (${Math.round((performance.now() - startMs) / 1000)} s)`,
    );
  }
  return lines;
}

let missing: string[];
try {
  console.log(`Chromium: ${ensureChromium()}`);
  missing = services.filter((service) => !findService(service)).map(missingServiceMessage);
} catch (error) {
  console.error((error as Error).message);
  process.exit(1);
}

const summary = (await Promise.all([run(nodeSteps), run(packageSteps, true)])).flat();
summary.push(...(await run(browserSteps)));
console.log(['', ...summary, ...missing.map((message) => `Some tests were skipped: ${message}`)].join('\n'));
