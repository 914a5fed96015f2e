import MagicString from 'magic-string';
import { type ESTree, parseSync } from 'vite';
import { walk } from './walk.ts';

type Node = ESTree.Node;

const CONSTANT_NAME = /^[A-Z][A-Z\d_]*$/;

/** The nodes in which a name can only be read. */
const READERS = new Set([
  'ArrayExpression',
  'BinaryExpression',
  'CallExpression',
  'ConditionalExpression',
  'LogicalExpression',
  'MemberExpression',
  'NewExpression',
  'ParenthesizedExpression',
  'PropertyDefinition',
  'ReturnStatement',
  'SwitchCase',
  'TemplateLiteral',
  'UnaryExpression',
]);

interface Use {
  readonly node: Node;
  readonly parent: Node;
}

/**
 * Puts each numeric constant of a module where it is used. An app's bundler would keep most as variables, which cost
 * more than the numbers. The declarations stay, and are dropped as unused.
 */
export function inlineConstants(source: string): MagicString {
  const { program } = parseSync('module.js', source, { sourceType: 'module' });
  const code = new MagicString(source);
  const uses = findUses(program);
  const values = new Map<string, string>();
  for (const statement of program.body) {
    for (const { id, init } of statement.type === 'VariableDeclaration' ? statement.declarations : []) {
      if (id.type !== 'Identifier' || !init) continue;
      const value = arithmetic(init, values);
      const others = uses.get(id.name)?.filter(({ node }) => node !== id);
      // Any use but a read may be an assignment, or another variable of the same name.
      if (value === undefined || !others?.every(isRead)) continue;
      values.set(id.name, value);
      for (const { node, parent } of others) {
        const key = parent.type === 'Property' && parent.shorthand ? `${id.name}: ` : '';
        const needsBrackets = parent.type === 'MemberExpression' && parent.object === node;
        code.update(node.start, node.end, key + (needsBrackets ? `(${value})` : value));
      }
    }
  }
  return code;
}

/** Each place where a name in capitals stands for a variable. A pattern counts as the parent of what it binds. */
function findUses(program: ESTree.Program): Map<string, Use[]> {
  const uses = new Map<string, Use[]>();
  const patterns = new Map<Node, Node>();
  walk(program, (node, parent) => {
    if (parent.type === 'ObjectPattern') patterns.set(node, parent);
    if (node.type !== 'Identifier' || !CONSTANT_NAME.test(node.name)) return;
    if (isPropertyName(node, parent) || parent.type === 'ExportSpecifier') return;
    uses.set(node.name, [...(uses.get(node.name) ?? []), { node, parent: patterns.get(parent) ?? parent }]);
  });
  return uses;
}

function isPropertyName(node: Node, parent: Node): boolean {
  if (parent.type === 'MemberExpression') return parent.property === node && !parent.computed;
  return 'key' in parent && 'computed' in parent && parent.key === node && !parent.computed;
}

function isRead({ node, parent }: Use): boolean {
  if (parent.type === 'VariableDeclarator') return parent.init === node;
  if (parent.type === 'AssignmentExpression' || parent.type === 'AssignmentPattern') return parent.right === node;
  if (parent.type === 'ArrowFunctionExpression') return parent.body === node;
  return parent.type === 'Property' || READERS.has(parent.type);
}

/** The text of an expression that is made only of numbers, operators and known constants. */
function arithmetic(node: Node, values: ReadonlyMap<string, string>): string | undefined {
  if (node.type === 'Literal') return typeof node.value === 'number' ? `${node.value}` : undefined;
  if (node.type === 'Identifier') return values.get(node.name);
  if (node.type === 'ParenthesizedExpression') return arithmetic(node.expression, values);
  if (node.type === 'UnaryExpression' && node.operator === '-') {
    const argument = arithmetic(node.argument, values);
    return argument && `(-${argument})`;
  }
  if (node.type !== 'BinaryExpression') return undefined;
  const [left, right] = [arithmetic(node.left, values), arithmetic(node.right, values)];
  return left && right && `(${left} ${node.operator} ${right})`;
}
