import { fileURLToPath } from 'node:url';
import { build } from 'vite';
import { expect, it } from 'vitest';

const INDEX = fileURLToPath(new URL('../../index.ts', import.meta.url));

/** The modules of the security layer that end up in an app which uses one export. */
async function securityModulesOf(name: string) {
  const app = `import { ${name} } from ${JSON.stringify(INDEX)}; console.log(${name});`;
  const { output } = await build({
    configFile: false,
    logLevel: 'error',
    plugins: [
      { name: 'app', resolveId: (id) => (id === 'app' ? id : null), load: (id) => (id === 'app' ? app : null) },
    ],
    build: { write: false, rolldownOptions: { input: 'app' } },
  });
  return output
    .flatMap((chunk) => Object.entries(chunk.modules))
    .filter(
      ([id, { renderedLength }]) =>
        renderedLength > 0 && /@noble\/(curves|ciphers)|blake2|hkdf|security\/noise/.test(id),
    );
}

it('adds nothing to an app that does not import it', async () => {
  expect((await securityModulesOf('Peer')).map(([id]) => id)).toEqual([]);
  expect((await securityModulesOf('noiseSecurity')).length).toBeGreaterThan(10);
});
