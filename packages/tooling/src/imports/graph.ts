import { readFileSync } from 'node:fs';
import { join, posix, relative, sep } from 'node:path';
import ts from 'typescript-classic';
import { sourcePaths } from '../system/aliases.ts';
import { isTestFile, listFiles } from '../system/files.ts';

/** One import or re-export. */
export interface Import {
  specifier: string;
  /** The file that it names, from the top of the repo; undefined for another project's module. */
  file?: string;
  /** The names that it takes, with `*` for the whole module. */
  names: string[];
  /** Whether it is erased before the code runs. */
  isTypeOnly: boolean;
}

/** The imports of each source file, by its path from the top of the repo. */
export type ImportGraph = Map<string, Import[]>;

function namesOf(bindings: ts.NamedImportBindings | ts.NamedExportBindings | undefined): string[] {
  if (!bindings || !('elements' in bindings)) return ['*'];
  return bindings.elements.map((element) => (element.propertyName ?? element.name).text);
}

function parseImports(path: string, code: string): Import[] {
  const imports: Import[] = [];
  const add = (node: ts.Node | undefined, names: string[], isTypeOnly: boolean): void => {
    if (node && ts.isStringLiteralLike(node)) imports.push({ specifier: node.text, names, isTypeOnly });
  };
  const visit = (node: ts.Node): void => {
    if (ts.isImportDeclaration(node)) {
      const clause = node.importClause;
      add(node.moduleSpecifier, namesOf(clause?.namedBindings), clause?.phaseModifier === ts.SyntaxKind.TypeKeyword);
    } else if (ts.isExportDeclaration(node)) {
      add(node.moduleSpecifier, namesOf(node.exportClause), node.isTypeOnly);
    } else if (ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword) {
      add(node.arguments[0], ['*'], false);
    } else if (ts.isImportTypeNode(node) && ts.isLiteralTypeNode(node.argument)) {
      add(node.argument.literal, ['*'], true);
    }
    node.forEachChild(visit);
  };
  visit(ts.createSourceFile(path, code, ts.ScriptTarget.Latest));
  return imports;
}

/** Reads the imports of the packages and the demo, leaving out their tests. */
export function readImportGraph(root: string): ImportGraph {
  const entries = sourcePaths(root);
  const fileOf = (importer: string, specifier: string): string | undefined => {
    if (specifier.startsWith('.')) return posix.join(posix.dirname(importer), specifier);
    const entry = entries.get(specifier);
    return entry && relative(root, entry).replaceAll(sep, '/');
  };
  const paths = ['packages', 'demo'].flatMap((folder) => listFiles(root, folder, /\.tsx?$/));
  return new Map(
    paths
      .filter((path) => !isTestFile(path))
      .map((path) => [
        path,
        parseImports(path, readFileSync(join(root, path), 'utf8')).map((found) => ({
          ...found,
          file: fileOf(path, found.specifier),
        })),
      ]),
  );
}
