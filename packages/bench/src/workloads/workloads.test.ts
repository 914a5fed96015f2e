import { expect, test } from 'vitest';
import { isWithinPrecision } from './precision.ts';
import { swarm } from './swarm.ts';

test('swarm is the world that the published figures are stated on', () => {
  const { frames } = swarm();
  const expected = [-184.80881290733538, -122.47175949707622, 3.652708685974538, 73];
  expect([frames.length, frames[399].size]).toEqual([400, 1000]);
  expect(frames[399].get(0)).toEqual(expected.map((value) => expect.closeTo(value, 9)));
});

test('a value counts as received within half a step, and no further', () => {
  const float = { name: 'x', kind: 'float', min: 0, max: 9, step: 0.01 } as const;
  expect([1.005, 1.006, Number.NaN].map((got) => isWithinPrecision(float, 1, got))).toEqual([true, false, false]);
  const angle = { name: 'a', kind: 'angle', bits: 8 } as const;
  expect([6.275, 6.26].map((sent) => isWithinPrecision(angle, sent, 0))).toEqual([true, false]);
  const rotation = { name: 'r', kind: 'quaternion', bits: 9 } as const;
  const near = (x: number) => isWithinPrecision(rotation, { x: 0, y: 0, z: 0, w: 1 }, { x, y: 0, z: 0, w: -1 });
  expect([near(0.002), near(0.006)]).toEqual([true, false]);
});
