import type { Fields } from './field.ts';

type Values = Record<string, unknown>;

/**
 * Writes into `out` the values a `share` of the way between two sets. A share above 1 extrapolates. A field that cannot
 * glide steps at 1. Each kind of field brings its own way to blend, so that a game ships only those that it uses.
 */
export function blendState(fields: Fields, out: Values, from: Values, to: Values, share: number): Values {
  for (const name in fields) {
    out[name] = fields[name].blend?.(from[name], to[name], share, out[name]) ?? (share < 1 ? from : to)[name];
  }
  return out;
}
