import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { NameSurvey } from './internal-names.ts';

/** It is committed, so that every build renames alike, even one from a git URL, which has few of the tools. */
export const SHORT_NAMES_PATH = 'packages/tooling/short-names.txt';

/** The commonest letters of code first, since they compress best. */
const LETTERS = 'etnrisaoclduhpfmgvybxwkzjqETNRISAOCLDUHPFMGVYBXWKZJQ';

/** Every pair of letters, in an order that uses as few different ones as it can. */
function letterPairs(): string[] {
  const rarestOf = (pair: string): number => Math.max(LETTERS.indexOf(pair[0]), LETTERS.indexOf(pair[1]));
  const pairs = [...LETTERS].flatMap((second) => [...LETTERS].map((first) => first + second));
  return pairs.sort((a, b) => rarestOf(a) - rarestOf(b));
}

/** The text of the list: each internal name and its short one, a line each. A `$` in front is kept. */
export function renderShortNames({ internal, taken }: NameSurvey): string {
  const all = [...LETTERS, ...letterPairs()];
  const free = all.filter((name) => !taken.has(name));
  const guarded = all.map((name) => `$${name}`).filter((name) => !taken.has(name));
  return internal.map((name) => `${name} ${(name.startsWith('$') ? guarded : free).shift()}\n`).join('');
}

/** Reads the list of the repo at `root`. */
export function readShortNames(root: string): Map<string, string> {
  const lines = readFileSync(join(root, SHORT_NAMES_PATH), 'utf8').trim().split('\n');
  return new Map(lines.map((line) => line.split(' ') as [string, string]));
}

/** Says which names and renamings are unsafe. An internal name that is not listed only costs bytes. */
export function findUnsafeNames(names: ReadonlyMap<string, string>, survey: NameSurvey): string[] {
  const { internal, taken, unguarded } = survey;
  return [
    ...unguarded.map((name) => `${name} is marked @internal, so a subclass could replace it. Call it $${name}.`),
    ...[...names]
      .filter(([name, short]) => !internal.includes(name) || taken.has(short))
      .map(([name, short]) => `${name} can no longer be renamed to ${short}. Run \`npm run api\`.`),
  ];
}
