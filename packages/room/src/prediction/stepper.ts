import type { Fields, Replica } from '@rallynet/replica';
import { quantizeValues } from '@rallynet/replica/internal';
import type { State } from '../state.ts';

/** Runs the game's step function in the one way that host and player share, so that their results are equal. */
export class Stepper<Input> {
  readonly fields: Fields;
  readonly #step: (state: State, input: Input) => void;

  constructor(fields: Fields, step: (state: State, input: Input) => void) {
    this.fields = fields;
    this.#step = step;
  }

  /** The state one step on. Rounding after every step is what lets a player resume from any state the host sends. */
  advance(entity: Replica, state: State, input: Input): State {
    const draft: State = {};
    for (const name in this.fields) draft[name] = this.fields[name].copy(state[name]);
    this.#step(draft, input);
    return quantizeValues(entity, draft, state);
  }

  /** The fields whose values differ between two quantised states. */
  differences(a: State, b: State): string[] {
    return Object.keys(this.fields).filter((name) => !isEqual(a[name], b[name]));
  }
}

function isEqual(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  // Two references are equal only if they are the same entity.
  if (!a || !b || typeof a !== 'object' || typeof b !== 'object' || 'replicaManager' in a) return false;
  const entriesOf = (value: object): unknown[][] => (value instanceof Map ? [...value] : Object.entries(value));
  const [left, right] = [entriesOf(a), entriesOf(b)];
  return (
    left.length === right.length &&
    left.every(([key, value], at) => key === right[at][0] && isEqual(value, right[at][1]))
  );
}
