import { type ESTree, parseSync } from 'vite';
import type { NameSurvey } from './internal-names.ts';
import { Novelty } from './novelty.ts';
import { propertyName } from './properties.ts';
import { choicesFor, LETTERS, pickShortNames } from './short-names.ts';
import { walk } from './walk.ts';

const TRIES_PER_NAME = 2000;
/** At first, a step that adds up to this many new runs may be taken, to get out of a dip. By the end none is. */
const STARTING_SLACK = 8;
/** A name tries the choices that are ahead of its own, and this many behind. */
const REACH = 12;
/** The most names that one step turns out of a short name. */
const MAX_DISPLACED = 8;
/** Past this many uses, a name's letters are mostly inside repeats, where they cost nothing. */
const MAX_CHARGED_USES = 15;
/** Beyond every character, so that a name of several letters can stand in the text as one symbol. */
const FIRST_LONG_SYMBOL = 0x10000;

interface Choice {
  readonly short: string;
  readonly symbol: number;
  /** What each use costs, in new runs. */
  readonly price: number;
}

interface Member {
  readonly choices: readonly Choice[];
  readonly positions: readonly number[];
  /** The members that must have other short names. */
  rivals: readonly Member[];
  choice: Choice;
}

function toChoice(short: string, index: number): Choice {
  const letters = [...short.replace('$', '')];
  const rarities = letters.map((letter) => 32 - Math.clz32((LETTERS.indexOf(letter) + 2) ** 2));
  return {
    short,
    symbol: short.length === 1 ? short.charCodeAt(0) : FIRST_LONG_SYMBOL + 2 * index + Number(short[0] === '$'),
    price: rarities.reduce((sum, rarity) => sum + 4 + rarity / 4, 0),
  };
}

/** The characters of `code`, with one blank symbol in place of each use of `names`. */
function readSample(code: string, names: readonly string[]): { symbols: number[]; positions: Map<string, number[]> } {
  const positions = new Map(names.map((name): [string, number[]] => [name, []]));
  const uses = new Map<number, ESTree.Span & { name: string }>();
  walk(parseSync('sample.js', code, { sourceType: 'module' }).program, (node) => {
    const key = propertyName(node);
    if (key && positions.has(key.name)) uses.set(key.start, key);
  });
  const symbols: number[] = [];
  for (let at = 0; at < code.length; at = uses.get(at)?.end ?? at + 1) {
    const use = uses.get(at);
    if (use) positions.get(use.name)?.push(symbols.length);
    symbols.push(use ? 0 : code.charCodeAt(at));
  }
  return { symbols, positions };
}

/**
 * Anneals the short names so that `sample`, a minified bundle that still has the long ones, repeats itself more. It
 * has a fixed seed and calls no compressor, so every machine finds the same names.
 */
export function searchShortNames(survey: NameSurvey, sample: string): Map<string, string> {
  const { internal, taken, meet } = survey;
  const { symbols, positions } = readSample(sample, internal);
  const [plain, guarded] = ['', '$'].map((start) => choicesFor(start, taken).map(toChoice));
  const members = [...pickShortNames(survey)].map(([name, short]): Member => {
    const choices = name.startsWith('$') ? guarded : plain;
    const choice = choices.find((each) => each.short === short) as Choice;
    return { choices, choice, positions: positions.get(name) ?? [], rivals: [] };
  });
  for (const [index, member] of members.entries()) {
    member.rivals = members.filter((_, other) => other !== index && meet(internal[index], internal[other]));
    for (const position of member.positions) symbols[position] = member.choice.symbol;
  }
  anneal(members, new Novelty(symbols));
  return new Map(members.map(({ choice }, index) => [internal[index], choice.short]));
}

function anneal(members: readonly Member[], novelty: Novelty): void {
  let seed = 1;
  const random = (): number => {
    seed = (seed * 48271) % 0x7fffffff;
    return seed / 0x7fffffff;
  };
  /** Returns what the change costs. A member that the sample lacks pays for one use, since another app may have it. */
  const rename = (member: Member, choice: Choice): number => {
    const before = novelty.count;
    const dearer = choice.price - member.choice.price;
    member.choice = choice;
    for (const position of member.positions) novelty.set(position, choice.symbol);
    return novelty.count - before + dearer * (1 + Math.min(member.positions.length, MAX_CHARGED_USES));
  };
  const firstFree = ({ choices, rivals }: Member): Choice => {
    const held = new Set(rivals.map(({ choice }) => choice));
    return choices.find((choice) => !held.has(choice)) as Choice;
  };

  const tries = TRIES_PER_NAME * members.length;
  for (let left = tries; left > 0; left--) {
    const member = members[Math.floor(random() * members.length)];
    const { choices, choice: old } = member;
    const choice = choices[Math.floor(random() * random() * Math.min(choices.indexOf(old) + REACH, choices.length))];
    const displaced = member.rivals.filter((rival) => rival.choice === choice);
    if (choice === old || displaced.length > MAX_DISPLACED) continue;
    let cost = rename(member, choice);
    for (const rival of displaced) cost += rename(rival, firstFree(rival));
    if (cost <= (STARTING_SLACK * random() * left) / tries) continue;
    rename(member, old);
    for (const rival of displaced) rename(rival, choice);
  }
}
