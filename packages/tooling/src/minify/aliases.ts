import MagicString from 'magic-string';
import { parseSync } from 'vite';

/**
 * Functions that each package names again, only to narrow their types. Other aliases stay: an import may be reassigned,
 * and a hot loop reads a constant of its own module faster.
 */
const RETYPED = ['createError', 'demandThat'];

/** Turns `const alias = imported` into `import { imported as alias }`, so that an app's bundle has one name for both. */
export function importAliases(source: string): MagicString {
  const code = new MagicString(source);
  const { body } = parseSync('module.js', source, { sourceType: 'module' }).program;
  const specifiers = body.flatMap((statement) => (statement.type === 'ImportDeclaration' ? statement.specifiers : []));
  for (const statement of body) {
    if (statement.type !== 'VariableDeclaration' || statement.kind !== 'const') continue;
    const [{ id, init }, ...others] = statement.declarations;
    if (others.length > 0 || id.type !== 'Identifier' || init?.type !== 'Identifier') continue;
    const specifier = specifiers.find(({ local }) => local.name === init.name);
    if (specifier?.type !== 'ImportSpecifier') continue;
    const imported = source.slice(specifier.imported.start, specifier.imported.end);
    if (!RETYPED.includes(imported)) continue;
    code.appendLeft(specifier.end, `, ${imported} as ${id.name}`).remove(statement.start, statement.end);
  }
  return code;
}
