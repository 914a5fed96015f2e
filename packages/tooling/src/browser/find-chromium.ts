import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { chromium } from '@playwright/test';
import { findOnPath, findProgram, isProgram } from '../system/programs.ts';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome'];

/** What {@link ensureChromium} needs of the machine. */
export interface Machine {
  env: NodeJS.ProcessEnv;
  isRoot: boolean;
  /** Where Playwright keeps its own Chromium, once downloaded. */
  playwrightChromium: string;
  /** Runs a command in view of the user, and says whether it succeeded. */
  run(program: string, ...parameters: string[]): boolean;
}

function thisMachine(): Machine {
  return {
    env: process.env,
    isRoot: process.getuid?.() === 0,
    playwrightChromium: chromium.executablePath(),
    run: (program, ...parameters) =>
      spawnSync(program, parameters, { stdio: 'inherit', env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' } })
        .status === 0,
  };
}

/** Chromium's path: `RALLYNET_CHROMIUM`, one on PATH, Playwright's own, or Debian's. Installs one if it must. */
export function ensureChromium({ env, isRoot, playwrightChromium, run }: Machine = thisMachine()): string {
  const find = (): string | undefined =>
    findProgram('RALLYNET_CHROMIUM', NAMES, env) ?? (isProgram(playwrightChromium) ? playwrightChromium : undefined);
  const installFromPlaywright = (): string | undefined => {
    const cli = createRequire(import.meta.url).resolve('@playwright/test/cli');
    const withLibraries = isRoot && findOnPath(['apt-get'], env) ? ['--with-deps'] : [];
    run(process.execPath, cli, 'install', '--no-shell', ...withLibraries, 'chromium');
    return find();
  };
  const installFromDebian = (): string | undefined => {
    if (!isRoot || !findOnPath(['apt-get'], env)) return undefined;
    if (run('apt-get', 'update')) run('apt-get', 'install', '-y', '--no-install-recommends', 'chromium');
    return find();
  };

  const path = find() ?? installFromPlaywright() ?? installFromDebian();
  if (path) return path;
  throw new Error(
    'The browser tests need Chromium, and it could not be installed. Run `sudo apt-get install chromium` or ' +
      '`npx playwright install chromium`, or set RALLYNET_CHROMIUM to the path of Chrome or Chromium.',
  );
}
