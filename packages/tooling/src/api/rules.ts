import { relative } from 'node:path';
import ts from 'typescript-classic';
import { type Surface, sourcePathOf, walk } from './surface.ts';

/** The members that a declaration spells out: those of a class, an interface or an object type. */
function membersOf(node: ts.Node | undefined): readonly (ts.ClassElement | ts.TypeElement)[] {
  if (!node) return [];
  if (ts.isClassDeclaration(node) || ts.isInterfaceDeclaration(node) || ts.isTypeLiteralNode(node)) return node.members;
  if (ts.isTypeAliasDeclaration(node) || ts.isVariableDeclaration(node)) return membersOf(node.type);
  return ts.isIntersectionTypeNode(node) ? node.types.flatMap(membersOf) : [];
}

/** Describes each export, and each public member of one, that has no doc comment of its own or by inheritance. */
export function findUndocumented({ program, items }: Surface): string[] {
  const checker = program.getTypeChecker();
  const isDocumented = (symbol: ts.Symbol): boolean => symbol.getDocumentationComment(checker).length > 0;
  const problems = new Set<string>();
  for (const { symbol, path } of items.filter((item) => item.isExported)) {
    if (!isDocumented(symbol)) problems.add(`${path}: ${symbol.name} has no doc comment`);
    for (const member of (symbol.declarations ?? []).flatMap(membersOf)) {
      const { name } = member;
      if (!name || ts.isPrivateIdentifier(name)) continue;
      if (ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Private) continue;
      const memberSymbol = checker.getSymbolAtLocation(name);
      if (memberSymbol && !isDocumented(memberSymbol) && ts.getJSDocCommentsAndTags(member).length === 0) {
        problems.add(`${path}: ${symbol.name}.${name.getText()} has no doc comment`);
      }
    }
  }
  return [...problems];
}

/** Describes each public declaration in which `any` appears. */
export function findAny({ items }: Surface): string[] {
  const problems = new Set<string>();
  for (const { symbol, path } of items) {
    for (const declaration of symbol.declarations ?? []) {
      walk(declaration, (node) => {
        if (node.kind === ts.SyntaxKind.AnyKeyword) problems.add(`${path}: ${symbol.name} has \`any\` in its type`);
      });
    }
  }
  return [...problems];
}

function publishedFiles(program: ts.Program, typesDir: string): ts.SourceFile[] {
  return program.getSourceFiles().filter((file) => !relative(typesDir, file.fileName).startsWith('..'));
}

/** Describes each import in the published types that only this repo's development dependencies give types to. */
export function findUntypedImports({ program }: Surface, typesDir: string): string[] {
  const checker = program.getTypeChecker();
  return publishedFiles(program, typesDir).flatMap((file) =>
    file.statements.filter(ts.isImportDeclaration).flatMap(({ moduleSpecifier }) => {
      const origin = checker.getSymbolAtLocation(moduleSpecifier)?.declarations?.[0]?.getSourceFile().fileName ?? '';
      if (!/\/@types\/(?!node\/)/.test(origin)) return [];
      const path = sourcePathOf(typesDir, file.fileName);
      return [`${path}, as published, imports ${moduleSpecifier.getText()}, for which users have no types`];
    }),
  );
}

/** Describes each error in the published types, such as the use of a name that `@internal` took out. */
export function findBrokenTypes({ program }: Surface, typesDir: string): string[] {
  return publishedFiles(program, typesDir).flatMap((file) =>
    [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map(
      ({ messageText }) =>
        `${sourcePathOf(typesDir, file.fileName)}, as published: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`,
    ),
  );
}
