import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { repoRoot } from './repo.ts';

/** Each import name in tsconfig.base.json, with the full path of its source file. */
export function sourcePaths(root: string = repoRoot): Map<string, string> {
  const tsconfig: { compilerOptions: { paths: Record<string, [string]> } } = JSON.parse(
    readFileSync(join(root, 'tsconfig.base.json'), 'utf8'),
  );
  return new Map(Object.entries(tsconfig.compilerOptions.paths).map(([name, [path]]) => [name, join(root, path)]));
}

/** The same names, as Vite's `resolve.alias`. */
export function sourceAliases(): { find: RegExp; replacement: string }[] {
  return [...sourcePaths()].map(([name, replacement]) => ({ find: new RegExp(`^${name}$`), replacement }));
}
