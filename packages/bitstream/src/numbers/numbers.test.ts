import { expect, test } from 'vitest';
import * as api from '../index.ts';
import { codeOf, fromHex, roundTrip, toHex, written } from '../testing/streams.ts';

const SAFE = Number.MAX_SAFE_INTEGER;

test.each<[api.BitType<number>, number, number]>([
  [api.u8, 0, 255],
  [api.i8, -128, 127],
  [api.u16, 0, 65535],
  [api.i16, -32768, 32767],
  [api.u24, 0, 2 ** 24 - 1],
  [api.u32, 0, 2 ** 32 - 1],
  [api.i32, -(2 ** 31), 2 ** 31 - 1],
  [api.varUint, 0, SAFE],
  [api.varInt, -SAFE, SAFE],
  [api.rangedInt({ min: -3, max: 4 }), -3, 4],
  [api.rangedInt({ min: -SAFE, max: 0 }), -SAFE, 0],
])('integer type %# holds its two ends and nothing past them', (plain, min, max) => {
  for (const type of [plain, api.compressed(plain)]) {
    expect([roundTrip(type, min), roundTrip(type, max)]).toEqual([min, max]);
    for (const value of [min - 1, max + 1, 0.5]) expect(codeOf(() => written(type, value))).toBe('invalid-value');
  }
});

test.each<[api.BitType<bigint>, bigint, bigint]>([
  [api.u64, 0n, 2n ** 64n - 1n],
  [api.i64, -(2n ** 63n), 2n ** 63n - 1n],
])('64-bit type %# holds its two ends and nothing past them', (type, min, max) => {
  expect([roundTrip(type, min), roundTrip(type, max)]).toEqual([min, max]);
  for (const value of [min - 1n, max + 1n, 1 as never])
    expect(codeOf(() => written(type, value))).toBe('invalid-value');
});

test('variable-length integers are LEB128, and zigzag when signed', () => {
  const hex = (type: api.BitType<number>) => (value: number) => toHex(written(type, value).getData());
  expect([0, 127, 128, 300].map(hex(api.varUint))).toEqual(['00', '7f', '8001', 'ac02']);
  expect([0, -1, 1, -64, 64, -150].map(hex(api.varInt))).toEqual(['00', '01', '02', '7f', '8001', 'ab02']);
});

test.each<[api.BitType<number>, string]>([
  [api.varUint, '8080808080808010'],
  [api.varUint, '808080808080808000'],
  [api.varInt, 'ffffffffffffff1f'],
  [api.rangedInt({ min: 0, max: 100 }), 'ca'],
])('type %# refuses a code past its range', (type, hex) => {
  expect(codeOf(() => new api.BitStream(fromHex(hex)).read(type))).toBe('invalid-data');
});

test('rangedInt takes the fewest bits, and checks its bounds', () => {
  const bits = (min: number, max: number) => written(api.rangedInt({ min, max }), max).getNumberOfBitsUsed();
  expect([bits(5, 5), bits(0, 1), bits(0, 100), bits(-128, 127), bits(0, 256), bits(0, SAFE)]).toEqual([
    0, 1, 7, 8, 9, 53,
  ]);
  for (const [min, max] of [
    [1, 0],
    [0.5, 1],
    [-SAFE, 1],
  ]) {
    expect(codeOf(() => api.rangedInt({ min, max }))).toBe('invalid-argument');
  }
});

test('plain floats carry NaN, infinities and -0, but f32 refuses to overflow', () => {
  for (const value of [Number.NaN, -Infinity, -0]) {
    expect([roundTrip(api.f32, value), roundTrip(api.f64, value)]).toEqual([value, value]);
  }
  expect(codeOf(() => written(api.f32, 1e39))).toBe('invalid-value');
});

test('compressed floats clamp, and +1 stays at the top', () => {
  for (const type of [api.compressed(api.f32), api.compressed(api.f64)]) {
    expect(roundTrip(type, -7)).toBe(-1);
    for (const value of [1, 7]) expect(roundTrip(type, value)).toBeCloseTo(1, 8);
  }
});
