import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { expect, test } from 'vitest';
import type { Transport } from '../index.ts';
import { SimulatedNetwork } from './index.ts';

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');

const activities: Record<string, (transport: Transport, program: () => void) => unknown> = {
  listening: (transport, program) => transport.open({ onLink: program, onOffline: program }),
  dialling: (transport, program) => void transport.dial('nobody', 60_000).catch(program),
  'entering a room': (transport, program) => void transport.enterRoom('lobby').then(program),
  'waiting for a timer': (transport, program) => void transport.clock.setTimer(1000, program),
};

test.each(Object.keys(activities))('the network lets go of a program that crashes while %s', async (activity) => {
  const network = new SimulatedNetwork({ latencyMs: 50 });
  const start = async () => {
    const program = () => {};
    await activities[activity](network.transport('a'), program);
    return new WeakRef(program);
  };
  const program = await start();
  const isHeld = async () => {
    // A WeakRef holds its target until the present job ends.
    await new Promise(setImmediate);
    collectGarbage();
    return program.deref() !== undefined;
  };
  expect(await isHeld()).toBe(true);
  network.crash('a');
  await network.advance(61_000);
  expect([await isHeld(), network.bytesSent('a')]).toEqual([false, 0]);
});
