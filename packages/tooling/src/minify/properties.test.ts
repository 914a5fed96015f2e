import { expect, test } from 'vitest';
import { shortenNames } from './internal-names.ts';
import { renameProperties } from './properties.ts';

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
const box = peer('class Box { secret = 1; }');

test('the most used member gets the first name that no property has', () => {
  const files = [peer('interface Pair { rare: 1; often(): void } pair.often(); pair.e;')];
  expect([...shortenNames(files, ['interface Public { t: number }'])]).toEqual([
    ['often', 'n'],
    ['rare', 'r'],
  ]);
  expect([...shortenNames([box], []).keys()]).toEqual(['secret']);
});

test.each([
  ['another package uses', [box, { part: 'inspector', code: 'const { secret } = box;' }], []],
  ['is in a package that speaks JSON', [{ ...box, part: 'transport' }], []],
  ['is also a string', [box, peer("'secret' in box;")], []],
  ['is also an export', [box, peer('export function secret() {}')], []],
  ['is marked internal', [peer('class Box {\n/**\n * Why.\n * @internal\n */\nreadonly secret = 1; }')], []],
  ['is declared elsewhere', [box], ['class Other {\n  static readonly secret?: number;\n}']],
  ['is declared in an inline type', [box], ['function f(options: { a: 1; secret(): void }): void;']],
])('a name that %s is left alone', (_, files, declarations) => {
  expect(shortenNames(files, declarations).has('secret')).toBe(false);
});
