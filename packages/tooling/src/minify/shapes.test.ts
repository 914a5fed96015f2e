import { expect, test } from 'vitest';
import { fixtureRepo } from '../testing/fixture-repo.ts';
import { surveyNames } from './internal-names.ts';
import { surveyShapes } from './shapes.ts';

const APART = {
  'two classes': 'class A { one = 1; } class B { two = 2; }',
  'two literals': 'interface A { one: 1 } interface B { two: 2 } const a: A = { one: 1 }, b: B = { two: 2 };',
  'an instance and its class': 'class A { one = 1; static two = 2; }',
  'a cast that only drops undefined': 'class A { one = 1; } class B { two = 2; } (a?: A) => a as A;',
  'a literal assigned over the same members':
    'class A { one = 1; } class B { two = 2; } Object.assign(new A(), { one: 3 });',
};

const TOGETHER = {
  'one class': 'class A { one = 1; two() {} }',
  'a class and its base': 'class A { private one = 1; } class B extends A { two = 2; }',
  'static members of a class and its base': 'class A { static one = 1; } class B extends A { static two = 2; }',
  "a mixin's base": 'class A { one = 1; } const mix = (Base: typeof A) => class extends Base { two = 2; };',
  'one literal': 'interface A { one: 1 } interface B { two: 2 } const both = { one: 1, two: 2 };',
  'a union': 'class A { one = 1; } class B { two = 2; } (either: A | B) => either;',
  'an intersection': 'class A { one = 1; } class B { two = 2; } (both: A & B) => both;',
  'an optional member': 'class A { one = 1; } class B { two = 2; } (some: Partial<A>) => some.one;',
  'a cast': 'class A { one = 1; } class B { two = 2; } (thing: object) => (thing as A).one;',
  'a cast from any': "class A { one = 1; } class B { two = 2; } JSON.parse('') as A;",
  'a read from any': "class A { one = 1; } class B { two = 2; } JSON.parse('').one;",
  'a pattern on any': "class A { one = 1; } class B { two = 2; } const { one: first } = JSON.parse('');",
  'a spread that hides a member': 'class A { one = 1; } class B { two = 2; } (b: object) => ({ one: 1, ...b });',
  'an assignment that hides one': 'class A { one = 1; } class B { two = 2; } (b: object) => Object.assign(new A(), b);',
  'a member added by assignment':
    'class A { one = 1; } class B { two = 2; } (b: object) => Object.assign(b, { one: 1 });',
  'a cast of an array': 'class A { one = 1; } class B { two = 2; } (things: object[]) => things as A[];',
  'a cast of a map':
    'class A { one = 1; } class B { two = 2; } (things?: Map<number, object>) => things as Map<number, A> | undefined;',
  'a cast in brackets': 'class A { one = 1; } class B { two = 2; } (thing: object) => <A>thing;',
  'a guard': 'class A { one = 1; } class B { two = 2; } (thing: unknown): thing is A => !!thing;',
  'an any that is given a type': 'class A { one = 1; } class B { two = 2; } const a: A = Object.create(new B());',
  'an index signature': 'class A { one = 1; } class B { two = 2; } (bag: Record<string, number>) => bag.one;',
  'an assignment of a spread':
    'class A { one = 1; } class B { two = 2; } (b: object) => Object.assign(new A(), { ...b });',
  'a defined member':
    'class A { one = 1; } class B { two = 2; } Object.defineProperties(new B(), { one: { value: 1 } });',
};

test('members can share a short name unless they can be on one object', () => {
  const cases = Object.entries({ ...APART, ...TOGETHER });
  // One program is much quicker than many, so each case has members of its own.
  const files = cases.map(([, code], index) => ({
    part: 'peer',
    path: `packages/peer/src/case${index}.ts`,
    code: `${code.replace(/\b(one|two)\b/g, `$1${index}`)} export {};`,
  }));
  const root = fixtureRepo(Object.fromEntries(files.map(({ path, code }) => [path, code])));
  const shapes = surveyShapes(
    root,
    files.map(({ path }) => path),
  );
  const { meet } = surveyNames(files, [], shapes);
  const meeting = cases.filter((_, index) => meet(`one${index}`, `two${index}`) && meet(`two${index}`, `one${index}`));
  expect(meeting.map(([name]) => name)).toEqual(Object.keys(TOGETHER));
});

test("the platform's members count only where the code uses them, however it does", () => {
  const path = 'packages/peer/src/text.ts';
  const code = `
    const { written } = new TextEncoder().encodeInto('', new Uint8Array());
    const options = { fatal: true };
    const decoder: { encoding: string } = new TextDecoder('utf-8', options);
    export class Track { nonce = written; link = ''; read = /a/.exec(this.link)?.index; }`;
  const { ofThePlatform } = surveyShapes(fixtureRepo({ [path]: code }), [path]);
  expect([...ofThePlatform].sort()).toEqual(['encodeInto', 'encoding', 'exec', 'fatal', 'index', 'written']);
});
