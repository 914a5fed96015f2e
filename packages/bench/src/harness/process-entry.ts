// The entry of a process that `forkModule` starts. Its first argument is the URL of the module to run.
import './module-hooks.ts';

await import(process.argv[2]);
