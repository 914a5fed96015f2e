import { type ChildProcess, fork } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const STDERR = 2;

/** Runs a TypeScript module in a new process, with `gc` exposed and its output on stderr. `args` start at `argv[3]`. */
export function forkModule(url: URL, args: string[] = []): ChildProcess {
  return fork(new URL('process-entry.ts', import.meta.url), [url.href, ...args], {
    execArgv: ['--expose-gc', '--import', 'tsx'],
    // From the root, tsx finds the tsconfig that maps `rallynet` to its sources.
    cwd: fileURLToPath(new URL('../../../..', import.meta.url)),
    stdio: ['ignore', STDERR, STDERR, 'ipc'],
    serialization: 'advanced',
  });
}
