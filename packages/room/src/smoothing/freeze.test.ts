import { expect, test } from 'vitest';
import { Party, Player } from '../testing/party.ts';

const UNITS_PER_MS = 0.1;

test.each([2, 4, 6])("a guest's entity does not go back to where the host's freeze left it (seed %i)", async (seed) => {
  const party = new Party({ seed, latencyMs: 50, jitterMs: 10, loss: 0.02 });
  const { network } = party;
  const [host, mover, viewer] = await party.gather(3);
  const runner = mover.spawn(Player);
  const startMs = network.clock.now();
  mover.on('tick', () => (runner.x = (network.clock.now() - startMs) * UNITS_PER_MS));
  await network.advance(1000);
  const [copy] = viewer.all(Player);
  const drawn: number[] = [];
  const draw = () => drawn.push(viewer.smoothed(copy).x);
  await party.frames(1000, draw);
  network.stall(host.id, 2000);
  await party.frames(3000, draw);
  const longestStepBack = Math.max(...drawn.slice(1).map((x, index) => drawn[index] - x));
  // It may give back the 200 ms for which it kept its course.
  expect(longestStepBack / UNITS_PER_MS).toBeLessThan(250);
});
