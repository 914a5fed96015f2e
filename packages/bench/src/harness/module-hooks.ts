// Importing this makes a benchmark's process load code as a user's build would have it.
import * as modules from 'node:module';
import { resolve } from './built-package.ts';
import { load } from './strip-types.ts';

// Ours must run ahead of tsx's. It registers in-thread hooks where Node has them, and those come before all others.
const { registerHooks } = modules as { registerHooks?: (hooks: { resolve: unknown; load: unknown }) => void };
if (registerHooks) registerHooks({ resolve, load });
else for (const file of ['./strip-types.ts', './built-package.ts']) modules.register(file, import.meta.url);
