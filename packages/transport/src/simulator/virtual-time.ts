import type { Clock, Timer } from '../contract/clock.ts';
import { simulatorError } from './errors.ts';
import { EventQueue } from './event-queue.ts';

/** How often a run lets the real event loop turn, so that test timeouts and output still work. */
const EVENTS_PER_REAL_TURN = 4096;

interface NodeGlobals {
  process?: { nextTick?(callback: () => void): void };
  setImmediate?(callback: () => void): void;
}

// Taken now, since a test's fake timers replace them.
const { setImmediate } = globalThis as NodeGlobals;
const nextTick = (globalThis as NodeGlobals).process?.nextTick;

/** Resolves once every chain of promise callbacks that can run has run. */
function promisesSettled(turnEventLoop: boolean): Promise<void> {
  return new Promise((resolve) => {
    if (setImmediate && turnEventLoop) setImmediate(resolve);
    // Called from a microtask, nextTick waits for the microtask queue to empty, and costs far less than a task.
    else if (setImmediate && nextTick) nextTick(resolve);
    else nextTask(resolve);
  });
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
  #nowMs = 0;
  #running = false;

  now(): number {
    return this.#nowMs;
  }

  setTimer(delayMs: number, callback: () => void): Timer {
    const event = this.#events.add(this.#nowMs + Math.max(0, delayMs || 0), callback);
    return {
      cancel: () => {
        event.run = undefined;
      },
    };
  }

  defer(callback: () => void): void {
    this.#events.add(this.#nowMs, callback);
  }

  /** Runs events for `durationMs`, or until `isDone`, and says whether that held. What an event throws rejects. */
  async runFor(durationMs: number, isDone?: () => boolean): Promise<boolean> {
    if (this.#running) throw simulatorError('invalid-state', 'The network is already running. Await each advance().');
    this.#running = true;
    try {
      const endMs = this.#nowMs + durationMs;
      for (let count = 0; ; count++) {
        await promisesSettled(count % EVENTS_PER_REAL_TURN === 0);
        if (isDone?.()) return true;
        const event = this.#events.takeDue(endMs);
        if (!event) break;
        this.#nowMs = event.atMs;
        event.run?.();
      }
      this.#nowMs = endMs;
      return !!isDone?.();
    } finally {
      this.#running = false;
    }
  }
}
