import { isAbsolute, join } from 'node:path';
import type { Plugin, UserConfig } from 'vite';
import { minifyPlugins } from '../minify/plugin.ts';
import { sourceAliases } from '../system/aliases.ts';
import { repoRoot } from '../system/repo.ts';
import { writeDeclarations } from './declarations.ts';
import { type Library, library } from './library.ts';

/** The file, under the root's `dist`, that a page can import with no bundler. */
export const STANDALONE_FILE = 'rallynet.min.js';

/** Builds a library's code and its types. */
export function libraryConfig(target: Library, outDir: string = join(target.folder, 'dist')): UserConfig {
  const config = codeConfig(target, outDir);
  const declarations: Plugin = {
    name: 'declarations',
    apply: 'build',
    writeBundle: () => writeDeclarations(target, outDir),
  };
  return { ...config, plugins: [config.plugins, declarations] };
}

/**
 * Builds a library with one output file for each source file. Its entries then share one copy of each class, and an
 * app's bundler can leave out whole files.
 */
export function codeConfig(target: Library, outDir: string): UserConfig {
  const isRoot = target.folder === repoRoot;
  return {
    root: target.folder,
    publicDir: false,
    resolve: { alias: sourceAliases() },
    plugins: minifyPlugins(),
    build: {
      outDir,
      emptyOutDir: true,
      target: 'es2022',
      minify: false,
      sourcemap: true,
      reportCompressedSize: false,
      lib: { entry: [...target.entries.values(), ...target.commands], formats: ['es'] },
      rolldownOptions: {
        external: (id) => !(/^[.\0]/.test(id) || isAbsolute(id) || (isRoot && id.startsWith('@rallynet/'))),
        optimization: { inlineConst: { mode: 'all', pass: 3 } },
        checks: { bundlerTimings: false },
        output: {
          preserveModules: true,
          // The engine folds a constant into the code that reads it, but not a `var`.
          topLevelVar: false,
          entryFileNames: ({ facadeModuleId }) => `${target.outputName(facadeModuleId ?? '') ?? '[name]'}.js`,
        },
      },
    },
  };
}

/** Builds the main entry and all that it needs, simple-peer included, as one minified file. */
export function standaloneConfig(): UserConfig {
  const { manifest, entries } = library();
  return {
    root: repoRoot,
    publicDir: false,
    resolve: { alias: sourceAliases() },
    build: {
      emptyOutDir: false,
      target: 'es2022',
      reportCompressedSize: false,
      license: { fileName: `${STANDALONE_FILE}.licenses.md` },
      lib: { entry: entries.get(manifest.name) as string, formats: ['es'], fileName: () => STANDALONE_FILE },
      rolldownOptions: {
        output: {
          codeSplitting: false,
          minify: true,
          postBanner: `/*! rallynet ${manifest.version}, MIT. Bundled software: ${STANDALONE_FILE}.licenses.md */`,
        },
      },
    },
  };
}
