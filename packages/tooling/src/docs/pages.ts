import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { listFiles } from '../system/files.ts';
import { type ParsedPage, parsePage } from './markdown.ts';

/** Every Markdown page of the repo, by its path from the top. */
export function readPages(root: string): Map<string, ParsedPage> {
  const paths = ['README.md', ...['docs', 'packages', 'demo', 'e2e'].flatMap((top) => listFiles(root, top, /\.md$/))];
  return new Map(
    paths
      .filter((path) => existsSync(join(root, path)))
      .map((path) => [path, parsePage(readFileSync(join(root, path), 'utf8'))]),
  );
}
