import { expect, test } from 'vitest';
import * as api from '../index.ts';
import { codeOf, fromHex, roundTrip, written } from '../testing/streams.ts';

const { quantizedAngle, quantizedFloat, smallestThree } = api;

test('quantizedFloat returns the decimal that a step names, and both ends exactly', () => {
  const type = quantizedFloat({ min: -4000, max: 4000, step: 0.1 });
  expect([12.34, -0.29, 0, -4000, 4000].map((value) => roundTrip(type, value))).toEqual([12.3, -0.3, 0, -4000, 4000]);
  expect(roundTrip(quantizedFloat({ min: 0, max: 1, step: 0.3 }), 1)).toBe(1);
});

test('quantizedFloat takes the fewest bits for its steps', () => {
  expect(quantizedFloat({ min: -327, max: 327, step: 0.01 }).minBits).toBe(16);
  expect(quantizedFloat({ min: 0.1, max: 0.4, step: 0.1 }).minBits).toBe(2);
  expect(quantizedFloat({ min: 0, max: 1, bits: 5 }).minBits).toBe(5);
});

test('quantizedFloat refuses a value out of range, unless it clamps or only rounding put it there', () => {
  const range = { min: 0, max: 0.3, step: 0.1 };
  expect(roundTrip(quantizedFloat(range), 0.1 + 0.2)).toBe(0.3);
  for (const value of [-0.06, 0.36]) expect(codeOf(() => written(quantizedFloat(range), value))).toBe('invalid-value');
  expect([-9, 9].map((value) => roundTrip(quantizedFloat({ ...range, clamp: true }), value))).toEqual([0, 0.3]);
});

test('quantizedFloat refuses a code past its last step', () => {
  const type = quantizedFloat({ min: 0, max: 4, step: 1 });
  expect(codeOf(() => new api.BitStream(fromHex('a0')).read(type))).toBe('invalid-data');
});

test.each([
  { min: 1, max: 1, step: 1 },
  { min: 0, max: 1, step: 0 },
  { min: 0, max: 1, step: -1 },
  { min: 0, max: 2 ** 32, step: 1 },
  { min: 0, max: Infinity, bits: 8 },
  { min: 0, max: 1, bits: 33 },
  { min: 0, max: 1, bits: 8, step: 0.1 },
  { min: 0, max: 1 },
])('quantizedFloat refuses the options %j', (options) => {
  expect(codeOf(() => quantizedFloat(options as never))).toBe('invalid-argument');
});

test('quantizedAngle wraps into [0, 2π)', () => {
  const type = quantizedAngle({ bits: 8 });
  const angles = [2 * Math.PI - 0.001, -Math.PI / 2, 5 * Math.PI];
  expect(angles.map((angle) => roundTrip(type, angle))).toEqual([0, 1.5 * Math.PI, Math.PI]);
});

test('smallestThree keeps the identity exact, normalises, and takes 2 + 3 × bits', () => {
  const type = smallestThree({ bits: 9 });
  expect(roundTrip(type, { x: 0, y: 0, z: 0, w: -3 })).toEqual({ x: 0, y: 0, z: 0, w: 1 });
  expect(written(type, { x: 1, y: 1, z: 1, w: 1 }).getNumberOfBitsUsed()).toBe(29);
  expect(codeOf(() => written(type, { x: 0, y: 0, z: 0, w: 0 }))).toBe('invalid-value');
});

test('smallestThree reads a unit quaternion even from bits outside the unit sphere', () => {
  const { x, y, z, w } = new api.BitStream(new Uint8Array(4)).read(smallestThree({ bits: 9 }));
  expect(Math.hypot(x, y, z, w)).toBeCloseTo(1, 12);
});

test.each([Number.NaN, Infinity, -Infinity])('every quantised type refuses %d', (bad) => {
  const scalars = [
    quantizedFloat({ min: 0, max: 1, bits: 8, clamp: true }),
    quantizedAngle({ bits: 8 }),
    api.float16({ min: 0, max: 1 }),
    api.compressed(api.f32),
    api.compressed(api.f64),
  ];
  const cases: [api.BitType<unknown>, unknown][] = scalars.map((type) => [type, bad]);
  for (const type of [api.vector, api.normVector, api.normQuat, smallestThree({ bits: 9 })]) {
    for (const key of 'xyz') cases.push([type, { x: 0, y: 0, z: 0, w: 1, [key]: bad }]);
  }
  cases.push([api.normQuat, { x: 0, y: 0, z: 0, w: bad }], [api.orthMatrix, [1, 0, 0, 0, 1, 0, 0, 0, bad]]);
  for (const dialect of ['raknet2', 'raknet4'] as const) {
    for (const [type, value] of cases) expect(codeOf(() => written(type, value, { dialect }))).toBe('invalid-value');
  }
});
