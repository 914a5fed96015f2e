import { readFileSync } from 'node:fs';
import type { ResolveHook } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

/** The setting that names the folder of a built `rallynet`. Processes pass it on to those that they start. */
export const PACKAGE_SETTING = 'BENCH_PACKAGE';

/**
 * Imports `rallynet` as it is published, which is how the peers are measured. The build inlines constants that the
 * sources must load from other modules, which is worth a tenth or so in the hot loops.
 */
export const resolve: ResolveHook = (specifier, context, nextResolve) => {
  const folder = process.env[PACKAGE_SETTING];
  if (!folder || !/^rallynet(\/|$)/.test(specifier)) return nextResolve(specifier, context);
  const { exports } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const file: string = exports[specifier.replace('rallynet', '.')].default;
  return { url: pathToFileURL(join(folder, file)).href, format: 'module', shortCircuit: true };
};
