import type { Clock, Timer } from '../contract/clock.ts';

/** One simulated computer: a clock with its own origin, and a process that can stall or crash. */
export class Machine implements Clock {
  crashed = false;
  readonly #time: Clock;
  /** Callbacks whose time has come, oldest first. They pile up only behind a stall. */
  readonly #due: (() => void)[] = [];
  #originMs: number;
  #stalledUntilMs = 0;

  constructor(time: Clock, originMs: number) {
    this.#time = time;
    this.#originMs = originMs;
  }

  now(): number {
    return this.#time.now() + this.#originMs;
  }

  setTimer(delayMs: number, callback: () => void): Timer {
    let isCancelled = false;
    const run = (): void => {
      if (!isCancelled) callback();
    };
    const timer = this.#time.setTimer(delayMs, () => {
      if (this.#due.push(run) === 1) this.#runNext();
    });
    return {
      cancel: () => {
        isCancelled = true;
        timer.cancel();
      },
    };
  }

  defer(callback: () => void): void {
    this.setTimer(0, callback);
  }

  stall(durationMs: number): void {
    this.#stalledUntilMs = Math.max(this.#stalledUntilMs, this.#time.now() + durationMs);
  }

  jump(forwardMs: number): void {
    this.#originMs += forwardMs;
  }

  #runNext(): void {
    const stallMs = this.#stalledUntilMs - this.#time.now();
    if (this.crashed) this.#due.length = 0;
    else if (stallMs > 0) this.#time.setTimer(stallMs, () => this.#runNext());
    else {
      const run = this.#due.shift();
      // Each is an event of its own, so that promises settle between them.
      if (this.#due.length > 0) this.#time.defer(() => this.#runNext());
      run?.();
    }
  }
}
