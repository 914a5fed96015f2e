import { join, relative, sep } from 'node:path';
import ts from 'typescript-classic';
import type { Library } from '../build/library.ts';
import { repoRoot } from '../system/repo.ts';

/** A top-level declaration that users can see, by importing it or by meeting it in a signature. */
export interface ApiItem {
  symbol: ts.Symbol;
  /** Its source file, from the top of the repo. */
  path: string;
  isExported: boolean;
}

/** The public API, as read from the published types. */
export interface Surface {
  program: ts.Program;
  /** The names that each entry exports. */
  exports: Map<string, string[]>;
  items: ApiItem[];
}

/** The declaration file of each of a library's entries, once written into `typesDir`. */
export function entryTypes(target: Library, typesDir: string): Map<string, string> {
  return new Map(
    [...target.entries].map(([name, source]) => [name, join(typesDir, `${target.outputName(source)}.d.ts`)]),
  );
}

/** The source file from which a declaration file in `typesDir` was built. */
export function sourcePathOf(typesDir: string, fileName: string): string {
  return `packages/${relative(typesDir, fileName).replaceAll(sep, '/').replace('/', '/src/').replace('.d.ts', '.ts')}`;
}

/** Calls `visit` on a node and on everything inside it. */
export function walk(node: ts.Node, visit: (node: ts.Node) => void): void {
  visit(node);
  node.forEachChild((child) => walk(child, visit));
}

function isTopLevel(declaration: ts.Declaration): boolean {
  return ts.isVariableDeclaration(declaration) || (declaration.parent && ts.isSourceFile(declaration.parent));
}

/** Reads every export of a library from the declaration files in `typesDir`, and all the types that they name. */
export function readSurface(target: Library, typesDir: string): Surface {
  const entries = entryTypes(target, typesDir);
  const program = ts.createProgram([...entries.values()], {
    strict: true,
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    types: ['node'],
    typeRoots: [join(repoRoot, 'node_modules/@types')],
  });
  const checker = program.getTypeChecker();
  const items = new Map<ts.Symbol, ApiItem>();
  const add = (named: ts.Symbol | undefined, isExported: boolean): void => {
    const symbol = named && named.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(named) : named;
    const declaration = symbol?.declarations?.[0];
    if (!symbol || !declaration || items.has(symbol) || !isTopLevel(declaration)) return;
    const { fileName } = declaration.getSourceFile();
    if (relative(typesDir, fileName).startsWith('..')) return;
    items.set(symbol, { symbol, path: sourcePathOf(typesDir, fileName), isExported });
  };

  const exports = new Map<string, string[]>();
  for (const [name, fileName] of entries) {
    const module = checker.getSymbolAtLocation(program.getSourceFile(fileName) as ts.SourceFile);
    const symbols = module ? checker.getExportsOfModule(module) : [];
    exports.set(name, symbols.map((symbol) => symbol.name).sort());
    for (const symbol of symbols) add(symbol, true);
  }
  // The map grows as it is read, until nothing new is named.
  for (const symbol of items.keys()) {
    for (const declaration of symbol.declarations ?? []) {
      walk(declaration, (node) => {
        if (ts.isIdentifier(node)) add(checker.getSymbolAtLocation(node), false);
      });
    }
  }
  return { program, exports, items: [...items.values()] };
}
