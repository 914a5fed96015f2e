import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** Whether `path` is a file that this user may run. */
export function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The full path of the first of `names` that is on PATH. */
export function findOnPath(names: readonly string[], env: NodeJS.ProcessEnv = process.env): string | undefined {
  const folders = (env.PATH ?? '').split(delimiter).filter(Boolean);
  const suffix = process.platform === 'win32' ? '.exe' : '';
  return names.flatMap((name) => folders.map((folder) => join(folder, name + suffix))).find(isProgram);
}

/** The program that the variable `setting` names, or else the first of `names` on PATH. A wrong setting throws. */
export function findProgram(
  setting: string,
  names: readonly string[],
  env: NodeJS.ProcessEnv = process.env,
): string | undefined {
  const chosen = env[setting];
  if (!chosen) return findOnPath(names, env);
  const path = isProgram(chosen) ? chosen : findOnPath([chosen], env);
  if (!path) throw new Error(`${setting} is "${chosen}", which is not a program. Correct it or unset it.`);
  return path;
}
