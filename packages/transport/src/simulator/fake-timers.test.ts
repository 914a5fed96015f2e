import { expect, onTestFinished, test, vi } from 'vitest';
import { SimulatedNetwork } from './index.ts';

test("virtual time runs under a test's fake timers", async () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const network = new SimulatedNetwork();
  const onTimer = vi.fn();
  network.clock.setTimer(5, onTimer);
  await network.advance(10);
  expect(onTimer).toHaveBeenCalledOnce();
});
