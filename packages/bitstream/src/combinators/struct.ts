import { RallynetError } from '../error.ts';
import { failValue } from '../errors.ts';
import { areEqual, type BitType, type Infer, minBitsOf, signatureOf } from '../stream/bit-type.ts';

/** Merges an intersection, so that editors show one plain object type. */
export type Flatten<T> = { [Key in keyof T]: T[Key] } & {};

/** The value of a `struct`. A field whose type allows `undefined` may be left out. */
export type StructValue<Fields> = Flatten<
  { -readonly [Key in keyof Fields as undefined extends Infer<Fields[Key]> ? never : Key]: Infer<Fields[Key]> } & {
    -readonly [Key in keyof Fields as undefined extends Infer<Fields[Key]> ? Key : never]?: Infer<Fields[Key]>;
  }
>;

/** An object with fixed fields, written in the order declared, with no names or padding. */
export function struct<Fields extends Record<string, BitType<unknown>>>(fields: Fields): BitType<StructValue<Fields>> {
  const keys = Object.keys(fields);
  const types = Object.values(fields);
  const signature = `{${keys.map((key, i) => `${key}:${signatureOf(types[i])}`)}}`;
  // Types differ in shape, so looking a method up on each call would be slow.
  const writers = types.map((field) => field.write.bind(field));
  const readers = types.map((field) => field.read.bind(field));
  const isVector = `${keys}` === 'x,y,z' && keys.length === 3;
  const type: BitType<Record<string, unknown>> = {
    signature,
    minBits: types.reduce((sum, field) => sum + minBitsOf(field), 0),
    equals: (a, b) => !!a && !!b && keys.every((key, i) => areEqual(types[i], a[key], b[key])),
    write(stream, value): void {
      if (typeof value !== 'object' || !value) failValue(value, 'an object');
      let i = 0;
      try {
        // Engines load a property far faster inside for-in than by a computed name, so follow it while it agrees.
        for (const key in value) {
          if (key !== keys[i]) break;
          writers[i](stream, value[key]);
          i++;
        }
        for (; i < keys.length; i++) writers[i](stream, value[keys[i]]);
      } catch (error) {
        if (error instanceof RallynetError) error.message = `${keys[i]}: ${error.message}`;
        throw error;
      }
    },
    read(stream): Record<string, unknown> {
      // A literal is several times faster than computed keys, and no struct is commoner in a game than this one.
      if (isVector) return { x: readers[0](stream), y: readers[1](stream), z: readers[2](stream) };
      const value: Record<string, unknown> = {};
      for (let i = 0; i < keys.length; i++) value[keys[i]] = readers[i](stream);
      return value;
    },
  };
  return type as BitType<StructValue<Fields>>;
}
