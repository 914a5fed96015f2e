/** The most input that a client holds unacknowledged, and a host unprocessed. Past it, the predicted entity waits. */
const MAX_INPUT_BACKLOG_SECONDS = 2;
/** Lets a client whose clock runs a little fast keep up without losing inputs. Quartz is ten times better than this. */
const CLOCK_TOLERANCE = 1.001;
/** Inputs that sat unused for this long are delay, and not a cushion against jitter. */
const SURPLUS_WINDOW_SECONDS = 2;

/** The backlog's limit, in inputs. */
export function inputCapacity(stepRate: number): number {
  return Math.ceil(stepRate * MAX_INPUT_BACKLOG_SECONDS);
}

/** How far input number `to` is after `from`. Numbers wrap at 16 bits. */
export function inputsBetween(from: number, to: number): number {
  return ((to - from) << 16) >> 16;
}

/**
 * One player's inputs for one entity, on the host. It releases them at the step rate however they arrive, and never
 * more of them than time has passed for. It does not guess at a missing input, so the client's prediction stays exact.
 */
export class InputBuffer<Input> {
  readonly #stepRate: number;
  readonly #capacity: number;
  #queue: Input[] = [];
  #lastReceived: number;
  /** Steps that time has earned and that are not due yet: the fraction left over from each tick. */
  #dueSteps = 0;
  /** Steps that time has earned but that had no input. They are what a late client may catch up with. */
  #bankedSteps: number;
  /** Inputs known to be surplus, which are worked off a little each tick. */
  #surplus = 0;
  #lowestDepth = Infinity;
  #windowSteps = 0;

  /** The player may catch up on `idleSeconds`, which passed before its first input came. */
  constructor(stepRate: number, lastProcessed: number, idleSeconds: number) {
    this.#stepRate = stepRate;
    this.#capacity = inputCapacity(stepRate);
    this.#lastReceived = lastProcessed;
    this.#bankedSteps = Math.min(this.#capacity, idleSeconds * stepRate);
  }

  /** The number of the newest input that has been released or skipped. */
  get lastProcessed(): number {
    return (this.#lastReceived - this.#queue.length) & 0xffff;
  }

  /** Takes consecutive inputs, the first numbered `first`. Repeats are ignored. */
  receive(first: number, inputs: readonly Input[]): void {
    let repeats = inputsBetween(first, this.#lastReceived + 1);
    // A client sends all that is unacknowledged, so a gap means that the numbering began with another host or owner.
    if (repeats < 0 || repeats > 2 * this.#capacity) {
      this.#queue = [];
      this.#lastReceived = (first - 1) & 0xffff;
      repeats = 0;
    }
    const fresh = inputs.slice(repeats, repeats + this.#capacity - this.#queue.length);
    this.#queue.push(...fresh);
    this.#lastReceived = (this.#lastReceived + fresh.length) & 0xffff;
  }

  /** Returns the inputs to run, now that `elapsedSeconds` more have passed. */
  release(elapsedSeconds: number): Input[] {
    const earned = Math.min(elapsedSeconds * this.#stepRate, this.#capacity);
    // The epsilon keeps 2.9999999 steps from running as two and then four.
    const due = Math.floor(this.#dueSteps + earned + 1e-6);
    this.#dueSteps += earned - due;
    const released = this.#queue.splice(0, due);
    const unused = due - released.length + earned * (CLOCK_TOLERANCE - 1);
    this.#bankedSteps = Math.min(this.#capacity, this.#bankedSteps + unused);
    this.#measureSurplus(due);

    // Surplus that no time was banked for came from a fast clock or a cheat. Kept, it would be delay for good.
    const surplus = Math.min(this.#surplus, this.#queue.length);
    const paidFor = Math.min(surplus, Math.floor(this.#bankedSteps));
    this.#queue.splice(0, surplus - paidFor);
    const extra = Math.min(paidFor, Math.ceil(paidFor / this.#stepRate) * due);
    released.push(...this.#queue.splice(0, extra));
    this.#bankedSteps -= extra;
    this.#surplus = paidFor - extra;
    return released;
  }

  #measureSurplus(due: number): void {
    this.#lowestDepth = Math.min(this.#lowestDepth, this.#queue.length - this.#surplus);
    this.#windowSteps += due;
    if (this.#windowSteps < SURPLUS_WINDOW_SECONDS * this.#stepRate) return;
    // One tick's worth stays as the cushion.
    this.#surplus += Math.max(0, this.#lowestDepth - due);
    this.#lowestDepth = Infinity;
    this.#windowSteps = 0;
  }
}
