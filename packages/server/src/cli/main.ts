#!/usr/bin/env node
import { once } from 'node:events';
import { pathToFileURL } from 'node:url';
import type { LogEntry, ServeOptions } from '../config/options.ts';
import { describeError, serverError } from '../errors.ts';
import { serve } from '../http/serve.ts';
import { createLog } from '../observability/log.ts';
import { LOG_LEVELS, parseInvocation } from './arguments.ts';
import { helpText } from './help.ts';

async function loadHook(path: string): Promise<ServeOptions['authenticate']> {
  // Node would exit with 0, and no word, if the module awaited something that can never come.
  const stall = once(process, 'beforeExit').then(() => Promise.reject(new Error('it never finished loading')));
  const module = await Promise.race([import(/* @vite-ignore */ pathToFileURL(path).href), stall]).catch(
    (error: unknown) => {
      throw serverError('invalid-argument', `Cannot load ${path}: ${describeError(error)}.`);
    },
  );
  if (typeof module.default === 'function') return module.default;
  throw serverError('invalid-argument', `${path} must export a function as its default.`);
}

async function main(): Promise<void> {
  // A log collector that goes away, or a full disk, must not take the server with it.
  process.stdout.on('error', () => {});
  const invocation = parseInvocation(process.argv.slice(2), process.env);
  if (!invocation) return void process.stdout.write(helpText());
  const { options, authModule, logLevel, unknownVariables } = invocation;
  const log = (entry: LogEntry): void => {
    if (LOG_LEVELS.indexOf(entry.level) >= LOG_LEVELS.indexOf(logLevel)) console.log(JSON.stringify(entry));
  };
  const starting = serve({ ...options, log, authenticate: authModule ? await loadHook(authModule) : undefined });
  // Exits outright, because the auth module may hold a database connection open.
  const stop = (): void => void starting.then((server) => server.close()).finally(() => process.exit());
  // A signal often comes twice: to the process group, and from a wrapper that forwards it. Closing has its own limits.
  process.on('SIGINT', stop).on('SIGTERM', stop);
  await starting;
  // A misspelt RALLYNET_ORIGIN or RALLYNET_AUTH leaves the server open.
  if (unknownVariables.length > 0) createLog(log)('warn', 'unknown-variables', { names: unknownVariables });
}

main().catch((error: NodeJS.ErrnoException) => {
  const isUsage = error.code === 'invalid-argument';
  console.error(`rallynet: ${describeError(error)}${isUsage ? ' See `rallynet serve --help`.' : ''}`);
  process.exit(isUsage ? 2 : 1);
});
