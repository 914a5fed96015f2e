import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type ESTree, parseSync } from 'vite';
import { PUBLISHED, readManifest } from '../build/library.ts';
import { isTestFile, listFiles } from '../system/files.ts';
import { repoRoot } from '../system/repo.ts';
import { propertyName } from './properties.ts';
import { type Shapes, surveyShapes } from './shapes.ts';
import { walk } from './walk.ts';

/** These packages send and store only bytes, so no name of theirs is part of a format. */
const SHORTENED = ['peer', 'replica', 'room'];

/** These meet those only through the public API, so a name of their own may be spelt the same and stay as it is. */
export const UNSHORTENED = ['transport', 'server'];

/** Members that only the transport's own parts use, and that no message holds, so they may be renamed. */
const TRANSPORT_MEMBERS = [
  ...['bufferedBytes', 'closeGently', 'drained', 'hurry', 'idOf', 'loadConnector', 'loadSignaling'],
  ...['onAlive', 'onDrain', 'onFail', 'onFound', 'onInterrupted', 'onNegotiation', 'onPageHide', 'onRoute'],
  ...['allowsRelay', 'isDialler', 'isSearching', 'negotiate', 'onData', 'seekPath', 'silentBeats', 'switchboard'],
];

/** Whether a member is part of no format or API, whichever package has it. */
export const isHiddenName = (name: string): boolean => name.startsWith('$') || TRANSPORT_MEMBERS.includes(name);

/** The DOM has members by these names too, but on nothing that those packages touch, as they do no I/O. */
const UNUSED_OF_THE_DOM = [
  ...['accept', 'active', 'bias', 'blend', 'blob', 'capture', 'commit', 'confirm', 'control', 'controls', 'divisor'],
  ...['end', 'ended', 'flush', 'frames', 'initial', 'kind', 'links', 'mark', 'mask', 'nonce', 'observe', 'output'],
  ...['parameters', 'pending', 'plugins', 'position', 'pull', 'query', 'ratio', 'refresh', 'request', 'response'],
  ...['restore', 'result', 'retry', 'scale', 'scheduler', 'sender', 'settings', 'share', 'slot', 'start', 'stride'],
  ...['text', 'track', 'tracks'],
];
const LIB_FOLDER = 'packages/tooling/node_modules/typescript-classic/lib';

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
      if (isString && parent.type !== 'TSLiteralType') spoken.add(node.value);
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
  const isEverywhere = (name: string): boolean => optional.has(name) || isHiddenName(name);
  const isLoose = (name: string): boolean => isEverywhere(name) || shapes.loose.has(name);
  const sharePackage = (a: string, b: string): boolean =>
    isEverywhere(a) || isEverywhere(b) || partsOf(a).some((part) => partsOf(b).includes(part));
  return {
    // The most used pick first, but a loose name would keep its letter from all the others.
    internal: [...declared]
      .filter(isInternal)
      .sort((a, b) => Number(isLoose(a)) - Number(isLoose(b)) || partsOf(b).length - partsOf(a).length),
    meet: (a, b) => shapes.neighbours.get(a)?.has(b) || ((isLoose(a) || isLoose(b)) && sharePackage(a, b)),
    taken: new Set([...users.keys(), ...foreign, ...kept]),
    unguarded,
  };
}

function exportedNames({ declaration, specifiers }: ESTree.ExportNamedDeclaration): string[] {
  const holders = declaration?.type === 'VariableDeclaration' ? declaration.declarations : [declaration];
  const ids = [...holders.map((each) => each && 'id' in each && each.id), ...specifiers.map((each) => each.exported)];
  return ids.flatMap((id) => (id && id.type === 'Identifier' ? [id.name] : []));
}

/** It throws on finding nothing: a name that went unseen would be renamed, and break the build's output. */
function listAll(root: string, folder: string, pattern: RegExp): string[] {
  const paths = listFiles(root, folder, pattern).filter((path) => !isTestFile(path));
  if (paths.length === 0) throw new Error(`${folder} has no file like ${pattern}. Run \`npm run setup\`.`);
  return paths;
}

function readAll(root: string, folder: string, pattern: RegExp): string[] {
  return listAll(root, folder, pattern).map((path) => readFileSync(join(root, path), 'utf8'));
}

/** Surveys the repo at `root`, given its public API, the platform's, and those of its dependencies. */
export function surveyRepo(root: string): NameSurvey {
  const files = PUBLISHED.flatMap((part) =>
    readAll(root, `packages/${part}/src`, /\.ts$/).map((code) => ({ part, code })),
  );
  const dependencies = SHORTENED.flatMap((part) =>
    Object.keys(readManifest(join(root, 'packages', part)).dependencies ?? {})
      .filter((name) => !name.startsWith('@rallynet/'))
      .flatMap((name) => readAll(repoRoot, `packages/${part}/node_modules/${name}`, /\.d\.ts$/)),
  );
  const declarations = [
    ...readAll(root, 'docs', /^api-report\.md$/),
    ...readAll(repoRoot, LIB_FOLDER, /^lib\.es.*\.d\.ts$/),
    ...readAll(repoRoot, LIB_FOLDER, /^lib\.dom.*\.d\.ts$/).map((text) =>
      text.replace(/\w+/g, (name) => (UNUSED_OF_THE_DOM.includes(name) ? '' : name)),
    ),
    ...dependencies,
  ];
  const sources = SHORTENED.flatMap((part) => listAll(root, `packages/${part}/src`, /\.ts$/));
  return surveyNames(files, declarations, surveyShapes(root, sources));
}
