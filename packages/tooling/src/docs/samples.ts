import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { PublishedTypes } from '../api/published-types.ts';
import { REPORT_PATH } from '../api/report.ts';
import { entryTypes } from '../api/surface.ts';
import { sourcePaths } from '../system/aliases.ts';
import { compile } from '../system/compiler.ts';
import { readPages } from './pages.ts';

/** The one name that samples may use without declaring it. It stands for the reader's own drawing code. */
const DRAW_DECLARATION = 'declare function draw(...things: unknown[]): void;\n';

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

/**
 * Type-checks each TypeScript block in the repo's pages as a module of its own, against the published types.
 * A block that starts with a comment such as `// game.ts` can be imported under that name by the rest of its page.
 */
export function findBrokenSamples(types: PublishedTypes): string[] {
  const folder = join(types.scratch, 'samples');
  const origins = new Map<string, { path: string; line: number }>();
  for (const [path, { samples }] of readPages(types.library.folder)) {
    if (path === REPORT_PATH) continue;
    mkdirSync(join(folder, path), { recursive: true });
    for (const { code, extension, line } of samples) {
      const name = /^\/\/ ([\w.-]+\.tsx?)\b/.exec(code)?.[1];
      const file = name && !origins.has(`${path}/${name}`) ? `${path}/${name}` : `${path}/line-${line}.${extension}`;
      origins.set(file, { path, line });
      writeFileSync(join(folder, file), code);
    }
  }
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'draw.d.ts'), DRAW_DECLARATION);

  const errors = compile(folder, {
    files: ['draw.d.ts', ...origins.keys()],
    compilerOptions: {
      strict: true,
      target: 'ES2022',
      lib: ['ES2023', 'DOM', 'DOM.Iterable'],
      module: 'ESNext',
      moduleResolution: 'bundler',
      moduleDetection: 'force',
      jsx: 'react-jsx',
      types: ['node'],
      allowImportingTsExtensions: true,
      verbatimModuleSyntax: true,
      skipLibCheck: true,
      noEmit: true,
      paths: publishedPaths(types),
    },
  });
  return errors.map((error) =>
    error.replace(/^(.+?)\((\d+),\d+\)/, (place, file: string, line: string) => {
      const origin = origins.get(file);
      return origin ? `${origin.path}:${origin.line + Number(line) - 1}` : place;
    }),
  );
}
