import { expect, test } from 'vitest';
import { inlineConstants } from './constants.ts';

const run = (code: string) => new Function(`${code}; return result;`)();

test.each([
  ['arithmetic', 'var A = 1 << 4, B = A - 1; var result = [2 * B, -B, 3 - B, B ** 2];'],
  ['a negative number', 'var A = -2; var result = [A ** 2, 1 -A];'],
  ['a method call', 'var A = 255; var result = A.toString(16);'],
  ['objects', 'var A = 1; var result = [{ A }, { [A]: A }, { A: 5 }.A, [7, 8][A]];'],
  ['defaults and classes', 'var A = 3; var result = [((x = A) => x)(), (() => A)(), new (class { x = A })().x];'],
  ['a case', 'var A = 3; var result; switch (3) { case A: result = A }'],
])('a constant in %s is replaced, and gives the same value', (_, source) => {
  const inlined = inlineConstants(source).toString();
  expect(run(inlined.replace(/^var A = [^,;]+/, 'var unused'))).toEqual(run(source));
});

test.each([
  ['assigned', 'var A = 1; A = 2; f(A);'],
  ['counted up', 'var A = 1; A++; f(A);'],
  ['destructured into', 'var A = 1; ({ A } = b); f(A);'],
  ['hidden by a parameter', 'var A = 1; f((A) => A);'],
  ['hidden by a local', 'var A = 1; { const { b: A } = c; f(A); }'],
  ['not a number', 'var A = "text", B = f(1), C = 1n; f(A, B, C);'],
  ['only exported', 'var A = 1; export { A };'],
])('a variable that is %s is left alone', (_, source) => {
  expect(inlineConstants(source).toString()).toBe(source);
});
