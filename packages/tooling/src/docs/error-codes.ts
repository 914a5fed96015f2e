import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript-classic';
import { walk } from '../api/surface.ts';
import { PUBLISHED } from '../build/library.ts';
import { isTestFile, listFiles } from '../system/files.ts';

const PAGE = 'docs/troubleshooting.md';

/** The strings that a type or an expression can be, as far as its own text tells. */
function alternatives(node: ts.Node | undefined): string[] {
  if (!node) return [];
  if (ts.isStringLiteralLike(node)) return [node.text];
  if (ts.isLiteralTypeNode(node)) return alternatives(node.literal);
  if (ts.isUnionTypeNode(node)) return node.types.flatMap(alternatives);
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse].flatMap(alternatives);
  if (ts.isArrayLiteralExpression(node)) return node.elements.flatMap(alternatives);
  return ts.isAsExpression(node) || ts.isSatisfiesExpression(node) ? alternatives(node.expression) : [];
}

function codesIn(node: ts.Node): string[] {
  if (ts.isTypeAliasDeclaration(node) && node.name.text.endsWith('Code')) return alternatives(node.type);
  if (ts.isVariableDeclaration(node) && node.name.getText().endsWith('_CODES')) return alternatives(node.initializer);
  if (ts.isNewExpression(node) && node.expression.getText() === 'RallynetError')
    return alternatives(node.arguments?.[0]);
  return [];
}

/** Each error code, with a file that has it: in a `…Code` union, a `…_CODES` list or a `new RallynetError`. */
export function readErrorCodes(root: string): Map<string, string> {
  const codes = new Map<string, string>();
  const paths = PUBLISHED.flatMap((name) => listFiles(root, `packages/${name}/src`, /\.ts$/));
  for (const path of paths.filter((path) => !isTestFile(path))) {
    const file = ts.createSourceFile(path, readFileSync(join(root, path), 'utf8'), ts.ScriptTarget.Latest, true);
    walk(file, (node) => {
      for (const code of codesIn(node)) codes.set(code, path);
    });
  }
  return codes;
}

/** Describes each error code that the troubleshooting page does not give in backticks. */
export function findUnlistedErrorCodes(root: string): string[] {
  const page = existsSync(join(root, PAGE)) ? readFileSync(join(root, PAGE), 'utf8') : '';
  return [...readErrorCodes(root)]
    .filter(([code]) => !page.includes(`\`${code}\``))
    .map(([code, path]) => `${PAGE} lacks \`${code}\`, from ${path}`);
}
