import { existsSync, readdirSync } from 'node:fs';
import { join, posix } from 'node:path';

const GENERATED = new Set(['node_modules', 'dist', 'test-results']);

/** The files under `folder` whose names match, as sorted paths from `root` with forward slashes. */
export function listFiles(root: string, folder: string, pattern: RegExp): string[] {
  if (!existsSync(join(root, folder))) return [];
  return readdirSync(join(root, folder), { withFileTypes: true })
    .flatMap((entry) => {
      const path = posix.join(folder, entry.name);
      if (entry.isDirectory()) return GENERATED.has(entry.name) ? [] : listFiles(root, path, pattern);
      return pattern.test(entry.name) ? [path] : [];
    })
    .sort();
}

/** Whether a file is a test or a test's fixture. */
export function isTestFile(path: string): boolean {
  return /\.(test|spec)\.ts$|\/testing\//.test(path);
}
