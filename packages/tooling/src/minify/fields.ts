import MagicString from 'magic-string';
import { type ESTree, parseSync } from 'vite';
import { walk } from './walk.ts';

/**
 * Drops the empty declaration of each public field that its constructor always assigns, since no bundler can shorten
 * the name. Fields that are assigned later stay, so that an object keeps one shape. In a derived class, the type checker
 * has seen to it that the declaration hides no inherited accessor.
 */
export function dropAssignedFields(source: string): MagicString {
  const code = new MagicString(source);
  walk(parseSync('module.js', source, { sourceType: 'module' }).program, (node) => {
    if (node.type !== 'ClassBody') return;
    const assigned = constructorStatements(node).map(assignedField);
    for (const member of node.body) {
      if (member.type !== 'PropertyDefinition' || member.value || member.static || member.computed) continue;
      if (member.key.type === 'Identifier' && assigned.includes(member.key.name)) code.remove(member.start, member.end);
    }
  });
  return code;
}

function constructorStatements({ body }: ESTree.ClassBody): ESTree.Node[] {
  return body.flatMap((member) =>
    member.type === 'MethodDefinition' && member.kind === 'constructor' ? (member.value.body?.body ?? []) : [],
  );
}

/** The name in a statement of the form `this.name = value`. */
function assignedField(statement: ESTree.Node): string | undefined {
  if (statement.type !== 'ExpressionStatement' || statement.expression.type !== 'AssignmentExpression') return;
  const { left, operator } = statement.expression;
  if (operator !== '=' || left.type !== 'MemberExpression' || left.computed) return;
  return left.object.type === 'ThisExpression' && left.property.type === 'Identifier' ? left.property.name : undefined;
}
