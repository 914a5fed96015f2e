import { expect, test } from 'vitest';
import { declareAsArrows } from './arrows.ts';

test('functions become arrows, and can still be called before their place', async () => {
  const source = `
    function twice(x) { return add(x, x); }
    globalThis.arrowResult = [twice(2), later(), add.name];
    function add(a, b = 0) { return a + b; }
    async function later() { return 1; }`;
  const arrows = declareAsArrows(source).toString();
  expect(arrows).not.toContain('function');
  const scope = {};
  new Function('globalThis', arrows)(scope);
  expect(await Promise.all(scope.arrowResult)).toEqual([4, 1, 'add']);
});

test.each([
  ['uses this', 'function f() { return () => this; }'],
  ['uses arguments', 'function f() { return arguments.length; }'],
  ['is a generator', 'function* f() {}'],
  ['is nested', 'const f = () => { function g() {} };'],
])('a function that %s is left alone', (_, source) => {
  expect(declareAsArrows(source).toString()).toBe(source);
});
