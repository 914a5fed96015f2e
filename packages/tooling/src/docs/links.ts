import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import { readPages } from './pages.ts';

/** Describes each relative link whose file or heading does not exist. */
export function findBrokenLinks(root: string): string[] {
  const pages = readPages(root);
  return [...pages].flatMap(([path, { links }]) =>
    links.flatMap((link) => {
      if (/^([a-z][a-z+]*:|\/\/)/.test(link)) return [];
      const [file, anchor] = link.split('#').map(decodeURIComponent);
      const target = file ? posix.join(file.startsWith('/') ? '.' : posix.dirname(path), file) : path;
      if (target.startsWith('..') || !existsSync(join(root, target))) return [`${path}: no file for the link ${link}`];
      if (anchor && pages.get(target)?.anchors.has(anchor) === false)
        return [`${path}: no heading for the link ${link}`];
      return [];
    }),
  );
}
