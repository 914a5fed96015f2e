import { expect, test } from 'vitest';
import { type NameSurvey, type PackageFile, surveyNames } from './internal-names.ts';
import { renameProperties } from './properties.ts';
import { surveyRepo } from './repo-survey.ts';
import { findUnsafeNames, namesFor, pickShortNames, renderShortNames } from './short-names.ts';

test('a property is renamed in every form, and the program gives the same result', () => {
  const source = `
    class Box { size = 1; #size = 2; get width() { return this.size + this.#size; } grow() { return ++this.size; } }
    const size = 10, box = new Box(), { width, depth = 100 } = box, { size: other } = { size, width() {} };
    [box?.grow(), width, depth, other, { [size]: 5 }[size]];`;
  const names = new Map(Object.entries({ size: 'a', width: 'b', grow: 'c', depth: 'd' }));
  const renamed = renameProperties(source, names).toString();
  expect(renamed).not.toMatch(/\.(size|grow)|width\(/);
  const run = (code: string) => new Function(code.replace('[box?', 'return [box?'))();
  expect([run(source), run(renamed)]).toEqual(Array(2).fill([2, 3, 100, 10, 5]));
});

const peer = (code: string) => ({ part: 'peer', code });
/** Every member is loose here: what types can show is tested beside `surveyShapes`. */
const survey = (files: PackageFile[], declarations: string[]) =>
  surveyNames(files, declarations, {
    neighbours: new Map(),
    ofThePlatform: new Set(),
    loose: new Set(files.flatMap(({ code }) => code.split(/\W/))),
  });
const listOf = (found: NameSurvey) => renderShortNames(pickShortNames(found));
const box = peer('class Box { secret = 1; }');

test('the most used member gets the first name that no property has', () => {
  const files = [peer('interface Pair { rare: 1; often(): void } pair.often(); pair.e; pair["t"];')];
  expect(listOf(survey(files, ['interface Matrix { n: number }']))).toBe('often n\nrare r\n');
});

test('a listed name is reported once it is public, or its short name is in use', () => {
  const names = new Map([['secret', 'e']]);
  expect(findUnsafeNames(names, survey([box], []))).toEqual([]);
  expect(findUnsafeNames(names, survey([box], ['interface Public { secret: 1 }']))).toHaveLength(1);
  expect(findUnsafeNames(names, survey([box, peer('box.e;')], []))).toHaveLength(1);
});

test.each([
  ['apart', 'interface A { one: 1 }', 'interface B { two: 1 }', true],
  ['in one package', 'interface A { one: 1 }', 'interface B { two: 1 } a.one;', false],
  ['apart, but one is optional', 'interface A { one?(): void }', 'interface B { two: 1 }', false],
])('two loose names that are used %s share a short name, or not', (_, inPeer, inRoom, isShared) => {
  const found = survey([peer(inPeer), { part: 'room', code: inRoom }], []);
  expect(listOf(found)).toBe(`one e\ntwo ${isShared ? 'e' : 't'}\n`);
  expect(findUnsafeNames(new Map(Object.entries({ one: 'e', two: 'e' })), found)).toHaveLength(isShared ? 0 : 2);
});

test('a class member that is hidden from users must start with $, and still does once it is short', () => {
  const surveyWith = (name: string) =>
    survey([peer(`class Box {\n/**\n * Why.\n * @internal\n */\nreadonly ${name} = 1; }`)], []);
  expect(findUnsafeNames(new Map(), surveyWith('secret'))).toEqual([expect.stringContaining('Call it $secret.')]);
  expect(findUnsafeNames(new Map(), surveyWith('$secret'))).toEqual([]);
  expect(listOf(surveyWith('$secret'))).toBe('$secret $e\n');
});

test("a package that speaks JSON keeps a name that another's is shortened from, but not a hidden one", () => {
  const transport = { part: 'transport', code: 'class Link { $hidden = 1; } send({ secret: 1, e: 2 });' };
  const list = listOf(survey([box, transport], []));
  expect(list).toBe('secret t\n$hidden $e\n');
  const names = new Map(Object.entries({ secret: 't', $hidden: '$e' }));
  const renamedIn = (path: string) => [...namesFor(path, names).keys()];
  expect(renamedIn('/packages/server/src/clone/packages/peer/src/peer.ts')).toEqual(['secret', '$hidden']);
  expect(renamedIn('/clone/packages/transport/src/webrtc/link.ts')).toEqual(['$hidden']);
  expect(renamedIn('C:\\clone\\packages\\server\\src\\index.ts')).toEqual(['$hidden']);
});

test("the transport's listed methods are renamed, and its others are not", () => {
  const transport = { part: 'transport', code: 'class Path { onRoute() {} unlisted() {} }' };
  expect(listOf(survey([transport], []))).toBe('onRoute e\n');
  expect(survey([transport], ['interface Public { onRoute(): void }']).internal).toEqual([]);
  expect(namesFor('/packages/transport/src/path.ts', new Map([['onRoute', 'e']])).size).toBe(1);
});

test('a member of the transport shares a short name only with one that cannot be looked for on its objects', () => {
  const transport = { part: 'transport', code: 'class Path { onRoute() {} onDrain() {} }' };
  const shapes = { neighbours: new Map(), ofThePlatform: new Set<string>(), loose: new Set(['cast']) };
  const { meet } = surveyNames([transport, peer('interface A { plain: 1; cast: 1; maybe?: 1 }')], [], shapes);
  const others = ['onDrain', 'plain', 'cast', 'maybe'];
  expect(others.filter((name) => meet('onRoute', name))).toEqual(['onDrain', 'cast', 'maybe']);
  expect(others.filter((name) => meet(name, 'onRoute'))).toEqual(['onDrain', 'cast', 'maybe']);
});

test.each([
  ["create('e');", false],
  ["const signature = signed ? 'e' : 't';", false],
  ["box['e'];", true],
  ["({ 'e': 1 });", true],
  ["'e' in box;", true],
  ["for (const axis of ['e']) box[axis];", true],
  ["const key = 'e';", true],
])('in a package that keeps its names, %s takes a short name: %s', (code, isTaken) => {
  expect(survey([{ part: 'inspector', code }], []).taken.has('e')).toBe(isTaken);
  expect(survey([peer(code)], []).taken.has('e')).toBe(true);
});

test('a survey that cannot see its inputs fails, rather than find too many names', () => {
  expect(() => surveyRepo(import.meta.dirname)).toThrow('has no file');
});

test.each([
  ['a package of neither sort uses', [box, { part: 'newcomer', code: 'const { secret } = box;' }], []],
  ['is in a package that speaks JSON', [{ ...box, part: 'transport' }], []],
  ['is also a string', [box, peer("'secret' in box;")], []],
  ['is also an export', [box, peer('export function secret() {}')], []],
  ['is declared elsewhere', [box], ['class Other {\n  static readonly secret?: number;\n}']],
  ['is declared in an inline type', [box], ['function f(options: { a: 1; secret(): void }): void;']],
])('a name that %s is left alone', (_, files, declarations) => {
  expect(survey(files, declarations).internal).not.toContain('secret');
});
