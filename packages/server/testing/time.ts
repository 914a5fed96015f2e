import { onTestFinished, vi } from 'vitest';

/** Stops the clock that rate limits refill by, so that they can be tested to the message. */
export function freezeRates() {
  let nowMs = Math.ceil(performance.now());
  const spy = vi.spyOn(performance, 'now').mockImplementation(() => nowMs);
  onTestFinished(() => spy.mockRestore());
  return (ms: number) => {
    nowMs += ms;
  };
}
