import { defineConfig, type ViteUserConfig } from 'vitest/config';
import { libraryConfig } from './packages/tooling/src/build/config.ts';
import { library } from './packages/tooling/src/build/library.ts';
import { builtEntriesPlugin } from './packages/tooling/src/build/scratch-package.ts';

const HOUR_MS = 3_600_000;
// Only a guard against hangs: no test asserts on real time.
const timeouts = { testTimeout: 120_000, hookTimeout: 120_000 };
// Vitest would leave a core idle, which is half of a small machine.
const running = { ...timeouts, maxWorkers: '100%' };

const modes: Record<string, ViteUserConfig> = {
  fuzz: {
    test: {
      include: ['{packages,demo}/**/*.fuzz.test.ts'],
      execArgv: ['--max-old-space-size=512'],
      setupFiles: ['packages/tooling/src/testing/memory-cap.ts'],
      testTimeout: HOUR_MS,
    },
  },
  // The build rewrites code, so tests of each layer that keep to the public API also run on what is published.
  built: {
    plugins: [builtEntriesPlugin()],
    test: {
      include: [
        'packages/room/src/**/{room,order,standby,ownership,prediction,lag-compensation,save,fixed-ids,replay}.test.ts',
        'packages/replica/src/**/{fields,links,hooks,channels,interest,entity-rpcs,travel,id-reuse,lane-codec}.test.ts',
        'packages/peer/src/**/{simulator,rpc,router,huffman,noise-security,protocol}.test.ts',
        'packages/server/src/cluster/play.test.ts',
      ],
      ...running,
    },
  },
};

export default defineConfig(({ mode }) => ({
  ...libraryConfig(library()),
  test: { include: ['{packages,demo}/**/*.test.ts'], ...running },
  ...modes[mode],
}));
