import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isHiddenName, type NameSurvey, UNSHORTENED } from './internal-names.ts';

/** It is committed, so that every build renames alike, even one from a git URL, which has few of the tools. */
export const SHORT_NAMES_PATH = 'packages/tooling/short-names.txt';

/** In the order in which a bundler names variables, so the commonest come first. Those compress best. */
export const LETTERS = 'etnriaoscludfpmhg_vybxSCwTEDOkAjMNPFILRzBVHUWGKqJYXZQ';

/** Every pair of letters, in an order that uses as few different ones as it can. */
function letterPairs(): string[] {
  const rarestOf = (pair: string): number => Math.max(LETTERS.indexOf(pair[0]), LETTERS.indexOf(pair[1]));
  const pairs = [...LETTERS].flatMap((second) => [...LETTERS].map((first) => first + second));
  return pairs.sort((a, b) => rarestOf(a) - rarestOf(b));
}

const PLAIN = [...LETTERS, ...letterPairs()];
const GUARDED = PLAIN.map((letters) => `$${letters}`);

/** The short names that a member may have, best first. A `$` at the start stays. */
export function choicesFor(name: string, taken: ReadonlySet<string>): string[] {
  return (name.startsWith('$') ? GUARDED : PLAIN).filter((short) => !taken.has(short));
}

/** Gives each internal name, in turn, the best short one that is free. */
export function pickShortNames({ internal, taken, meet }: NameSurvey): Map<string, string> {
  const holders = new Map<string, string[]>();
  const names = new Map<string, string>();
  for (const name of internal) {
    const isFree = (short: string): boolean => !holders.get(short)?.some((other) => meet(name, other));
    const short = choicesFor(name, taken).find(isFree) as string;
    holders.set(short, [...(holders.get(short) ?? []), name]);
    names.set(name, short);
  }
  return names;
}

/** The text of the list: each internal name and its short one, a line each. */
export function renderShortNames(names: ReadonlyMap<string, string>): string {
  return [...names].map(([name, short]) => `${name} ${short}\n`).join('');
}

/** Reads the list of the repo at `root`. */
export function readShortNames(root: string): Map<string, string> {
  const lines = readFileSync(join(root, SHORT_NAMES_PATH), 'utf8').trim().split('\n');
  return new Map(lines.map((line) => line.split(' ') as [string, string]));
}

/** The hidden members among `names`. */
export function hiddenNames(names: ReadonlyMap<string, string>): Map<string, string> {
  return new Map([...names].filter(([name]) => isHiddenName(name)));
}

/** Those of `names` that are renamed in the source file at `path`. */
export function namesFor(path: string, names: ReadonlyMap<string, string>): ReadonlyMap<string, string> {
  const [, part] = /.*[\\/]packages[\\/]([^\\/]+)[\\/]src[\\/]/.exec(path) ?? [];
  return UNSHORTENED.includes(part) ? hiddenNames(names) : names;
}

/** Says which names and renamings are unsafe. An internal name that is not listed only costs bytes. */
export function findUnsafeNames(names: ReadonlyMap<string, string>, survey: NameSurvey): string[] {
  const { internal, taken, meet, unguarded } = survey;
  const clashes = (name: string, short: string): boolean =>
    [...names].some(([other, its]) => its === short && other !== name && meet(name, other));
  return [
    ...unguarded.map((name) => `${name} is marked @internal, so a subclass could replace it. Call it $${name}.`),
    ...[...names]
      .filter(([name, short]) => !internal.includes(name) || taken.has(short) || clashes(name, short))
      .map(([name, short]) => `${name} can no longer be renamed to ${short}. Run \`npm run api\`.`),
  ];
}
