import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { decode } from '@jridgewell/sourcemap-codec';
import { build, type Rolldown } from 'vite';
import { buildScratchPackage } from '../build/scratch-package.ts';
import { gzippedBytes } from './chunks.ts';

/** One output file of an app's build. */
export interface MeasuredChunk {
  fileName: string;
  /** Whether only a dynamic import reaches it. */
  isLazy: boolean;
  bytes: number;
  /** The minified code that each source file put there. */
  codeBySource: Map<string, string>;
}

function splitBySource({ code, map }: Rolldown.OutputChunk): Map<string, string> {
  const codeBySource = new Map<string, string>();
  const lines = code.split('\n');
  decode(map?.mappings ?? '').forEach((segments, line) => {
    segments.forEach(([column, sourceIndex], index) => {
      const source = map?.sources[sourceIndex ?? -1] ?? 'bundler';
      codeBySource.set(source, (codeBySource.get(source) ?? '') + lines[line].slice(column, segments[index + 1]?.[0]));
    });
  });
  return codeBySource;
}

/** Builds `code` as a Vite app in `root`. The eager chunks are those that load at the start. */
export async function buildApp(
  root: string,
  code: string,
  hasMaps: boolean,
): Promise<Record<'chunks' | 'eager', Rolldown.OutputChunk[]>> {
  writeFileSync(join(root, 'app.ts'), code);
  writeFileSync(join(root, 'index.html'), '<script type="module" src="/app.ts"></script>');
  const { output } = (await build({
    root,
    configFile: false,
    logLevel: 'error',
    build: { write: false, sourcemap: hasMaps && 'hidden', reportCompressedSize: false },
  })) as Rolldown.RolldownOutput;

  const chunks = output.filter((file) => file.type === 'chunk');
  const eager = new Set(chunks.filter((chunk) => chunk.isEntry));
  for (const { imports } of eager) for (const chunk of chunks) if (imports.includes(chunk.fileName)) eager.add(chunk);
  return { chunks, eager: [...eager] };
}

/** Builds `code` as a Vite app would, against the package as it is published, and measures each chunk. */
export async function measureApp(code: string): Promise<MeasuredChunk[]> {
  const { project, remove } = await buildScratchPackage();
  const { chunks, eager } = await buildApp(project, code, true).finally(remove);
  return chunks.map((chunk) => ({
    fileName: chunk.fileName,
    isLazy: !eager.includes(chunk),
    bytes: gzippedBytes(chunk.code),
    codeBySource: splitBySource(chunk),
  }));
}

/** The package that a source file belongs to. */
export function packageOf(source: string): string {
  return /.*(?:node_modules|rallynet\/dist)\/((?:@[^/]+\/)?[^/]+)/.exec(source)?.[1] ?? 'app';
}

/**
 * Divides the chunks' gzipped size among groups of source files, largest first. Each group is compressed alone, and
 * the results are scaled to add up to the real total.
 */
export function shares(chunks: readonly MeasuredChunk[], groupOf: (source: string) => string): [string, number][] {
  const codeByGroup = new Map<string, string>();
  for (const [source, code] of chunks.flatMap((chunk) => [...chunk.codeBySource])) {
    codeByGroup.set(groupOf(source), (codeByGroup.get(groupOf(source)) ?? '') + code);
  }
  const alone = [...codeByGroup].map(([group, code]): [string, number] => [group, gzippedBytes(code)]);
  const scale = chunks.reduce((sum, chunk) => sum + chunk.bytes, 0) / alone.reduce((sum, [, bytes]) => sum + bytes, 0);
  return alone
    .map(([group, bytes]): [string, number] => [group, Math.round(bytes * scale)])
    .sort((a, b) => b[1] - a[1]);
}
