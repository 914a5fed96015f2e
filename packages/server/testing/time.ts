import { onTestFinished, vi } from 'vitest';

/** Fakes one kind of timer until the test ends. `eventually` still moves it on, at about the real rate. */
export function fakeTimers(kind: 'Timeout' | 'Interval') {
  vi.useFakeTimers({ toFake: [`set${kind}`, `clear${kind}`] });
  onTestFinished(() => void vi.useRealTimers());
  return (ms: number) => void vi.advanceTimersByTime(ms);
}

/** Stops the clock that rate limits refill by, so that they can be tested to the message. */
export function freezeRates() {
  let nowMs = Math.ceil(performance.now());
  const spy = vi.spyOn(performance, 'now').mockImplementation(() => nowMs);
  onTestFinished(() => spy.mockRestore());
  return (ms: number) => {
    nowMs += ms;
  };
}
