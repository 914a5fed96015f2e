import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { forkModule } from './fork-module.ts';
import { formatRow, type SuiteMessage, type SuiteResult } from './results.ts';

/** The suites under `root`, by name: each folder that holds a `suite.ts`. */
export function findSuites(root: URL): Map<string, URL> {
  const candidates = readdirSync(root).map((name): [string, URL] => [name, new URL(`${name}/suite.ts`, root)]);
  return new Map(candidates.filter(([name, url]) => name !== 'harness' && existsSync(url)).sort());
}

/** Runs a suite in a process of its own, so that no suite inherits another's heap or compiled code. */
export async function runSuite(
  name: string,
  url: URL,
  { print, profile }: { print(line: string): void; profile?: boolean },
): Promise<SuiteResult> {
  const result: SuiteResult = { name, rows: [] };
  const child = forkModule(new URL('suite-process.ts', import.meta.url), [name, url.href, profile ? '--profile' : '']);
  child.on('message', (message: SuiteMessage) => {
    if ('row' in message) {
      result.rows.push(message.row);
      print(formatRow(message.row));
    } else {
      Object.assign(result, message);
      print(`\n${name}: ${message.description}`);
      if (message.skipped) print(`  Skipped. It needs ${message.skipped}`);
    }
  });
  const [code, signal] = await once(child, 'close');
  if (code !== 0) {
    result.failed = signal ? `ended by ${signal}` : `exit code ${code}`;
    print(`  ${name} FAILED: ${result.failed}`);
  }
  return result;
}
