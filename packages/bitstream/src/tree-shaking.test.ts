import { fileURLToPath } from 'node:url';
import { build, type Rolldown } from 'vite';
import { expect, test } from 'vitest';

const index = fileURLToPath(new URL('index.ts', import.meta.url));

/** The minified code of an app that uses only `names`. */
async function bundle(names: string) {
  const app = `import { ${names} } from ${JSON.stringify(index)}; console.log(${names});`;
  const result = await build({
    configFile: false,
    logLevel: 'silent',
    plugins: [
      { name: 'app', resolveId: (id) => (id === 'app' ? id : null), load: (id) => (id === 'app' ? app : null) },
    ],
    build: { write: false, rolldownOptions: { input: 'app' } },
  });
  return (result as Rolldown.RolldownOutput).output[0].code;
}

test('an app carries only the types that it imports', async () => {
  const traces = ['normQuat', 'orthMatrix', 'playerId', 'float16', 'varInt', 'TextDecoder', 'BigInt', '~f64', 'union'];
  const lean = await bundle('BitStream, u8, f32, varUint');
  const full = await bundle('normQuat, orthMatrix, playerId, normVector, varInt, utf8, u64, f64, union');
  expect(traces.filter((trace) => lean.includes(trace))).toEqual([]);
  expect(traces.filter((trace) => full.includes(trace))).toEqual(traces);
});
