import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import type { Timer } from '../contract/clock.ts';
import { randomBytes } from './random-bytes.ts';

/** A hidden page: its own timers never fire, and only a Worker's do. */
function hidePage(policy: 'allows' | 'throws' | 'fires an error') {
  const workerTimeout = setTimeout;
  const workers = { made: 0, live: 0 };
  class FakeWorker {
    onmessage?: () => void;
    onerror?: () => void;
    timeout?: NodeJS.Timeout;
    constructor() {
      workers.made++;
      if (policy === 'throws') throw new Error('Refused');
      workers.live++;
    }
    postMessage(delayMs: number) {
      clearTimeout(this.timeout);
      this.timeout = workerTimeout(() => (policy === 'allows' ? this.onmessage() : this.onerror()), delayMs);
    }
    terminate() {
      clearTimeout(this.timeout);
      workers.live--;
    }
  }
  vi.stubGlobal('document', { hidden: true });
  vi.stubGlobal('Worker', FakeWorker);
  vi.stubGlobal('setTimeout', () => undefined);
  return workers;
}

let clock: typeof import('./real-clock.ts');
beforeEach(async () => {
  vi.resetModules();
  clock = await import('./real-clock.ts');
  vi.useFakeTimers();
});
afterEach(() => {
  vi.unstubAllGlobals();
  vi.useRealTimers();
});

describe('the real clock', () => {
  it.each(['Node', 'a hidden page'])('runs timers once and on time in %s, unless cancelled', (place) => {
    if (place !== 'Node') hidePage('allows');
    const startMs = clock.realClock.now();
    const ranAtMs: number[] = [];
    const timers = [3000, 50, 20, -5, 2 ** 40].map((delayMs) =>
      clock.realClock.setTimer(delayMs, () => ranAtMs.push(clock.realClock.now() - startMs)),
    );
    timers[2].cancel();
    vi.advanceTimersByTime(10_000);
    expect(ranAtMs).toEqual([0, 50, 3000]);
  });

  it('starts one Worker when first needed, and ends it when idle', () => {
    const workers = hidePage('allows');
    expect(workers.made).toBe(0);
    for (let i = 0; i < 10; i++) {
      clock.realClock.setTimer(60_000, () => {}).cancel();
      vi.advanceTimersByTime(500);
    }
    expect(workers).toEqual({ made: 1, live: 1 });
    vi.advanceTimersByTime(1000);
    expect([workers.live, vi.getTimerCount()]).toEqual([0, 0]);
  });

  it('seldom wakes its Worker while the page is visible, and is on time again soon after it hides', () => {
    const pageTimeout = setTimeout;
    hidePage('allows');
    const page = { hidden: false };
    vi.stubGlobal('document', page);
    vi.stubGlobal('setTimeout', (run, delayMs) => pageTimeout(() => page.hidden || run(), delayMs));
    const alarms = vi.spyOn(Worker.prototype, 'postMessage');
    const gapsMs: number[] = [];
    const tick = (lastMs: number) =>
      clock.realClock.setTimer(5, () => {
        gapsMs.push(clock.realClock.now() - lastMs);
        tick(clock.realClock.now());
      });
    tick(clock.realClock.now());
    vi.advanceTimersByTime(1020);
    expect([gapsMs.length, alarms.mock.calls.length]).toEqual([204, 11]);
    page.hidden = true;
    vi.advanceTimersByTime(1000);
    expect(gapsMs.filter((gapMs) => gapMs !== 5)).toEqual([80]);
  });

  it('does not run a timer that another, due at the same alarm, has cancelled', () => {
    hidePage('allows');
    const [first, second] = [vi.fn(() => timer.cancel()), vi.fn()];
    clock.realClock.setTimer(10, first);
    const timer = clock.realClock.setTimer(10, second);
    vi.advanceTimersByTime(100);
    expect([first.mock.calls.length, second.mock.calls.length]).toEqual([1, 0]);
  });

  it('carries on after a timer throws', () => {
    hidePage('allows');
    const next = vi.fn();
    clock.realClock.setTimer(10, () => {
      throw new Error('From the game');
    });
    clock.realClock.setTimer(10, next);
    expect(() => vi.advanceTimersByTime(10)).toThrow('From the game');
    vi.advanceTimersByTime(1);
    expect(next).toHaveBeenCalledOnce();
  });

  it.each(['throws', 'fires an error'] as const)('runs on arriving messages where a content policy %s', (policy) => {
    const workers = hidePage(policy);
    const [due, later] = [vi.fn(), vi.fn()];
    clock.realClock.setTimer(10, due);
    vi.advanceTimersByTime(20);
    clock.realClock.setTimer(10, later);
    clock.nudgeClock();
    expect([due.mock.calls.length, later.mock.calls.length, workers]).toEqual([1, 0, { made: 1, live: 0 }]);
  });

  it('keeps a rate with no Worker, whatever the phase of the messages that arrive at that rate', () => {
    hidePage('throws');
    const { now, setTimer } = clock.realClock;
    for (let phaseMs = 0; phaseMs < 50; phaseMs++) {
      const startMs = now();
      let ticks = 0;
      let timer: Timer;
      // As a manager does, it leaves out a tick that the next has overtaken.
      const tickAfter = (last: number) => {
        timer = setTimer(startMs + (last + 1) * 50 - now(), () => {
          ticks++;
          tickAfter(Math.max(last + 1, Math.floor((now() - startMs) / 50)));
        });
      };
      tickAfter(0);
      for (let message = 1; message <= 100; message++) {
        vi.advanceTimersByTime(startMs + message * 50 + phaseMs + (message % 2 ? -3 : 3) - now());
        clock.nudgeClock();
      }
      timer.cancel();
      expect(ticks, `${phaseMs} ms after the tick`).toBeGreaterThanOrEqual(99);
    }
  });
});

it('randomBytes fills more than one draw of getRandomValues', () => {
  expect(new Set(randomBytes(70_000).subarray(66_000)).size).toBeGreaterThan(200);
});
