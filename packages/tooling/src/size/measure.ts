import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { decode } from '@jridgewell/sourcemap-codec';
import { build, type Rolldown } from 'vite';
import { sourceAliases } from '../system/aliases.ts';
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

/** Builds `code` as a Vite app would, against rallynet's source, and measures each chunk. */
export async function measureApp(code: string): Promise<MeasuredChunk[]> {
  const root = mkdtempSync(join(tmpdir(), 'rallynet-size-'));
  writeFileSync(join(root, 'app.ts'), code);
  const { output } = (await build({
    root,
    configFile: false,
    logLevel: 'error',
    resolve: { alias: sourceAliases() },
    build: { write: false, sourcemap: 'hidden', rolldownOptions: { input: join(root, 'app.ts') } },
  }).finally(() => rmSync(root, { recursive: true }))) as Rolldown.RolldownOutput;

  const chunks = output.filter((file) => file.type === 'chunk');
  const eager = new Set(chunks.filter((chunk) => chunk.isEntry).map((chunk) => chunk.fileName));
  for (const name of eager) {
    for (const imported of chunks.find((chunk) => chunk.fileName === name)?.imports ?? []) eager.add(imported);
  }
  return chunks.map((chunk) => ({
    fileName: chunk.fileName,
    isLazy: !eager.has(chunk.fileName),
    bytes: gzippedBytes(chunk.code),
    codeBySource: splitBySource(chunk),
  }));
}

/** The package that a source file belongs to. */
export function packageOf(source: string): string {
  return /.*(?:node_modules|packages)\/((?:@[^/]+\/)?[^/]+)/.exec(source)?.[1] ?? 'app';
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
