import { expect, test } from 'vitest';
import * as api from '../index.ts';
import { codeOf, fromHex, roundTrip, toHex, written } from '../testing/streams.ts';

const { array, BitStream, bool, enumeration, map, optional, struct, u8, u64, union, utf8 } = api;

test('a value that breaks its declaration is refused, by the name of the field', () => {
  const player = struct({
    id: u64,
    title: optional(utf8),
    team: enumeration(['red', 'blue']),
    bag: map(utf8, array(u8)),
  });
  const order = union('kind', { move: struct({ x: u8 }), quit: struct({}) });

  expect(() => new BitStream().write(player, { id: 1n, team: 'green', bag: new Map() })).toThrow(/^team: Expected/);
  expect(() => new BitStream().write(order, { kind: 'move' })).toThrow('x: Expected u8, got undefined');
});

test('a struct writes in declared order, whatever the shape of the value', () => {
  const type = struct({ a: u8, b: u8, c: u8 });
  class WithGetters {
    a = 1;
    get b() {
      return 2;
    }
    c = 3;
  }
  for (const value of [
    { a: 1, b: 2, c: 3, d: 4 },
    { a: 1, c: 3, b: 2 },
    { d: 4, a: 1, b: 2, c: 3 },
    new WithGetters(),
  ]) {
    expect(toHex(written(type, value).getData())).toBe('010203');
  }
});

test('an error names the path to the field', () => {
  const type = struct({ id: u8, stats: struct({ health: u8 }) });
  expect(() => written(type, { id: 1, stats: { health: 300 } })).toThrow('stats: health: Expected u8, got 300');
});

test('choices take the fewest bits', () => {
  expect(written(optional(u8), undefined).printBits()).toBe('0');
  expect(written(enumeration(['a', 'b', 'c']), 'c').printBits()).toBe('10');
  expect(written(union('is', { a: struct({}), b: struct({ on: bool }) }), { is: 'b', on: false }).printBits()).toBe(
    '10',
  );
});

test('choices refuse what is not listed', () => {
  const order = union('kind', { a: struct({}), b: struct({}), c: struct({}) });
  expect(codeOf(() => written(order, { kind: 'constructor' as never }))).toBe('invalid-value');
  expect(codeOf(() => new BitStream(fromHex('c0')).read(order))).toBe('invalid-data');
  for (const values of [[], ['a', 'a']]) expect(codeOf(() => enumeration(values))).toBe('invalid-argument');
});

test('a map refuses a repeated key, and keeps __proto__ as an ordinary one', () => {
  expect(codeOf(() => new BitStream(fromHex('0201050106')).read(map(u8, u8)))).toBe('invalid-data');
  expect([...roundTrip(map(utf8, u8), new Map([['__proto__', 1]]))]).toEqual([['__proto__', 1]]);
});

test("a user's type combines with the rest, and may use `this`", () => {
  const date = {
    unitMs: 1000,
    write(stream: api.BitStream, value: Date) {
      stream.write(api.u32, value.getTime() / this.unitMs);
    },
    read(stream: api.BitStream) {
      return new Date(stream.read(api.u32) * this.unitMs);
    },
  };
  const value = { at: new Date(5000), history: [new Date(0)] };
  expect(roundTrip(struct({ at: date, history: array(date) }), value)).toEqual(value);
});

test('signatures tell layouts apart', () => {
  const types = [
    struct({ a: u8 }),
    struct({ b: u8 }),
    struct({ a: api.compressed(u8) }),
    struct({ a: optional(u8) }),
    struct({ a: array(u8) }),
    struct({ a: array(u8, { maxLength: 3 }) }),
    enumeration(['a', 'b']),
    enumeration(['a,b']),
    api.quantizedFloat({ min: 0, max: 1, step: 0.1 }),
    api.quantizedFloat({ min: 0, max: 1, step: 0.01 }),
  ];
  expect(new Set(types.map((type) => type.signature)).size).toBe(types.length);
});

test.each([
  ['struct', (type) => struct({ x: type })],
  ['array', (type) => array(type)],
  ['map', (type) => map(u8, type)],
  ['compressed', (type) => api.compressed(type)],
  ['optional', (type) => optional(type)],
  ['union', (type) => union('kind', { a: type })],
] as [string, (type: never) => unknown][])('%s refuses what is not a type, as it is declared', (_, declare) => {
  for (const notType of [{ kind: 'int' }, 'u8', api.rangedInt, undefined]) {
    expect(() => declare(notType as never)).toThrow(expect.objectContaining({ code: 'invalid-argument' }));
  }
});

test('a map pads an entry that needs no bits to one', () => {
  const type = map(enumeration(['only']), struct({}));
  const stream = written(type, new Map([['only', {}]]));
  expect(stream.getWriteOffset()).toBe(9);
  expect([[...stream.read(type)], stream.getNumberOfUnreadBits()]).toEqual([[['only', {}]], 0]);
});

test('a struct refuses what is not an object', () => {
  for (const value of [undefined, null, 'text']) {
    expect(codeOf(() => written(struct({ title: optional(utf8) }), value as never))).toBe('invalid-value');
  }
});

test("a struct leaves the error of a user's type as it is", () => {
  const faulty = {
    write() {
      throw new Error('Mine');
    },
    read: () => 0,
  };
  expect(() => written(struct({ a: faulty }), { a: 0 })).toThrow(/^Mine$/);
});
