import { fail, failData, failValue } from '../errors.ts';
import { bitLength } from '../numbers/ranged-int.ts';
import { areEqual, type BitType, type Infer, minBitsOf, signatureOf } from '../stream/bit-type.ts';
import type { Flatten } from './struct.ts';

/** A value or `undefined`: one bit, then the value if there is one. `null` is written as `undefined`. */
export function optional<T>(type: BitType<T>): BitType<T | undefined> {
  return {
    signature: `optional(${signatureOf(type)})`,
    equals: (a, b) => (a == null || b == null ? a == null && b == null : areEqual(type, a, b)),
    write(stream, value): void {
      stream.writeUint(+(value != null), 1);
      if (value != null) type.write(stream, value);
    },
    read: (stream) => (stream.readBit() ? type.read(stream) : undefined),
  };
}

/** One of a fixed list of values, written as its position in the fewest bits. */
export function enumeration<const T extends string | number | boolean | null>(values: readonly T[]): BitType<T> {
  const list = [...values];
  const positions = new Map(list.map((value, i) => [value, i]));
  if (!list.length || positions.size < list.length) fail('invalid-argument', 'List at least one choice, each once');
  const signature = `enum(${list.map((value) => JSON.stringify(value))})`;
  const bits = bitLength(list.length - 1);
  return {
    signature,
    minBits: bits,
    write: (stream, value) => stream.writeUint(positions.get(value) ?? failValue(value, signature), bits),
    read(stream): T {
      const position = stream.readUint(bits);
      return position < list.length ? list[position] : failData(signature);
    },
  };
}

/** The value of a `union`: one of its variants, with that variant's name under `Tag`. */
export type UnionValue<Tag extends string, Variants> = {
  [Name in keyof Variants & (string | number)]: Flatten<Record<Tag, `${Name}`> & Infer<Variants[Name]>>;
}[keyof Variants & (string | number)];

/** One of several structs, told apart by the property `tag`, which holds the variant's name. */
export function union<Tag extends string, Variants extends Record<string, BitType<object>>>(
  tag: Tag,
  variants: Variants,
): BitType<UnionValue<Tag, Variants>> {
  type Tagged = Record<string, string>;
  const names = Object.keys(variants);
  const choice = enumeration(names);
  const type: BitType<Tagged> = {
    signature: `union(${tag},${names.map((name) => `${name}:${signatureOf(variants[name])}`)})`,
    minBits: minBitsOf(choice) + Math.min(...Object.values(variants).map(minBitsOf)),
    equals: (a, b) => names.includes(a?.[tag]) && a[tag] === b?.[tag] && areEqual<object>(variants[a[tag]], a, b),
    write(stream, value): void {
      choice.write(stream, value?.[tag]);
      variants[value[tag]].write(stream, value);
    },
    read(stream): Tagged {
      const name = choice.read(stream);
      const value = variants[name].read(stream) as Tagged;
      value[tag] = name;
      return value;
    },
  };
  return type as BitType<unknown> as BitType<UnionValue<Tag, Variants>>;
}
