import { copyFileSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { build, type Plugin } from 'vite';
import { renameProperties } from '../minify/properties.ts';
import { hiddenNames, readShortNames } from '../minify/short-names.ts';
import { repoRoot } from '../system/repo.ts';
import { codeConfig } from './config.ts';
import { library } from './library.ts';

/** The root package's code as it is published, installed in a project that can reach its dependencies. */
export interface ScratchPackage {
  project: string;
  /** Where the package is, under the project's `node_modules`. */
  folder: string;
  remove(): void;
}

/** Builds the working tree into a new scratch project, without the plugin named `skippedPlugin`. */
export async function buildScratchPackage(skippedPlugin?: string): Promise<ScratchPackage> {
  const parent = join(repoRoot, 'packages/tooling/dist');
  mkdirSync(parent, { recursive: true });
  const project = mkdtempSync(join(parent, 'app-'));
  const folder = join(project, 'node_modules/rallynet');
  const config = codeConfig(library(), join(folder, 'dist'));
  const plugins = config.plugins?.flat().filter((plugin) => (plugin as Plugin).name !== skippedPlugin);
  await build({ ...config, plugins, configFile: false, logLevel: 'warn' });
  copyFileSync(join(repoRoot, 'package.json'), join(folder, 'package.json'));
  return { project, folder, remove: () => rmSync(project, { recursive: true, force: true }) };
}

/** Makes tests that import one of the package's entries, by name or by path, get the built one. */
export function builtEntriesPlugin(): Plugin {
  const { entries, outputName } = library();
  const sources = new Set(entries.values());
  const hidden = hiddenNames(readShortNames(repoRoot));
  let built: Promise<ScratchPackage> | undefined;
  return {
    name: 'built-entries',
    enforce: 'pre',
    async resolveId(specifier, importer): Promise<string | undefined> {
      const source = (await this.resolve(specifier, importer))?.id;
      if (!source || !sources.has(source)) return source;
      built ??= buildScratchPackage();
      return join((await built).folder, 'dist', `${outputName(source)}.js`);
    },
    // Tests may reach members that are hidden from users. Every other name must work as it is written.
    transform: {
      order: 'post',
      filter: { id: /\.ts$/ },
      handler: (source) => ({ code: renameProperties(source, hidden).toString(), map: null }),
    },
    closeBundle: async () => (await built)?.remove(),
  };
}
