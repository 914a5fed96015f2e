// What the tests of the installed packages, and the benchmarks, need.
export { STANDALONE_FILE } from './build/config.ts';
export { library, PUBLISHED, readManifest } from './build/library.ts';
export { buildScratchPackage } from './build/scratch-package.ts';
export { readmeApp, readmeSamples } from './docs/markdown.ts';
export { countedBytes, gzippedBytes, isSimplePeerChunk, SIZE_BUDGET_BYTES, SIZE_CEILING_BYTES } from './size/chunks.ts';
