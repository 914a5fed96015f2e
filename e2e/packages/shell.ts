import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { delimiter } from 'node:path';
import { promisify, stripVTControlCharacters } from 'node:util';
import { freePort } from '@rallynet/tooling/system';

const COMMAND_TIMEOUT_MS = 240_000;

/** A user's environment: without what `npm test` and Playwright added, which would lend a project this repo's tools. */
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(npm_(package|lifecycle|command|config_local_prefix)|NODE_(PATH|ENV)$|FORCE_COLOR$)/.test(name),
    ),
  ),
  PATH: process.env.PATH?.split(delimiter)
    .filter((folder) => !folder.includes('node_modules'))
    .join(delimiter),
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
  npm_config_fund: 'false',
  npm_config_update_notifier: 'false',
};

/** Runs a command to its end and gives its output. A failure throws, with all that the command printed. */
export async function run(cwd: string, program: string, ...parameters: string[]) {
  try {
    return (await promisify(execFile)(program, parameters, { cwd, env, timeout: COMMAND_TIMEOUT_MS })).stdout;
  } catch (error) {
    const { message, stdout } = error as Error & { stdout?: string };
    throw new Error(`${message}\n${stdout}`);
  }
}

/** Starts a server, and runs `use` with the loopback address that it prints. Then stops it and its children. */
export async function withServer(cwd: string, [program, ...parameters]: string[], use: (url: string) => Promise<void>) {
  const child = spawn(program, parameters, { cwd, env, detached: true, stdio: ['ignore', 'pipe', 'pipe'] });
  const closed = once(child, 'close');
  let output = '';
  try {
    await use(
      await new Promise<string>((resolve, reject) => {
        const read = (data: Buffer) => {
          output += data;
          const url = /(?:http|ws):\/\/127\.0\.0\.1:\d+(?=\D)/.exec(stripVTControlCharacters(output))?.[0];
          if (url) resolve(url);
        };
        child.stdout.on('data', read);
        child.stderr.on('data', read);
        closed.then(() => reject(new Error(`${program} ended before it printed an address:\n${output}`)), reject);
        setTimeout(() => reject(new Error(`${program} printed no address:\n${output}`)), COMMAND_TIMEOUT_MS).unref();
      }),
    );
  } finally {
    if (child.pid && child.exitCode === null) process.kill(-child.pid, 'SIGTERM');
    await closed;
  }
}

/** The command line that runs a tool which the project has installed. It never fetches one. */
export function npx(...command: string[]): [string, ...string[]] {
  return ['npx', '--no', '--', ...command];
}

/** The flags that put a server on a free loopback port. */
export async function onLoopback() {
  return ['--host', '127.0.0.1', '--port', String(await freePort())];
}

/** The command line of one of Vite's servers. */
export async function vite(...parameters: string[]) {
  return npx('vite', ...parameters, ...(await onLoopback()));
}
