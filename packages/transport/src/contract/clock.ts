/** A pending callback. */
export interface Timer {
  /** Stops the callback from running. Harmless if it already ran. */
  cancel(): void;
}

/** The only source of time for peers, replicas and rooms, so that they also run in virtual time. */
export interface Clock {
  /** Milliseconds from an arbitrary origin. Never decreases, but leaps ahead when the machine sleeps. */
  now(): number;
  /** Runs `callback` once, after about `delayMs`. A real clock may be a little early or very late. */
  setTimer(delayMs: number, callback: () => void): Timer;
  /** Runs `callback` as soon as the running code has returned, with no time passing. */
  defer(callback: () => void): void;
}
