import fc from 'fast-check';
import { expect, it } from 'vitest';
import { LANE_TABLES, TABLES } from './contexts.ts';
import { freshModel, learn } from './tables.ts';

const SYMBOLS = 15;

function teach(model: Int16Array, symbolCounts: number[]) {
  const counts = new Int32Array(model.length);
  counts.set(symbolCounts, TABLES);
  learn(model, counts);
}

function frequencies(model: Int16Array, at = TABLES) {
  expect([model[at], model[at + SYMBOLS]]).toEqual([0, 16_384]);
  return Array.from({ length: SYMBOLS }, (_, symbol) => model[at + symbol + 1] - model[at + symbol]);
}

it('starts each table most in favour of the size that its hint gives', () => {
  const model = freshModel(2);
  const likeliest = [0, 1, 4, 7].map((hint) => {
    const table = frequencies(model, LANE_TABLES + 512 + 64 * hint);
    return table.indexOf(Math.max(...table));
  });
  expect(likeliest).toEqual([0, 0, 7, 10]);
});

it('keeps every symbol possible, whatever it is taught', () => {
  const count = fc.oneof(fc.constant(0), fc.nat(3), fc.nat(2 ** 24));
  fc.assert(
    fc.property(fc.array(fc.array(count, { minLength: SYMBOLS, maxLength: SYMBOLS }), { maxLength: 30 }), (lessons) => {
      const model = freshModel(1);
      for (const lesson of lessons) teach(model, lesson);
      expect(Math.min(...frequencies(model))).toBeGreaterThan(0);
    }),
    { seed: 1 },
  );
});

it('gives nearly all of a table to the one symbol that keeps coming', () => {
  const model = freshModel(1);
  for (let lesson = 0; lesson < 12; lesson++) teach(model, [0, 0, 1000]);
  expect(frequencies(model)[2]).toBeGreaterThan(16_360);
});
