import { expect, test } from 'vitest';
import { importAliases } from './aliases.ts';

test('an alias of a retyped function becomes an import, and the first name still works', () => {
  const source = 'import { createError as make, other } from "a"; const peerError = make; export { peerError, make };';
  expect(importAliases(source).toString()).toBe(
    'import { createError as make, createError as peerError, other } from "a";  export { peerError, make };',
  );
});

test.each([
  ['is of another import', 'import { read } from "a"; const alias = read;'],
  ['is of another import under that name', 'import { read as createError } from "a"; const alias = createError;'],
  ['is of a default import', 'import createError from "a"; const alias = createError;'],
  ['is of a local', 'function createError() {} const alias = createError;'],
  ['may be reassigned', 'import { createError } from "a"; let alias = createError;'],
  ['is nested', 'import { createError } from "a"; (createError) => { const alias = createError; };'],
  ['is a pattern', 'import { createError } from "a"; const { name } = createError;'],
  ['shares its statement', 'import { createError } from "a"; const alias = createError, other = 1;'],
])('an alias that %s is left alone', (_, source) => {
  expect(importAliases(source).toString()).toBe(source);
});
