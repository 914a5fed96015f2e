import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { appConfig } from '../api/app-config.ts';
import type { PublishedTypes } from '../api/published-types.ts';
import { REPORT_PATH } from '../api/report.ts';
import { compile } from '../system/compiler.ts';
import { readPages } from './pages.ts';

/** The one name that samples may use without declaring it. It stands for the reader's own drawing code. */
const DRAW_DECLARATION = 'declare function draw(...things: unknown[]): void;\n';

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

  const errors = compile(folder, appConfig(types, ['draw.d.ts', ...origins.keys()]));
  return errors.map((error) =>
    error.replace(/^(.+?)\((\d+),\d+\)/, (place, file: string, line: string) => {
      const origin = origins.get(file);
      return origin ? `${origin.path}:${origin.line + Number(line) - 1}` : place;
    }),
  );
}
