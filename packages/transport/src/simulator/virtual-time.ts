import type { Clock, Timer } from '../contract/clock.ts';
import { simulatorError } from './errors.ts';
import { EventQueue, type EventRunner, type ScheduledEvent, timerOf } from './event-queue.ts';

/** How often a run lets the real event loop turn, so that test timeouts and output still work. */
const EVENTS_PER_REAL_TURN = 4096;

interface NodeGlobals {
  process?: { nextTick?(callback: () => void): void };
  setImmediate?(callback: () => void): void;
}

// Taken now, since a test's fake timers replace them.
const { setImmediate } = globalThis as NodeGlobals;
const nextTick = (globalThis as NodeGlobals).process?.nextTick;

/** Calls back once the real event loop has turned. */
function afterRealTurn(callback: () => void): void {
  if (setImmediate) setImmediate(callback);
  else nextTask(callback);
}

/** Calls back once every chain of promise callbacks that can run has run. */
function afterPromises(callback: () => void): void {
  // Called from a microtask, nextTick waits for the microtask queue to empty, and costs far less than a task.
  if (setImmediate && nextTick) nextTick(callback);
  else nextTask(callback);
}

/** One channel serves every wait, since a browser is slow to make one. */
let tasks: { channel: MessageChannel; waiting: (() => void)[] } | undefined;

function nextTask(callback: () => void): void {
  if (!tasks) {
    tasks = { channel: new MessageChannel(), waiting: [] };
    tasks.channel.port1.onmessage = () => tasks?.waiting.shift()?.();
  }
  tasks.waiting.push(callback);
  tasks.channel.port2.postMessage(0);
}

/** The network's own clock: it jumps from each event to the next. */
export class VirtualTime implements Clock {
  readonly #events = new EventQueue();
  readonly #resolved = Promise.resolve();
  readonly #microtasks: (() => void)[] = [];
  /** What microtasks have thrown. */
  readonly #errors: unknown[] = [];
  #nowMs = 0;
  #running = false;
  #scheduledCount = 0;
  #microtaskCount = 0;

  now(): number {
    return this.#nowMs;
  }

  setTimer(delayMs: number, callback: () => void): Timer {
    return timerOf(this.schedule(delayMs, callback));
  }

  /** Runs `callback` after the delay, or hands it to `runner` then. */
  schedule(delayMs: number, callback: () => void, runner?: EventRunner): ScheduledEvent {
    this.#scheduledCount++;
    return this.#events.add(this.#nowMs + Math.max(0, delayMs || 0), callback, runner);
  }

  defer(callback: () => void): void {
    this.schedule(0, callback);
  }

  /** Runs `callback` among promises' callbacks, before time moves on. What it throws rejects the run. */
  queueMicrotask(callback: () => void): void {
    this.#microtaskCount++;
    this.#microtasks.push(callback);
    void this.#resolved.then(this.#runMicrotask);
  }

  /** Shared, like `#resolved`: nearly every datagram brings a microtask, and its garbage counts in a game's profile. */
  readonly #runMicrotask = (): void => {
    try {
      this.#microtasks.shift()?.();
    } catch (error) {
      this.#errors.push(error);
    }
  };

  /** Runs events for `durationMs`, or until `isDone`, and says whether that held. What an event throws rejects. */
  async runFor(durationMs: number, isDone?: () => boolean): Promise<boolean> {
    if (this.#running) throw simulatorError('invalid-state', 'The network is already running. Await each advance().');
    this.#running = true;
    try {
      const endMs = this.#nowMs + durationMs;
      // A check that makes an event of its own would keep time from moving. Once it has, it is asked only once more in
      // that instant, when nothing else is left of it.
      let pausedAtMs: number | undefined;
      let closedAtMs: number | undefined;
      for (let count = 0; ; count++) {
        await new Promise<void>(count % EVENTS_PER_REAL_TURN === 0 ? afterRealTurn : afterPromises);
        if (this.#errors.length > 0) throw this.#errors.shift();
        let event = pausedAtMs === this.#nowMs ? this.#events.takeDue(this.#nowMs) : undefined;
        if (!event && closedAtMs !== this.#nowMs) {
          const scheduledCount = this.#scheduledCount;
          const microtaskCount = this.#microtaskCount;
          if (isDone?.()) return true;
          const hasMicrotask = this.#microtaskCount > microtaskCount;
          if (pausedAtMs === this.#nowMs) closedAtMs = this.#nowMs;
          else if (hasMicrotask || this.#scheduledCount > scheduledCount) pausedAtMs = this.#nowMs;
          if (hasMicrotask) continue;
        }
        event ??= this.#events.takeDue(endMs);
        if (!event) break;
        this.#nowMs = event.atMs;
        if (event.runner) event.runner.take(event);
        else event.run?.();
      }
      this.#nowMs = endMs;
      return !!isDone?.();
    } finally {
      this.#running = false;
    }
  }
}
