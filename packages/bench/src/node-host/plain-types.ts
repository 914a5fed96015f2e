import { register } from 'node:module';

// Preloaded in the benchmark's child processes, so that they too run the code as a user's build would.
register('../harness/strip-types.ts', import.meta.url);
