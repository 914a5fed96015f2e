import type { Clock, Timer } from '../contract/clock.ts';
import { type EventRunner, type ScheduledEvent, timerOf } from './event-queue.ts';
import type { VirtualTime } from './virtual-time.ts';

/** One simulated computer: a clock with its own origin, and a process that can stall or crash. */
export class Machine implements Clock, EventRunner {
  crashed = false;
  readonly #time: VirtualTime;
  /** Events whose time has come, oldest first. They pile up only behind a stall. */
  readonly #due: ScheduledEvent[] = [];
  #originMs: number;
  #stalledUntilMs = 0;

  constructor(time: VirtualTime, originMs: number) {
    this.#time = time;
    this.#originMs = originMs;
  }

  get #isRunning(): boolean {
    return !this.crashed && this.#stalledUntilMs <= this.#time.now();
  }

  now(): number {
    return this.#time.now() + this.#originMs;
  }

  setTimer(delayMs: number, callback: () => void): Timer {
    return timerOf(this.#time.schedule(delayMs, callback, this));
  }

  /** A timer with no handle. Every datagram needs one, and none is cancelled. */
  post(delayMs: number, callback: () => void): void {
    this.#time.schedule(delayMs, callback, this);
  }

  /** A microtask, as on a real clock: it runs among promises' callbacks, and ahead of this instant's other events. */
  defer(callback: () => void): void {
    this.#time.queueMicrotask(() => (this.#isRunning ? callback() : this.post(0, callback)));
  }

  take(event: ScheduledEvent): void {
    if (this.#due.length === 0 && this.#isRunning) event.run?.();
    else if (this.#due.push(event) === 1) this.#runNext();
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
      const event = this.#due.shift();
      // Each is an event of its own, so that promises settle between them.
      if (this.#due.length > 0) this.#time.defer(() => this.#runNext());
      event?.run?.();
    }
  }
}
