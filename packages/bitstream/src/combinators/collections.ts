import { failData, failValue } from '../errors.ts';
import { checkLimit, readCount, writeCount } from '../sequences/count.ts';
import { areEqual, type BitType, minBitsOf, signatureOf } from '../stream/bit-type.ts';

// An item that could take no bits gets one bit of padding. Otherwise a few bytes could claim billions of items.

/** A list: a `varUint` count, then each item. Both the writer and the reader refuse more than `maxLength`. */
export function array<T>(item: BitType<T>, { maxLength }: { maxLength?: number } = {}): BitType<T[]> {
  const limit = checkLimit('maxLength', maxLength);
  const signature = `array(${signatureOf(item)},${maxLength ?? ''})`;
  const itemBits = minBitsOf(item);
  return {
    signature,
    minBits: 8,
    equals: (a, b) => Array.isArray(a) && a.length === b?.length && b.every((old, i) => areEqual(item, a[i], old)),
    write(stream, value): void {
      if (!Array.isArray(value)) failValue(value, 'an array');
      writeCount(stream, value.length, limit);
      for (let i = 0; i < value.length; i++) {
        if (!itemBits) stream.write0();
        item.write(stream, value[i]);
      }
    },
    read(stream): T[] {
      const value: T[] = [];
      for (let left = readCount(stream, itemBits || 1, limit); left > 0; left--) {
        if (!itemBits) stream.readBit();
        value.push(item.read(stream));
      }
      return value;
    },
  };
}

/** A `Map`: a `varUint` count, then each key and its value. Both the writer and the reader refuse more than `maxLength`. */
export function map<K, V>(
  key: BitType<K>,
  item: BitType<V>,
  { maxLength }: { maxLength?: number } = {},
): BitType<Map<K, V>> {
  const limit = checkLimit('maxLength', maxLength);
  const signature = `map(${signatureOf(key)},${signatureOf(item)},${maxLength ?? ''})`;
  const entryBits = minBitsOf(key) + minBitsOf(item);
  return {
    signature,
    minBits: 8,
    equals: (a, b) =>
      a instanceof Map && a.size === b?.size && [...a].every(([k, v]) => b.has(k) && areEqual(item, v, b.get(k) as V)),
    write(stream, value): void {
      if (!(value instanceof Map)) failValue(value, 'a Map');
      writeCount(stream, value.size, limit);
      for (const [k, v] of value) {
        if (!entryBits) stream.write0();
        key.write(stream, k);
        item.write(stream, v);
      }
    },
    read(stream): Map<K, V> {
      const value = new Map<K, V>();
      const count = readCount(stream, entryBits || 1, limit);
      for (let i = 0; i < count; i++) {
        if (!entryBits) stream.readBit();
        if (value.set(key.read(stream), item.read(stream)).size <= i) failData(signature);
      }
      return value;
    },
  };
}
