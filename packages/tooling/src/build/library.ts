import { readFileSync } from 'node:fs';
import { join, posix, relative, sep } from 'node:path';
import { repoRoot } from '../system/repo.ts';

/** Where an entry's built files are. */
type ExportMap = Record<string, string | { types: string; default: string }>;

/** The fields of package.json that the builds and checks read. */
export interface Manifest {
  name: string;
  version: string;
  private?: boolean;
  exports?: ExportMap;
  bin?: Record<string, string>;
  publishConfig?: { exports?: ExportMap };
  dependencies?: Record<string, string>;
  optionalDependencies?: Record<string, string>;
  peerDependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
}

/** A package to publish: the all-in-one root, or one of its parts. */
export interface Library {
  manifest: Manifest;
  folder: string;
  /** The source file behind each name that users import. */
  entries: Map<string, string>;
  /** The source files of its commands. */
  commands: string[];
  /** A source file's path under `dist`, with no extension; undefined if the file is another package's. */
  outputName(source: string): string | undefined;
}

/** The folders under packages/ that are published. */
export const PUBLISHED = ['bitstream', 'transport', 'peer', 'replica', 'room', 'server', 'inspector'] as const;

/** Reads the package.json in a folder. */
export function readManifest(folder: string): Manifest {
  return JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
}

/** Describes `packages/PART`, or the root package, whose `dist/PART/…` is built from `packages/PART/src/…`. */
export function library(part?: string, root: string = repoRoot): Library {
  const folder = part ? join(root, 'packages', part) : root;
  const manifest = readManifest(folder);
  const sourceOf = (built: string): string => {
    const path = posix.relative('dist', built).replace(/\.js$/, '.ts');
    return part ? join(folder, 'src', path) : join(root, 'packages', path.replace('/', '/src/'));
  };
  const entries = new Map<string, string>();
  for (const [subpath, files] of Object.entries(manifest.publishConfig?.exports ?? manifest.exports ?? {})) {
    if (typeof files === 'object') entries.set(posix.join(manifest.name, subpath), sourceOf(files.default));
  }
  return {
    manifest,
    folder,
    entries,
    commands: Object.values(manifest.bin ?? {}).map(sourceOf),
    outputName(source): string | undefined {
      const [top, owner, src, ...rest] = relative(root, source).replace(/\.ts$/, '').split(sep);
      if (top !== 'packages' || src !== 'src' || (part && owner !== part)) return undefined;
      return (part ? rest : [owner, ...rest]).join('/');
    },
  };
}
