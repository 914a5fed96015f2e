import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The checkout's top folder. */
export const repoRoot: string = resolve(fileURLToPath(new URL('../../../..', import.meta.url)));
