// Inputs on which the C++ library misbehaves.
import { expect, test } from 'vitest';
import * as api from '../index.ts';
import { matrixOf, widestGap } from '../testing/catalogue.ts';
import { codeOf, fromHex, roundTrip, toHex, written } from '../testing/streams.ts';

test('normVector gives x = 0 where rounding puts y and z outside the circle', () => {
  expect(roundTrip(api.normVector, { x: 0, y: -0.6, z: -0.8 }).x).toBe(0);
});

test('normQuat caps a component above 1', () => {
  expect(roundTrip(api.normQuat, { x: 1.001, y: 0, z: 0, w: 0 }).x).toBe(1);
});

test('orthMatrix keeps a half turn, or nearly one, about any axis', () => {
  const parts = [-2, -1, -0.01, 0, 1, 3];
  for (const [a, b, c] of parts.flatMap((x) => parts.flatMap((y) => parts.map((z) => [x, y, z])))) {
    for (const w of a || b || c ? [0, 1e-8, -1e-5, 0.002] : []) {
      const scale = Math.sqrt(1 - w * w) / Math.hypot(a, b, c);
      const matrix = matrixOf({ x: a * scale, y: b * scale, z: c * scale, w });
      const received = roundTrip(api.orthMatrix, matrix);
      expect(widestGap(matrix, received), `${[a, b, c, w]}`).toBeLessThan(0.016);
      expect(codeOf(() => written(api.orthMatrix, received))).toBeUndefined();
    }
  }
});

test.each([
  ['a reflection', [-1, 0, 0, 0, 1, 0, 0, 0, 1]],
  ['a scaled matrix', [1.02, 0, 0, 0, 1, 0, 0, 0, 1]],
  ['a sheared matrix', [1, 0.05, 0, 0, 1, 0, 0, 0, 1]],
  ['eight numbers', [1, 0, 0, 0, 1, 0, 0, 0]],
])('orthMatrix refuses %s', (_, matrix) => {
  expect(codeOf(() => written(api.orthMatrix, matrix))).toBe('invalid-value');
});

test('vector refuses a length whose square overflows, and reads no NaN', () => {
  expect(roundTrip(api.vector, { x: 1.8e19, y: 0, z: 0 }).x / 1.8e19).toBeCloseTo(1);
  expect(codeOf(() => written(api.vector, { x: 1.9e19, y: 0, z: 0 }))).toBe('invalid-value');
  expect(codeOf(() => written(api.f32, Number.NaN).read(api.vector))).toBe('invalid-data');
});

test('rakRange takes no bits for one value, and refuses what is outside', () => {
  const only = api.rakRange(api.u8, { min: 5, max: 5 });
  expect([written(only, 5).getNumberOfBitsUsed(), roundTrip(only, 5)]).toEqual([0, 5]);
  expect(codeOf(() => written(only, 6))).toBe('invalid-value');
  expect(codeOf(() => written(api.rakRange(api.u8, { min: 0, max: 5, allowOutside: true }), 256))).toBe(
    'invalid-value',
  );
  expect(codeOf(() => api.rakRange(api.u8, { min: 0, max: 256 }))).toBe('invalid-argument');
});

test('rakString keeps NUL, and refuses more than its count can say', () => {
  for (const text of ['a\0b', 'x'.repeat(65535)]) expect(roundTrip(api.rakString, text)).toBe(text);
  expect(codeOf(() => written(api.rakString, 'é'.repeat(32768)))).toBe('invalid-value');
});

test('alignedBytesSafe cuts at its cap', () => {
  expect(toHex(roundTrip(api.alignedBytesSafe({ maxBytes: 2 }), fromHex('010203')))).toBe('0102');
});

test('addresses are IPv4, and networkId is for raknet2', () => {
  for (const ip of ['::1', '1.2.3', '1.2.3.256']) {
    expect(codeOf(() => written(api.playerId, { ip, port: 1 }))).toBe('invalid-value');
  }
  expect(codeOf(() => new api.BitStream(fromHex('06000000000000')).read(api.systemAddress))).toBe('invalid-data');
  expect(codeOf(() => written(api.networkId, 1, { dialect: 'raknet4' }))).toBe('invalid-argument');
});

test.each([
  [1, 1],
  [1, 0],
  [0, Infinity],
  [Number.NaN, 1],
  [-3e38, 3e38],
])('float16 refuses the range from %d to %d', (min, max) => {
  expect(codeOf(() => api.float16({ min, max }))).toBe('invalid-argument');
});

test.each(['raknet2', 'raknet4'] as const)('a zero vector is its length alone in %s', (dialect) => {
  const zero = { x: 0, y: 0, z: 0 };
  expect(toHex(written(api.vector, zero, { dialect }).getData())).toBe('00000000');
  expect(roundTrip(api.vector, zero, { dialect })).toEqual(zero);
});
