// The entry of a process that `forkModule` starts. Its first argument is the URL of the module to run.
import { register } from 'node:module';

register('./strip-types.ts', import.meta.url);
register('./built-package.ts', import.meta.url);
await import(process.argv[2]);
