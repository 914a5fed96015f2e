import { fail } from '../errors.ts';
import type { BitStream } from './bit-stream.ts';

/** How values of one type go into a stream and come out. Any object with `write` and `read` is a type. */
export interface BitType<T> {
  /** Appends `value`, or throws if it is outside the type. */
  write(stream: BitStream, value: T): void;
  /** Takes the next value, or throws if the bits are short or malformed. */
  read(stream: BitStream): T;
  /** The layout as text, such as `{x:f32}`. Peers compare it to find that their definitions differ. */
  readonly signature?: string;
  /** The fewest bits that a value takes; 1 if absent. Lets a collection refuse a false count before it allocates. */
  readonly minBits?: number;
  /** Whether a delta may leave `a` out for a reader that holds `b`; `===` if absent. */
  equals?(a: T, b: T): boolean;
  /** The form that `writeCompressed` and `readCompressed` use; the type itself if absent. */
  readonly compressed?: BitType<T>;
}

/** The values of a type: `Infer<typeof u8>` is `number`. */
export type Infer<Type> = Type extends { read(stream: BitStream): infer T } ? T : never;

/** Compares two values as their type does. */
export function areEqual<T>(type: BitType<T>, a: T, b: T): boolean {
  return type.equals ? type.equals(a, b) : a === b;
}

/** The fewest bits that a value of `type` takes. */
export function minBitsOf(type: BitType<unknown>): number {
  return type.minBits ?? 1;
}

/** The signature of `type`, or a stand-in where a user's type has none. Throws if it is no type. */
export function signatureOf(type: BitType<unknown>): string {
  if (!type?.read) fail('invalid-argument', 'Expected a type such as u8; fields go only in defineReplica');
  return type.signature ?? '?';
}
