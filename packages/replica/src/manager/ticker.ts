import type { Clock, Timer } from '@rallynet/transport';

/** Keeps a manager's timeline, on which tick n is due at n intervals, however late its timers run. */
export class Ticker {
  readonly #clock: Clock;
  readonly #intervalMs: number;
  readonly #originMs: number;
  #timer: Timer | undefined;

  /** Starts the timeline at `tick`. */
  constructor(clock: Clock, tickRate: number, tick: number) {
    this.#clock = clock;
    this.#intervalMs = 1000 / tickRate;
    this.#originMs = clock.now() - tick * this.#intervalMs;
  }

  get timeMs(): number {
    return this.#clock.now() - this.#originMs;
  }

  /** Calls `onTick` with each tick after `lastTick` as it falls due, leaving out those that a stall has overtaken. */
  run(lastTick: number, onTick: (tick: number) => void): void {
    this.#timer = this.#clock.setTimer(Math.max(0, (lastTick + 1) * this.#intervalMs - this.timeMs), () => {
      const tick = Math.max(lastTick + 1, Math.floor(this.timeMs / this.#intervalMs));
      this.run(tick, onTick);
      onTick(tick);
    });
  }

  stop(): void {
    this.#timer?.cancel();
  }
}
