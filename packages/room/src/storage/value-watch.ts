import { type Field, type Fields, Replica } from '@rallynet/replica';
import type { State } from '../state.ts';
import { isSame } from './stored-value.ts';

/**
 * Stands for a bitstream type's value, and for one of the wrong kind, which could pass for a length, an id or a member.
 * It equals no leaf, not even itself.
 */
const UNKNOWN = Number.NaN;

/** Whether a field of this kind is fully described by a value that is not an object. */
function isLeaf(kind: Field['kind'], value: unknown): boolean {
  switch (kind) {
    case 'float':
    case 'int':
    case 'angle':
    case 'boolean':
    case 'enum':
    case 'string':
      return true;
    default:
      return kind === 'ref' && (value === null || value === undefined);
  }
}

/** Tells whether an entity's values are as they last were, for far less than it costs to quantise and store them. */
export class ValueWatch {
  /** Every number, string, length, id and class in the values, in the order in which they are met. */
  readonly #leaves: unknown[] = [];
  #count = 0;
  #hasChanged = false;

  /** Errs towards true. */
  hasChanged(fields: Fields, state: object): boolean {
    this.#count = 0;
    this.#hasChanged = false;
    try {
      this.#visitGroup(fields, state as State);
    } catch {
      // A getter of the game's has thrown.
      this.#leaves.length = 0;
      return true;
    }
    return this.#hasChanged;
  }

  #visitGroup(fields: Fields, state: State): void {
    for (const name in fields) this.#visit(fields[name], state[name]);
  }

  #visit({ kind, fields, key, item }: Field, value: unknown): void {
    if (typeof value !== 'object' || !value) {
      this.#note(isLeaf(kind, value) ? value : UNKNOWN);
    } else if (kind === 'ref' && value instanceof Replica) {
      // An object gets its id only when it spawns, and the id may pass from a type that the field refuses to one it takes.
      this.#note(value.networkId);
      this.#note(value.constructor);
    } else if (kind === 'bytes' && value instanceof Uint8Array) this.#noteBytes(value);
    else if (kind === 'quaternion') for (const axis of 'xyzw') this.#note((value as State)[axis]);
    else if (fields) this.#visitGroup(fields, value as State);
    else if (kind === 'array' && Array.isArray(value)) {
      this.#note(value.length);
      for (const each of value) this.#visit(item as Field, each);
    } else if (kind === 'map' && value instanceof Map) {
      this.#note(value.size);
      for (const [name, each] of value) {
        this.#visit(key as Field, name);
        this.#visit(item as Field, each);
      }
    } else this.#note(UNKNOWN);
  }

  #note(leaf: unknown): void {
    if (this.#count >= this.#leaves.length || this.#leaves[this.#count] !== leaf) {
      this.#leaves[this.#count] = leaf;
      this.#hasChanged = true;
    }
    this.#count++;
  }

  #noteBytes(data: Uint8Array): void {
    const last = this.#leaves[this.#count];
    this.#note(last instanceof Uint8Array && isSame(last, data) ? last : new Uint8Array(data));
  }
}
