import MagicString from 'magic-string';
import { type ESTree, parseSync } from 'vite';
import { walk } from './walk.ts';

/**
 * Turns a module's function declarations into arrows, which a bundler writes more briefly but will not make itself.
 * They move ahead of all other code, which may rely on their being hoisted.
 */
export function declareAsArrows(source: string): MagicString {
  const code = new MagicString(source);
  const { body } = parseSync('module.js', source, { sourceType: 'module' }).program;
  const firstToRun = body.find(({ type }) => type !== 'ImportDeclaration' && type !== 'FunctionDeclaration');
  for (const statement of body) {
    if (statement.type !== 'FunctionDeclaration' || !statement.id || !statement.body) continue;
    if (statement.generator || needsOwnScope(statement)) continue;
    code.update(statement.start, statement.id.end, `const ${statement.id.name} = ${statement.async ? 'async ' : ''}`);
    code.appendLeft(statement.body.start, '=> ');
    code.appendLeft(statement.end, ';');
    if (firstToRun && firstToRun.start < statement.start) code.move(statement.start, statement.end, firstToRun.start);
  }
  return code;
}

function needsOwnScope(declaration: ESTree.Node): boolean {
  let isNeeded = false;
  walk(declaration, (node) => {
    isNeeded ||= node.type === 'ThisExpression' || (node.type === 'Identifier' && node.name === 'arguments');
  });
  return isNeeded;
}
