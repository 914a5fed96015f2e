// An app that installs rallynet needs only `import { rallynet } from 'rallynet/vite'` and `plugins: [rallynet()]`.
// The aliases and `runnerImport` are here because this copy runs on the library's TypeScript source.
import { defineConfig, runnerImport } from 'vite';
import { sourceAliases } from '../packages/tooling/src/system/aliases.ts';

export default defineConfig(async ({ command }) => {
  const resolve = { alias: sourceAliases() };
  const config = { base: './', resolve };
  if (command === 'build') return config;

  const { module } = await runnerImport<typeof import('rallynet/vite')>('rallynet/vite', { resolve });
  return {
    ...config,
    plugins: [module.rallynet({ hostKey: process.env.RALLYNET_HOST_KEY || undefined })],
    // Vite reloads the page when it comes upon a dependency that it has not bundled yet.
    optimizeDeps: { include: ['simple-peer/simplepeer.min.js', 'eventemitter3'] },
  };
});
