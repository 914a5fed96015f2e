import type { Replica } from '@rallynet/replica';
import { blendState, lastInputOf, readState, teleportsOf } from '@rallynet/replica/internal';
import { emptyView } from '../smoothing/view.ts';
import type { State } from '../state.ts';
import { inputsBetween } from './input-buffer.ts';
import type { Stepper } from './stepper.ts';

/** One input as it is sent, and as the host will read it. Sending rounds it again, which can move a direction. */
export interface SampledInput<Input> {
  sent: Input;
  read: Input;
}

/** The future of one of this player's entities: the host's last word, plus the inputs that it has not run yet. */
export class Predictor<Input> {
  /** The state after the newest input. */
  state: State;
  /** The inputs that the host has not acknowledged, oldest first. */
  pending: SampledInput<Input>[] = [];
  /** The number of the input before those. */
  acknowledged: number;
  readonly #entity: Replica;
  readonly #stepper: Stepper<Input>;
  readonly #easeSteps: number;
  readonly #view: State;
  #teleports: number;
  /** What is drawn at the last two steps. After a correction it carries on from the old guess, and closes on `state`. */
  #shown: State;
  #shownBefore: State;
  #easeStepsLeft = 0;

  constructor(entity: Replica, stepper: Stepper<Input>, easeSteps: number) {
    this.#entity = entity;
    this.#stepper = stepper;
    this.#easeSteps = easeSteps;
    this.#view = emptyView(entity);
    this.state = this.#shown = this.#shownBefore = readState(entity);
    this.acknowledged = lastInputOf(entity);
    this.#teleports = teleportsOf(entity);
  }

  /** Takes one step, with an input or standing still. */
  step(input: SampledInput<Input> | undefined): void {
    const stepper = this.#stepper;
    if (input !== undefined) {
      this.state = stepper.advance(this.#entity, this.state, input.read);
      this.pending.push(input);
    }
    this.#shownBefore = this.#shown;
    if (this.#easeStepsLeft > 1) {
      const oldGuess = input === undefined ? this.#shown : stepper.advance(this.#entity, this.#shown, input.read);
      this.#shown = blendState(stepper.fields, {}, this.state, oldGuess, 1 - 1 / this.#easeStepsLeft--);
    } else this.#shown = this.state;
  }

  /** Starts again from the host's newest state. Returns whether that changed the prediction. */
  reconcile(): boolean {
    const lastInput = lastInputOf(this.#entity);
    const runCount = inputsBetween(this.acknowledged, lastInput);
    // A new host may know less than the old one had acknowledged, or nothing, which reads as 0. The numbering then
    // stays ours.
    if (runCount > 0 && (lastInput !== 0 || runCount <= this.pending.length)) {
      this.pending = this.pending.slice(runCount);
      this.acknowledged = lastInput;
    }
    const guess = this.state;
    this.state = this.pending.reduce(
      (state, input) => this.#stepper.advance(this.#entity, state, input.read),
      readState(this.#entity),
    );
    const isCorrected = this.#stepper.differ(guess, this.state);
    if (teleportsOf(this.#entity) !== this.#teleports) {
      this.#teleports = teleportsOf(this.#entity);
      this.#shown = this.#shownBefore = this.state;
      this.#easeStepsLeft = 0;
    } else if (isCorrected) this.#easeStepsLeft = this.#easeSteps;
    return isCorrected;
  }

  /** What to draw, a `share` of a step after the newest one. */
  view(share: number): State {
    return blendState(this.#stepper.fields, this.#view, this.#shownBefore, this.#shown, share);
  }
}
