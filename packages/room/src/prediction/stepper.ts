import type { Fields, Replica } from '@rallynet/replica';
import { quantizeValues, valuesDiffer } from '@rallynet/replica/internal';
import type { State } from '../state.ts';

/** Runs the game's step function in the one way that host and player share, so that their results are equal. */
export class Stepper<Input> {
  readonly fields: Fields;
  readonly #step: (state: State, input: Input) => void;

  constructor(fields: Fields, step: (state: State, input: Input) => void) {
    this.fields = fields;
    this.#step = step;
  }

  /** The fields that one step changes. Rounding them is what lets a player resume from any state the host sends. */
  writes(entity: Replica, state: State, input: Input): State {
    const draft: State = {};
    for (const name in this.fields) draft[name] = this.fields[name].copy(state[name]);
    this.#step(draft, input);
    const writes = quantizeValues(entity, draft, state);
    // A copy may be rounded too, so only another copy shows what the step has done.
    const changed = Object.entries(this.fields).filter(([name, field]) =>
      valuesDiffer(field, field.copy(state[name]), draft[name]),
    );
    return Object.fromEntries(changed.map(([name]) => [name, writes[name]]));
  }

  /** The state that the host will send after one step. Sending rounds its writes again, which can move a rotation. */
  advance(entity: Replica, state: State, input: Input): State {
    const writes = this.writes(entity, state, input);
    const next = { ...state };
    for (const name in writes) next[name] = this.fields[name].$quantize(writes[name]);
    return next;
  }

  /** Whether two states would be sent as different ones. */
  differ(a: State, b: State): boolean {
    return Object.entries(this.fields).some(([name, field]) => valuesDiffer(field, a[name], b[name]));
  }
}
