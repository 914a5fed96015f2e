import type MagicString from 'magic-string';
import type { Plugin, Rolldown } from 'vite';
import { inlineConstants } from './constants.ts';
import { dropAssignedFields } from './fields.ts';
import { internalNames } from './internal-names.ts';
import { renameProperties } from './properties.ts';

function rewritePlugin(name: string, rewrite: (source: string) => MagicString): Plugin {
  return {
    name,
    apply: 'build',
    renderChunk(source): Rolldown.SourceDescription | null {
      const code = rewrite(source);
      return code.hasChanged() ? { code: code.toString(), map: code.generateMap({ hires: 'boundary' }) } : null;
    },
  };
}

/** Shrinks each built module in ways that an app's bundler will not. Rolldown's `inlineConst` sees to imported constants. */
export function minifyPlugins(): Plugin[] {
  let names: Map<string, string> | undefined;
  return [
    rewritePlugin('inline-constants', inlineConstants),
    rewritePlugin('drop-assigned-fields', dropAssignedFields),
    rewritePlugin('shorten-internal-names', (source) => {
      names ??= internalNames();
      return renameProperties(source, names);
    }),
  ];
}
