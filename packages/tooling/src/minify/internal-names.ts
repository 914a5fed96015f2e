import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type ESTree, parseSync } from 'vite';
import { PUBLISHED, readManifest } from '../build/library.ts';
import { isTestFile, listFiles } from '../system/files.ts';
import { repoRoot } from '../system/repo.ts';
import { propertyName } from './properties.ts';
import { walk } from './walk.ts';

/** These packages send and store only bytes, so no name of theirs is part of a format. */
const SHORTENED = ['peer', 'replica', 'room'];

const MEMBERS = new Set(['PropertyDefinition', 'MethodDefinition', 'TSPropertySignature', 'TSMethodSignature']);
const COMMENTS = /\/\*[\s\S]*?\*\/|\/\/.*/g;
const DECLARED = /(?<=(?:^|[{;])\s*(?:(?:readonly|static|abstract|protected|get|set) )*)[\w$]+(?=\??[:(<])/gm;
/** The commonest letters of code first, since they compress best. */
const LETTERS = 'etnrisaoclduhpfmgvybxwkzjqETNRISAOCLDUHPFMGVYBXWKZJQ';

/** A source file, and the package that it is in. */
export interface PackageFile {
  part: string;
  code: string;
}

/**
 * Gives a short name to each member that nothing outside those packages can know of. Left alone is any name that
 * another package uses, that is a string or an export anywhere, that `declarations` give to a member, or that is marked
 * `@internal`, and so sits beside a game's own properties.
 */
export function shortenNames(files: readonly PackageFile[], declarations: readonly string[]): Map<string, string> {
  const kept = new Set(declarations.flatMap((text) => text.replace(COMMENTS, '').match(DECLARED) ?? []));
  const declared = new Set<string>();
  const users = new Map<string, string[]>();
  for (const { part, code } of files) {
    walk(parseSync('module.ts', code).program, (node, parent) => {
      if (node.type === 'Literal' && typeof node.value === 'string') kept.add(node.value);
      if (node.type === 'ExportNamedDeclaration') for (const name of exportedNames(node)) kept.add(name);
      const name = propertyName(node)?.name;
      if (!name) return;
      users.set(name, users.get(name) ?? []);
      users.get(name)?.push(part);
      if (!MEMBERS.has(node.type)) return;
      declared.add(name);
      const docComment = code.slice(Math.max(parent.start, code.lastIndexOf('/**', node.start)), node.start);
      if (/@internal(?:(?!\*\/)[\s\S])*\*\/\s*$/.test(docComment)) kept.add(name);
    });
  }
  const partsOf = (name: string): string[] => users.get(name) ?? [];
  const isInternal = (name: string): boolean =>
    !kept.has(name) && partsOf(name).every((part) => SHORTENED.includes(part));
  const shortNames = [...LETTERS, ...[...LETTERS].flatMap((second) => [...LETTERS].map((first) => first + second))];
  const free = shortNames.filter((name) => !users.has(name) && !kept.has(name));
  const names = [...declared].filter(isInternal).sort((a, b) => partsOf(b).length - partsOf(a).length);
  return new Map(names.map((name, index) => [name, free[index]]));
}

function exportedNames({ declaration, specifiers }: ESTree.ExportNamedDeclaration): string[] {
  const holders = declaration?.type === 'VariableDeclaration' ? declaration.declarations : [declaration];
  const ids = [...holders.map((each) => each && 'id' in each && each.id), ...specifiers.map((each) => each.exported)];
  return ids.flatMap((id) => (id && id.type === 'Identifier' ? [id.name] : []));
}

function readAll(root: string, folder: string, pattern: RegExp): string[] {
  return listFiles(root, folder, pattern)
    .filter((path) => !isTestFile(path))
    .map((path) => readFileSync(join(root, path), 'utf8'));
}

/** The short names for the working tree, given its public API, the platform's, and those of its dependencies. */
export function internalNames(): Map<string, string> {
  const files = PUBLISHED.flatMap((part) =>
    readAll(repoRoot, `packages/${part}/src`, /\.ts$/).map((code) => ({ part, code })),
  );
  const dependencies = SHORTENED.flatMap((part) =>
    Object.keys(readManifest(join(repoRoot, 'packages', part)).dependencies ?? {})
      .filter((name) => !name.startsWith('@rallynet/'))
      .flatMap((name) => readAll(repoRoot, `packages/${part}/node_modules/${name}`, /\.d\.ts$/)),
  );
  return shortenNames(files, [
    ...readAll(repoRoot, 'docs', /^api-report\.md$/),
    ...readAll(repoRoot, 'packages/tooling/node_modules/typescript-classic/lib', /^lib\.(es|dom).*\.d\.ts$/),
    ...dependencies,
  ]);
}
