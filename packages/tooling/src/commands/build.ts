// Builds the root package, or the parts named as arguments. Prints only problems, since `npm pack` runs it.
import { join } from 'node:path';
import { build } from 'vite';
import { libraryConfig, standaloneConfig } from '../build/config.ts';
import { library } from '../build/library.ts';
import { repoRoot } from '../system/repo.ts';

// pnpm runs `prepare` after a change of dependencies, which must not wait on a build or fail with it.
if (['add', 'remove', 'update'].includes(process.env.npm_command ?? '')) process.exit();

const parts = process.argv.slice(2);
if (parts.length === 0) {
  await build({ configFile: join(repoRoot, 'vite.config.ts'), logLevel: 'warn' });
  await build({ ...standaloneConfig(), configFile: false, logLevel: 'warn' });
}
for (const part of parts) await build({ ...libraryConfig(library(part)), configFile: false, logLevel: 'warn' });
