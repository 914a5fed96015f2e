import MagicString from 'magic-string';
import { type ESTree, parseSync } from 'vite';
import { walk } from './walk.ts';

/** The name of the property that a node reads, sets or declares, unless it is computed or private. */
export function propertyName(node: ESTree.Node): (ESTree.Span & { name: string }) | undefined {
  if (!('computed' in node) || node.computed || node.type === 'TSEnumMember') return undefined;
  const key = 'property' in node ? node.property : node.key;
  return key.type === 'Identifier' ? key : undefined;
}

/** Renames properties wherever a module names them. Variables keep their names. */
export function renameProperties(source: string, names: ReadonlyMap<string, string>): MagicString {
  const code = new MagicString(source);
  walk(parseSync('module.js', source, { sourceType: 'module' }).program, (node) => {
    const key = propertyName(node);
    const short = key && names.get(key.name);
    if (!key || !short) return;
    if (node.type === 'Property' && node.shorthand) code.prependRight(key.start, `${short}: `);
    else code.update(key.start, key.end, short, { storeName: true });
  });
  return code;
}
