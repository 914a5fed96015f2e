import { expect, test } from 'vitest';
import { hoistPrivateFields } from './private-order.ts';

test('private fields come first, those with no value ahead, and the object is the same', () => {
  const source = '(class { a = 1; #b = [-1]; c = this.#b; /** Why. */ #d; m() {} #e = new Map(); #f; })';
  const hoisted = hoistPrivateFields(source).toString();
  expect(hoisted).toBe('(class { /** Why. */ #d; #f; #b = [-1]; #e = new Map(); a = 1; c = this.#b; m() {} })');
  expect(Object.entries(new Function(`return new ${hoisted}()`)())).toEqual([
    ['a', 1],
    ['c', [-1]],
  ]);
});

test('a class inside a field moves its own, even with no space between members', () => {
  const hoisted = hoistPrivateFields('(class{#a=0;b=class{c;#d;};#e;})').toString();
  expect(hoisted).toBe('(class{#e;#a=0;b=class{#d;c;};})');
});

test.each([
  ['is in place', '#a; #b = 0; c;'],
  ['is public', 'a = f(); b = 0; c;'],
  ['is static', 'a; static #b;'],
  ['reads another', 'a = 1; #b = this.a;'],
  ['reads a variable', 'a = count++; #b = -count;'],
  ['makes a call', 'a = f(); #b = [f()];'],
  ['runs a constructor of ours', 'a = f(); #b = new Queue();'],
  ['fills a collection', 'a = f(); #b = new Set(items);'],
])('a field that %s is left alone', (_, members) => {
  const source = `class A { ${members} }`;
  expect(hoistPrivateFields(source).toString()).toBe(source);
});
