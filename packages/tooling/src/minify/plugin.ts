import type { Plugin, Rolldown } from 'vite';
import { inlineConstants } from './constants.ts';

/** Inlines the constants that each built module declares. Rolldown's `inlineConst` sees to those that it imports. */
export function inlineConstantsPlugin(): Plugin {
  return {
    name: 'inline-constants',
    apply: 'build',
    renderChunk(source): Rolldown.SourceDescription | null {
      const code = inlineConstants(source);
      return code.hasChanged() ? { code: code.toString(), map: code.generateMap({ hires: 'boundary' }) } : null;
    },
  };
}
