import type MagicString from 'magic-string';
import type { Plugin, Rolldown } from 'vite';
import { repoRoot } from '../system/repo.ts';
import { importAliases } from './aliases.ts';
import { declareAsArrows } from './arrows.ts';
import { inlineConstants } from './constants.ts';
import { dropAssignedFields } from './fields.ts';
import { GROUPING_PLUGIN, groupByPackage, MAIN_ENTRY_FILE } from './module-order.ts';
import { hoistPrivateFields } from './private-order.ts';
import { renameProperties } from './properties.ts';
import { namesFor, readShortNames } from './short-names.ts';

/** The name of the build plugin that applies the short names. */
export const SHORTENING_PLUGIN = 'shorten-internal-names';

function rewritePlugin(
  name: string,
  rewrite: (source: string, chunk: Rolldown.RenderedChunk) => MagicString | undefined,
): Plugin {
  return {
    name,
    apply: 'build',
    renderChunk(source, chunk): Rolldown.SourceDescription | null {
      const code = rewrite(source, chunk);
      return code?.hasChanged() ? { code: code.toString(), map: code.generateMap({ hires: 'boundary' }) } : null;
    },
  };
}

/** Shrinks each built module in ways that an app's bundler will not. Rolldown's `inlineConst` sees to imported constants. */
export function minifyPlugins(): Plugin[] {
  const names = readShortNames(repoRoot);
  return [
    rewritePlugin('inline-constants', inlineConstants),
    rewritePlugin('drop-assigned-fields', dropAssignedFields),
    rewritePlugin('hoist-private-fields', hoistPrivateFields),
    rewritePlugin('import-aliases', importAliases),
    rewritePlugin('declare-as-arrows', declareAsArrows),
    rewritePlugin(SHORTENING_PLUGIN, (source, { moduleIds }) =>
      renameProperties(source, namesFor(moduleIds[0] ?? '', names)),
    ),
    rewritePlugin(GROUPING_PLUGIN, (source, { fileName }) =>
      fileName === MAIN_ENTRY_FILE ? groupByPackage(source) : undefined,
    ),
  ];
}
