import { type ESTree, parseSync } from 'vite';
import { propertyName } from './properties.ts';
import type { Shapes } from './shapes.ts';
import { walk } from './walk.ts';

/** These packages send and store only bytes, so no name of theirs is part of a format. */
export const SHORTENED = ['peer', 'replica', 'room'];

/** These meet those only through public and hidden members, so a name of their own may be spelt the same and stay. */
export const UNSHORTENED = ['bitstream', 'transport', 'server', 'inspector'];

/** Members that only the transport's own parts use, and that no message holds, so they may be renamed. */
const TRANSPORT_MEMBERS = [
  ...['bufferedBytes', 'closeGently', 'drained', 'hurry', 'idOf', 'loadConnector', 'loadSignaling'],
  ...['onAlive', 'onDrain', 'onFail', 'onFound', 'onInterrupted', 'onNegotiation', 'onPageHide', 'onRoute'],
  ...['allowsRelay', 'isDialler', 'isSearching', 'negotiate', 'onData', 'seekPath', 'silentBeats', 'switchboard'],
  ...['directPath', 'forgetLink', 'isAccepted', 'linkContext', 'openRoute', 'refusalReason', 'signalingSession'],
  ...['ageTabs', 'allLinks', 'hearTab', 'onChannelMessage'],
];

/** Whether a member is part of no format or API, whichever package has it. */
export const isHiddenName = (name: string): boolean => name.startsWith('$') || TRANSPORT_MEMBERS.includes(name);

const MEMBERS = new Set(['PropertyDefinition', 'MethodDefinition', 'TSPropertySignature', 'TSMethodSignature']);
const MARKED_INTERNAL = /@internal(?:(?!\*\/)[\s\S])*\*\/\s*$/;
const COMMENTS = /\/\*[\s\S]*?\*\/|\/\/.*/g;
const DECLARED = /(?<=(?:^|[{;])\s*(?:(?:readonly|static|abstract|protected|get|set) )*)[\w$]+(?=\??[:(<])/gm;

/** A source file, and the package that it is in. */
export interface PackageFile {
  part: string;
  code: string;
}

/** The members that may be renamed, in the order in which they pick short names, and every name that a property may already have. */
export interface NameSurvey {
  internal: string[];
  taken: Set<string>;
  /** Whether one object may have, or be asked for, both of two internal names. If not, they can share a short one. */
  meet(a: string, b: string): boolean;
  /** Class members marked `@internal` with no `$` in front. A game's subclass could replace one, with no type error. */
  unguarded: string[];
}

/**
 * Finds the members that nothing outside those packages can know of. Left out is any name that `declarations` give to a
 * member. So is one that another package uses, or that is a string value or an export, unless only in `UNSHORTENED`.
 */
export function surveyNames(
  files: readonly PackageFile[],
  declarations: readonly string[],
  shapes: Shapes,
): NameSurvey {
  const known = declarations.flatMap((text) => text.replace(COMMENTS, '').match(DECLARED) ?? []);
  // A letter that only the platform declares, such as a matrix's `a`, is on none of our objects unless the code uses it.
  const kept = new Set(known.filter((name) => name.length > 1));
  const declared = new Set<string>();
  const foreign = new Set<string>();
  const optional = new Set<string>();
  const unguarded: string[] = [];
  const users = new Map<string, string[]>();
  for (const { part, code } of files) {
    const isForeign = UNSHORTENED.includes(part);
    const spoken = isForeign ? foreign : kept;
    walk(parseSync('module.ts', code).program, (node, parent) => {
      const isString = node.type === 'Literal' && typeof node.value === 'string';
      if (isString && parent.type !== 'TSLiteralType' && (!isForeign || mayBeKey(node, parent))) spoken.add(node.value);
      if (node.type === 'ExportNamedDeclaration') for (const name of exportedNames(node)) spoken.add(name);
      const name = propertyName(node)?.name;
      if (!name) return;
      if (isForeign && !isHiddenName(name)) {
        foreign.add(name);
        return;
      }
      users.set(name, users.get(name) ?? []);
      users.get(name)?.push(part);
      if (!MEMBERS.has(node.type)) return;
      declared.add(name);
      if ('optional' in node && node.optional) optional.add(name);
      const docComment = code.slice(Math.max(parent.start, code.lastIndexOf('/**', node.start)), node.start);
      const isHidden = parent.type === 'ClassBody' && name !== 'constructor' && MARKED_INTERNAL.test(docComment);
      if (isHidden && !name.startsWith('$')) unguarded.push(name);
    });
  }
  const partsOf = (name: string): string[] => users.get(name) ?? [];
  const isInternal = (name: string): boolean =>
    name.length > 1 &&
    !kept.has(name) &&
    (isHiddenName(name) || partsOf(name).every((part) => SHORTENED.includes(part)));
  // These may be looked for on another package's object. Any other loose name stays within those that use it.
  const isEverywhere = (name: string): boolean => optional.has(name) || name.startsWith('$');
  // The transport's types are not surveyed, so all of its members count as loose.
  const isLoose = (name: string): boolean => isEverywhere(name) || isHiddenName(name) || shapes.loose.has(name);
  // The others hold the transport's objects, and may look for a loose name of their own on one.
  const meetOnTransport = (a: string, b: string): boolean => isHiddenName(a) && isLoose(b);
  const sharePackage = (a: string, b: string): boolean =>
    isEverywhere(a) || isEverywhere(b) || partsOf(a).some((part) => partsOf(b).includes(part));
  return {
    // The most used pick first, but a loose name would keep its letter from all the others.
    internal: [...declared]
      .filter(isInternal)
      .sort((a, b) => Number(isLoose(a)) - Number(isLoose(b)) || partsOf(b).length - partsOf(a).length),
    meet: (a, b) =>
      shapes.neighbours.get(a)?.has(b) ||
      ((isLoose(a) || isLoose(b)) && sharePackage(a, b)) ||
      meetOnTransport(a, b) ||
      meetOnTransport(b, a),
    taken: new Set([...users.keys(), ...foreign, ...kept]),
    unguarded,
  };
}

/** Whether a string names a property, or is in a list that could. An argument such as a tag's name does not. */
function mayBeKey(node: ESTree.Node, parent: ESTree.Node): boolean {
  if ('key' in parent) return parent.key === node;
  if (parent.type === 'BinaryExpression') return parent.operator === 'in';
  return parent.type !== 'CallExpression' && parent.type !== 'ConditionalExpression';
}

function exportedNames({ declaration, specifiers }: ESTree.ExportNamedDeclaration): string[] {
  const holders = declaration?.type === 'VariableDeclaration' ? declaration.declarations : [declaration];
  const ids = [...holders.map((each) => each && 'id' in each && each.id), ...specifiers.map((each) => each.exported)];
  return ids.flatMap((id) => (id && id.type === 'Identifier' ? [id.name] : []));
}
