import { copyFileSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { COMPILERS, compile } from '../system/compiler.ts';
import { appConfig } from './app-config.ts';
import { PublishedTypes } from './published-types.ts';

const GAMES = join(import.meta.dirname, '../testing/typed-games');

const types = new PublishedTypes();
afterAll(() => types.remove());

test.each(Object.entries(COMPILERS))(
  "the %s compiler infers a game's types, and refuses its mistakes",
  (name, tsc) => {
    const folder = join(types.scratch, name);
    const games = readdirSync(GAMES);
    mkdirSync(folder);
    for (const game of games) copyFileSync(join(GAMES, game), join(folder, game));
    // Its one error shows that the compiler ran, and that a mistake which passes is reported.
    writeFileSync(join(folder, 'sound.ts'), '// @ts-expect-error\nexport const one: number = 1;\n');

    expect(compile(folder, appConfig(types, [...games, 'sound.ts']), tsc)).toEqual([
      expect.stringMatching(/^sound\.ts.*Unused '@ts-expect-error'/),
    ]);
  },
  120_000,
);
