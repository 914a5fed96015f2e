import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { findService } from '../system/services.ts';
import { fixtureRepo } from '../testing/fixture-repo.ts';
import { ensureChromium } from './find-chromium.ts';

/** A pretend machine: `programs` are on its PATH, and only the installer named by `works` succeeds. */
function machine({ programs = [] as string[], works = '', isRoot = true, env = {} }) {
  const root = fixtureRepo({});
  const bin = join(root, 'bin');
  mkdirSync(bin);
  const create = (path: string) => writeFileSync(path, '', { mode: 0o755 });
  for (const name of programs) create(join(bin, name));
  const playwrightChromium = join(root, 'downloaded');
  const installs: string[] = [];
  const run = (program: string, ...parameters: string[]) => {
    const installer = program === 'apt-get' ? 'apt' : 'playwright';
    if (!parameters.includes('install')) return true;
    installs.push(installer);
    if (installer === works) create(works === 'apt' ? join(bin, 'chromium') : playwrightChromium);
    return installer === works;
  };
  return { env: { PATH: bin, ...env }, isRoot, playwrightChromium, run, installs };
}

test.each([
  [{ programs: ['chromium', 'mine'], env: { RALLYNET_CHROMIUM: 'mine' } }, /mine$/, []],
  [{ programs: ['google-chrome'] }, /google-chrome$/, []],
  [{ programs: ['apt-get'], works: 'playwright' }, /downloaded$/, ['playwright']],
  [{ programs: ['apt-get'], works: 'apt' }, /bin.chromium$/, ['playwright', 'apt']],
])('Chromium is found or installed on %j', (setUp, path, installs) => {
  const pretend = machine(setUp);
  expect(ensureChromium(pretend)).toMatch(path);
  expect(pretend.installs).toEqual(installs);
});

test('a user who may not install is told what to install', () => {
  const pretend = machine({ programs: ['apt-get'], works: 'apt', isRoot: false });
  expect(() => ensureChromium(pretend)).toThrow('sudo apt-get install chromium');
  expect(pretend.installs).toEqual(['playwright']);
});

test('a wrong setting is an error, and not a reason to use another browser', () => {
  const pretend = machine({ programs: ['chromium'], env: { RALLYNET_CHROMIUM: 'missing' } });
  expect(() => ensureChromium(pretend)).toThrow('RALLYNET_CHROMIUM is "missing"');
});

test('a missing service skips, unless all are required', () => {
  const { env } = machine({ programs: ['turnserver'] });
  expect(findService('coturn', env)).toMatch(/turnserver$/);
  expect(findService('redis', env)).toBeUndefined();
  expect(() => findService('redis', { ...env, RALLYNET_REQUIRE_ALL: '1' })).toThrow('apt-get install redis-server');
});
