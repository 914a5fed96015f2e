import { isBuiltin } from 'node:module';
import { join } from 'node:path';
import { readManifest } from '../build/library.ts';
import { isTestFile } from '../system/files.ts';
import type { Import, ImportGraph } from './graph.ts';

type Permit = (found: Import) => boolean;

const anything: Permit = () => true;
const errorClassOnly: Permit = ({ names }) => names.every((name) => name === 'RallynetError');
const protocolOnly: Permit = ({ specifier }) => specifier === '@rallynet/transport/protocol';

/** What each published package may take from the others. */
const LAYERS: Record<string, Record<string, Permit>> = {
  'packages/bitstream': {},
  'packages/transport': { 'packages/bitstream': errorClassOnly },
  'packages/peer': { 'packages/bitstream': anything, 'packages/transport': anything },
  'packages/replica': { 'packages/bitstream': anything, 'packages/transport': anything, 'packages/peer': anything },
  'packages/room': {
    'packages/bitstream': anything,
    'packages/transport': anything,
    'packages/peer': anything,
    'packages/replica': anything,
  },
  'packages/server': { 'packages/transport': protocolOnly },
  'packages/inspector': {
    'packages/bitstream': anything,
    'packages/transport': anything,
    'packages/peer': anything,
    'packages/replica': anything,
    'packages/room': anything,
  },
};

/** The published code that may use Node's own modules. */
const NODE_ONLY = /^packages\/(server|transport\/src\/node)\//;

function packageOf(path: string): string {
  return /^(packages\/)?[^/]+/.exec(path)?.[0] ?? path;
}

function dependencyOf(specifier: string): string {
  return /^(@[^/]+\/)?[^/]+/.exec(specifier)?.[0] ?? specifier;
}

function isDeclared(folder: string, specifier: string, withDevelopment: boolean): boolean {
  const { dependencies, optionalDependencies, peerDependencies, devDependencies } = readManifest(folder);
  const declared = { ...dependencies, ...optionalDependencies, ...peerDependencies };
  return dependencyOf(specifier) in (withDevelopment ? { ...declared, ...devDependencies } : declared);
}

function libraryFault(root: string, path: string, found: Import): string | undefined {
  const { specifier, file, isTypeOnly } = found;
  const from = packageOf(path);
  if (isBuiltin(specifier)) return NODE_ONLY.test(path) ? undefined : 'this code must also run in a browser';
  if (file && NODE_ONLY.test(file) && !NODE_ONLY.test(path)) return 'this code must also run in a browser';
  if (file && packageOf(file) === from) return specifier.startsWith('.') ? undefined : 'use a relative path';
  if (file && !specifier.startsWith('@rallynet/')) return 'a package imports another as @rallynet/NAME';
  if (file && !LAYERS[from][packageOf(file)]?.(found)) return `that is against the layers' direction`;
  if (!isDeclared(join(root, from), specifier, isTypeOnly)) return `it is not in ${from}/package.json`;
  if (!file && !isDeclared(root, specifier, isTypeOnly)) return 'it is not in the root package.json';
  return undefined;
}

function fault(root: string, path: string, found: Import): string | undefined {
  const { specifier, file } = found;
  const from = packageOf(path);
  if (file && specifier.startsWith('.') && packageOf(file) !== from) {
    // A build configuration may share the root's; nothing else reaches across.
    return path.endsWith('vite.config.ts') ? undefined : "that reaches into another package's files";
  }
  if (file && isTestFile(file)) return 'source may not import a test or its fixtures';
  if (from in LAYERS) return libraryFault(root, path, found);
  if (from === 'demo' && specifier.startsWith('@rallynet/')) return 'the demo uses only the public `rallynet` entries';
  return undefined;
}

/** Describes each import that breaks the architecture. */
export function findWrongImports(root: string, graph: ImportGraph): string[] {
  return [...graph].flatMap(([path, imports]) =>
    imports.flatMap((found) => {
      const reason = fault(root, path, found);
      return reason ? [`${path} imports '${found.specifier}': ${reason}`] : [];
    }),
  );
}
