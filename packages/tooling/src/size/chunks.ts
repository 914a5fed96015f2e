import { gzipSync } from 'node:zlib';

/** The most that the README's example may add to an app, minified and gzipped, besides simple-peer's chunk. */
export const SIZE_BUDGET_BYTES = 40_000;

/**
 * The budget is not met: this is what the example adds today, with a little room for fixes. Tests fail past it. Lower
 * it when the example shrinks.
 */
export const SIZE_CEILING_BYTES = 59_200;

/** The size of some code as a web server would send it. */
export function gzippedBytes(code: string | Uint8Array): number {
  return gzipSync(code, { level: 9 }).length;
}

/** Whether a chunk is simple-peer's, which the budget leaves out. */
export function isSimplePeerChunk(fileName: string): boolean {
  return /(^|\/)simplepeer\.min-[\w-]+\.js$/.test(fileName);
}

/** Adds up the chunks that count against the budget. */
export function countedBytes(loaded: readonly { fileName: string; bytes: number }[]): number {
  return loaded.reduce((sum, chunk) => sum + (isSimplePeerChunk(chunk.fileName) ? 0 : chunk.bytes), 0);
}
