import { expect, test } from 'vitest';
import { dropAssignedFields } from './fields.ts';

test('a field that the constructor assigns loses its declaration, and the object is the same', () => {
  const source = 'class { a; b; c = this.a; constructor() { this.a = 1; } }';
  const dropped = dropAssignedFields(`(${source})`).toString();
  expect(dropped).toBe('(class {  b; c = this.a; constructor() { this.a = 1; } })');
  expect({ ...new Function(`return new ${dropped}()`)() }).toStrictEqual({ a: 1, b: undefined, c: undefined });
});

test('so does one in a derived class', () => {
  const dropped = dropAssignedFields('(class extends Error { a; constructor() { super(); this.a = 1; } })').toString();
  expect(dropped).not.toContain(' a;');
  expect({ ...new Function(`return new ${dropped}()`)() }).toStrictEqual({ a: 1 });
});

test.each([
  ['has a value', 'class A { a = f(); constructor() { this.a = 1; } }'],
  ['is private', 'class A { #a; a; constructor() { this.#a = 1; } }'],
  ['is static', 'class A { static a; constructor() { this.a = 1; } }'],
  ['has a computed name', 'class A { [a]; b; constructor() { this.a = 1; this[b] = 1; } }'],
  ['is only sometimes assigned', 'class A { a; b; constructor(x) { if (x) this.a = 1; this.b &&= 1; } }'],
  ['is assigned later', 'class A { a; b; constructor() { f(() => { this.a = 1; }); } m() { this.b = 1; } }'],
  ['is assigned on another object', 'class A { a; constructor(x) { x.a = 1; } }'],
])('a field that %s is left alone', (_, source) => {
  expect(dropAssignedFields(source).toString()).toBe(source);
});
