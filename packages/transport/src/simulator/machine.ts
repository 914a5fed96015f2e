import type { Clock, Timer } from '../contract/clock.ts';

/** One simulated computer: a clock with its own origin, and a process that can stall or crash. */
export class Machine implements Clock {
  crashed = false;
  readonly #time: Clock;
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
    const fire = (): void => {
      const stallMs = this.#stalledUntilMs - this.#time.now();
      if (this.crashed) return;
      if (stallMs > 0) timer = this.#time.setTimer(stallMs, fire);
      else callback();
    };
    let timer = this.#time.setTimer(delayMs, fire);
    return { cancel: () => timer.cancel() };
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
}
