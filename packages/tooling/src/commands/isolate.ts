// Runs its arguments as a command in a new network namespace.
import { spawnSync } from 'node:child_process';
import { isolated } from '../system/namespace.ts';

const [program, ...parameters] = isolated(process.argv.slice(2));
const { status, error } = spawnSync(program, parameters, { stdio: 'inherit' });
if (error) console.error(`Could not run ${program}: ${error.message}`);
process.exitCode = status ?? 1;
