import fc from 'fast-check';
import { expect, it } from 'vitest';
import { LANE_TABLES, TABLES } from './contexts.ts';
import { freshModel, learn } from './tables.ts';

function teach(model: Int32Array, sizeCounts: number[]) {
  const counts = new Int32Array(model.length);
  counts.set(sizeCounts, TABLES);
  learn(model, counts);
}

/** The code of each size, in the order in which its bits are sent. */
function codesOf(model: Int32Array, at = TABLES) {
  return Array.from(model.subarray(at, at + 32), (entry) =>
    Array.from({ length: entry & 15 }, (_, bit) => (entry >> (4 + bit)) & 1).join(''),
  );
}

function expectSound(codes: string[]) {
  expect(codes.reduce((share, code) => share + 2 ** -code.length, 0)).toBe(1);
  expect(codes.filter((code) => codes.filter((other) => other.startsWith(code)).length > 1)).toEqual([]);
  expect(Math.max(...codes.map((code) => code.length))).toBeLessThanOrEqual(14);
}

it.each([0, 1, 4, 7, 14])('starts the table of hint %i most in favour of that size', (hint) => {
  const codes = codesOf(freshModel(2), LANE_TABLES + 512 + 32 * hint);
  expectSound(codes);
  expect(codes[hint].length).toBe(Math.min(...codes.map((code) => code.length)));
});

it('gives the codes of the example in the protocol page', () => {
  expect(codesOf(freshModel(0)).slice(0, 4)).toEqual(['1', '000', '011', '0011']);
});

it('keeps a complete prefix code of at most 14 bits, whatever it is taught', () => {
  const count = fc.oneof(fc.constant(0), fc.nat(3), fc.nat(2 ** 16));
  fc.assert(
    fc.property(fc.array(fc.array(count, { minLength: 32, maxLength: 32 }), { maxLength: 30 }), (lessons) => {
      const model = freshModel(0);
      for (const lesson of lessons) teach(model, lesson);
      expectSound(codesOf(model));
    }),
    { seed: 1 },
  );
});

it.each([1.3, 1.5, 1.618, 1.8, 2])('and on counts that fall by %f, which make the deepest trees', (ratio) => {
  const model = freshModel(0);
  const counts = Array.from({ length: 32 }, (_, size) => Math.floor(2 ** 16 / ratio ** size));
  for (let lesson = 0; lesson < 20; lesson++) teach(model, counts);
  expectSound(codesOf(model));
});

it('gives one bit to a size that keeps coming', () => {
  const model = freshModel(0);
  teach(model, [...Array(20).fill(0), 1000]);
  expect(codesOf(model)[20]).toHaveLength(1);
});
