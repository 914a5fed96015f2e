import MagicString from 'magic-string';
import { type ESTree, parseSync } from 'vite';
import { walk } from './walk.ts';

const NUMBER_NAMES = ['Infinity', 'NaN'];
const COLLECTIONS = ['Map', 'Set', 'WeakMap', 'WeakSet'];

/**
 * Starts each class with its private fields, those with no value first. A bundler names private members in the order of
 * their declarations, so classes then open alike, which compresses better. A field moves only if nothing could notice.
 */
export function hoistPrivateFields(source: string): MagicString {
  const code = new MagicString(source);
  walk(parseSync('module.js', source, { sourceType: 'module' }).program, (node) => {
    if (node.type !== 'ClassBody') return;
    const fields = node.body.filter(
      (member): member is ESTree.PropertyDefinition =>
        member.type === 'PropertyDefinition' && member.key.type === 'PrivateIdentifier' && !member.static,
    );
    const hoisted = [...fields.filter(({ value }) => !value), ...fields.filter(({ value }) => value && isInert(value))];
    // A member takes along the comment ahead of it.
    const startOf = (member: ESTree.ClassElement): number =>
      node.body[node.body.indexOf(member) - 1]?.end ?? node.start + 1;
    const unplaced = new Set(node.body);
    for (const field of hoisted) {
      const [next] = unplaced;
      if (field !== next) code.move(startOf(field), field.end, startOf(next));
      unplaced.delete(field);
    }
  });
  return code;
}

/** Whether an expression gives the same value whenever it runs, and does nothing else. */
function isInert(node: ESTree.Node): boolean {
  if (node.type === 'Identifier') return NUMBER_NAMES.includes(node.name);
  if (node.type === 'UnaryExpression') return isInert(node.argument);
  if (node.type === 'ParenthesizedExpression') return isInert(node.expression);
  if (node.type === 'ArrayExpression') return node.elements.every((element) => element && isInert(element));
  if (node.type !== 'NewExpression') return node.type === 'Literal';
  return node.arguments.length === 0 && node.callee.type === 'Identifier' && COLLECTIONS.includes(node.callee.name);
}
