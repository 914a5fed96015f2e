import { expect, test } from 'vitest';
import { checkInteger, checkNumber, checkOneOf, createError } from './internal.ts';

const refusal = (message: string) => expect.objectContaining({ code: 'invalid-argument', message });

test('a check returns what is within its bounds', () => {
  expect([checkInteger('n', 1, 1, 3), checkInteger('n', 3, 1, 3), checkNumber('n', 0.5, 0.5, 0.5)]).toEqual([
    1, 3, 0.5,
  ]);
  expect(checkOneOf('mode', 'b', ['a', 'b'])).toBe(1);
});

test.each([
  [0, '0'],
  [4, '4'],
  [NaN, 'NaN'],
  ['2', 'string'],
  [Object.create(null), 'object'],
])('a check names the argument, its bounds and what it got (case %#)', (value, shown) => {
  expect(() => checkInteger('n', value, 1, 3)).toThrow(refusal(`n must be an integer from 1 to 3, got ${shown}`));
  expect(() => checkNumber('n', value, 1, 3)).toThrow(refusal(`n must be a number from 1 to 3, got ${shown}`));
});

test('a wrong choice is repeated only in part', () => {
  const message = `mode must be one of a, b, got ${'c'.repeat(64)}`;
  expect(() => checkOneOf('mode', 'c'.repeat(1000), ['a', 'b'])).toThrow(refusal(message));
});

test('an error has a cause only if it is given one', () => {
  expect('cause' in createError('code', 'Text')).toBe(false);
  expect(createError('code', 'Text', 0).cause).toBe(0);
});
