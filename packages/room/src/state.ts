import type { Fields } from '@rallynet/replica';

/** An entity's fields as plain data. */
export type State = Record<string, unknown>;

/** A copy of the fields of `source`, as they would arrive over the network. */
export function quantizeState(fields: Fields, source: object): State {
  const state: State = {};
  for (const name in fields) state[name] = fields[name].$quantize((source as State)[name]);
  return state;
}
