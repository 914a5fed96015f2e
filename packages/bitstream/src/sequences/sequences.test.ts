import { expect, test } from 'vitest';
import * as api from '../index.ts';
import { codeOf, fromHex, roundTrip, toHex, written } from '../testing/streams.ts';

const { BitStream, typedArray, utf8 } = api;

test.each(['', 'a\0b', '\ufeffmark', 'é中😀', 'x'.repeat(24), 'x'.repeat(25), 'ü'.repeat(70_000)])(
  'utf8 keeps text %#',
  (text) => {
    expect(roundTrip(utf8, text)).toBe(text);
  },
);

test('utf8 is a count and the bytes, and mends half a surrogate pair', () => {
  expect(toHex(written(utf8, 'hello').getData())).toBe('0568656c6c6f');
  expect(roundTrip(utf8, 'a\ud83d')).toBe('a\ufffd');
});

test('utf8 refuses bytes that are not UTF-8, and then reads on', () => {
  expect(codeOf(() => new BitStream(fromHex('02e4b8')).read(utf8))).toBe('invalid-data');
  expect(roundTrip(utf8, '中')).toBe('中');
});

const numbered = (size: number) => new Map(Array.from({ length: size }, (_, i) => [i, true]));

test.each<[api.BitType<unknown>, api.BitType<unknown>, (size: number) => unknown]>([
  [api.boundedUtf8({ maxBytes: 4 }), utf8, (size) => 'x'.repeat(size)],
  [api.boundedUtf8({ maxBytes: 4 }), utf8, (size) => `é${'x'.repeat(size - 2)}`],
  [api.boundedBytes({ maxBytes: 4 }), api.bytes, (size) => new Uint8Array(size)],
  [api.array(api.u8, { maxLength: 4 }), api.array(api.u8), (size) => Array(size).fill(1)],
  [api.map(api.u8, api.bool, { maxLength: 4 }), api.map(api.u8, api.bool), numbered],
])('cap %# holds on both sides', (capped, open, make) => {
  expect(roundTrip(capped, make(4))).toEqual(make(4));
  expect(codeOf(() => written(capped, make(5)))).toBe('invalid-value');
  expect(codeOf(() => written(open, make(5)).read(capped))).toBe('invalid-data');
});

test.each([api.boundedUtf8, api.boundedBytes])('bounded type %# is never declared without its cap', (declare) => {
  for (const options of [{ maxLength: 4 }, { maxBytes: undefined }, 4]) {
    expect(codeOf(() => declare(options as never))).toBe('invalid-argument');
  }
});

test('a count larger than the bits left is refused before any item is read', () => {
  let reads = 0;
  const spy: api.BitType<number> = { minBits: 16, write() {}, read: () => reads++ };
  for (const type of [utf8, api.bytes, api.array(spy), api.map(spy, spy), api.array(api.struct({}))]) {
    expect(codeOf(() => new BitStream(fromHex('ffffffffff0f0000')).read<unknown>(type))).toBe('end-of-stream');
  }
  expect(codeOf(() => new BitStream(fromHex('02000000')).read(api.array(spy)))).toBe('end-of-stream');
  expect(reads).toBe(0);
});

test.each(['raknet2', 'raknet4'] as const)('typedArray reads a dumped std::vector, in %s', (dialect) => {
  const file = new BitStream(fromHex('0200000000000000' + '0000803f000000c0' + '01000000' + '010002000300'), {
    dialect,
  });
  expect(file.read(typedArray(Float32Array, { countBits: 64 }))).toEqual(Float32Array.of(1, -2));
  expect(file.read(typedArray(Uint16Array, { components: 3 }))).toEqual(Uint16Array.of(1, 2, 3));
  file.assertStreamEmpty();
});

test('typedArray writes only the part that a view covers', () => {
  const view = BigInt64Array.of(1n, -2n, 3n).subarray(1, 2);
  expect(toHex(written(typedArray(BigInt64Array), view).getData())).toBe('01000000feffffffffffffff');
});

test('typedArray refuses another kind of array, a ragged one, and a false count', () => {
  expect(codeOf(() => written(typedArray(Float32Array), new Int32Array(1) as never))).toBe('invalid-value');
  expect(codeOf(() => written(typedArray(Uint8Array, { components: 3 }), new Uint8Array(4)))).toBe('invalid-value');
  const type = typedArray(Uint8Array, { countBits: 64 });
  for (const hex of ['ffffffff0000000001', '010000000100000001']) {
    expect(codeOf(() => new BitStream(fromHex(hex)).read(type))).toBe('end-of-stream');
  }
});

test('a typed array has a count of 32 or 64 bits, and no other', () => {
  expect(codeOf(() => typedArray(Float32Array, { countBits: 16 as never }))).toBe('invalid-argument');
});
