import { defineConfig } from 'vitest/config';
import { libraryConfig } from './packages/tooling/src/build/config.ts';
import { library } from './packages/tooling/src/build/library.ts';

const HOUR_MS = 3_600_000;

export default defineConfig(({ mode }) => ({
  ...libraryConfig(library()),
  test:
    mode === 'fuzz'
      ? {
          include: ['{packages,demo}/**/*.fuzz.test.ts'],
          execArgv: ['--max-old-space-size=512'],
          setupFiles: ['packages/tooling/src/testing/memory-cap.ts'],
          testTimeout: HOUR_MS,
        }
      : {
          include: ['{packages,demo}/**/*.test.ts'],
          // Only a guard against hangs: no test asserts on real time.
          testTimeout: 120_000,
          hookTimeout: 120_000,
        },
}));
