import { sourcePaths } from '../system/aliases.ts';
import type { PublishedTypes } from './published-types.ts';
import { entryTypes } from './surface.ts';

/** `rallynet` and `@rallynet/*` names, each with its published declaration file. */
function publishedPaths({ library, folder }: PublishedTypes): Record<string, [string]> {
  const types = entryTypes(library, folder);
  const typesBySource = new Map([...library.entries].map(([name, source]) => [source, types.get(name) as string]));
  const paths: Record<string, [string]> = {};
  for (const [name, source] of sourcePaths(library.folder)) {
    const file = typesBySource.get(source);
    if (file) paths[name] = [file];
  }
  return paths;
}

/** A tsconfig that checks `files` as an app would, against the published types. */
export function appConfig(types: PublishedTypes, files: string[]): object {
  return {
    files,
    compilerOptions: {
      strict: true,
      target: 'ES2022',
      lib: ['ES2023', 'DOM', 'DOM.Iterable'],
      module: 'ESNext',
      moduleResolution: 'bundler',
      moduleDetection: 'force',
      jsx: 'react-jsx',
      types: ['node', 'vite/client'],
      allowImportingTsExtensions: true,
      verbatimModuleSyntax: true,
      skipLibCheck: true,
      noEmit: true,
      paths: publishedPaths(types),
    },
  };
}
