import { readFileSync } from 'node:fs';
import type { LoadHook } from 'node:module';
import { fileURLToPath } from 'node:url';
import { transformSync } from 'rolldown/utils';

/**
 * Loads TypeScript as Vite would build it. tsx names each function with a call at run time, which makes every closure
 * several times dearer than in a user's build.
 */
export const load: LoadHook = (url, context, nextLoad) => {
  if (!url.startsWith('file:') || !new URL(url).pathname.endsWith('.ts')) return nextLoad(url, context);
  const path = fileURLToPath(url);
  const { code, errors } = transformSync(path, readFileSync(path, 'utf8'), { target: 'es2022' });
  if (errors.length > 0) throw errors[0];
  return { format: 'module', source: code, shortCircuit: true };
};
