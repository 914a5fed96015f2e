import type { Timer } from '../contract/clock.ts';

/** A computer that runs its events when it can, which may be late or never. */
export interface EventRunner {
  take(event: ScheduledEvent): void;
}

/** Something due at a virtual time. Clearing `run` cancels it. */
export interface ScheduledEvent {
  readonly atMs: number;
  readonly order: number;
  readonly runner: EventRunner | undefined;
  run: (() => void) | undefined;
}

/** A handle that cancels `event`, even after its runner has taken it. */
export function timerOf(event: ScheduledEvent): Timer {
  return {
    cancel(): void {
      event.run = undefined;
    },
  };
}

function isEarlier(a: ScheduledEvent, b: ScheduledEvent): boolean {
  return a.atMs < b.atMs || (a.atMs === b.atMs && a.order < b.order);
}

/** A binary heap of events. Those due at the same time keep the order in which they were added. */
export class EventQueue {
  readonly #heap: ScheduledEvent[] = [];
  #added = 0;

  add(atMs: number, run: () => void, runner?: EventRunner): ScheduledEvent {
    const heap = this.#heap;
    const event: ScheduledEvent = { atMs, order: this.#added++, runner, run };
    let index = heap.length;
    while (index > 0 && isEarlier(event, heap[(index - 1) >> 1])) {
      heap[index] = heap[(index - 1) >> 1];
      index = (index - 1) >> 1;
    }
    heap[index] = event;
    return event;
  }

  /** Removes and returns the earliest live event, if it is due by `limitMs`. */
  takeDue(limitMs: number): ScheduledEvent | undefined {
    while (this.#heap.length > 0 && this.#heap[0].atMs <= limitMs) {
      const event = this.#removeFirst();
      if (event.run) return event;
    }
    return undefined;
  }

  #removeFirst(): ScheduledEvent {
    const heap = this.#heap;
    const first = heap[0];
    const last = heap.pop() as ScheduledEvent;
    if (last === first) return first;
    let index = 0;
    for (let child = 1; child < heap.length; child = 2 * index + 1) {
      if (child + 1 < heap.length && isEarlier(heap[child + 1], heap[child])) child++;
      if (!isEarlier(heap[child], last)) break;
      heap[index] = heap[child];
      index = child;
    }
    heap[index] = last;
    return first;
  }
}
