import type { Field, Fields, Replica } from '@rallynet/replica';
import type { State } from '../state.ts';
import { isSame } from './stored-value.ts';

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
      // The game's value is not of its field's kind, or cannot be read.
      this.#leaves.length = 0;
      return true;
    }
    return this.#hasChanged;
  }

  #visitGroup(fields: Fields, state: State): void {
    for (const name in fields) this.#visit(fields[name], state[name]);
  }

  #visit({ kind, fields, key, item }: Field, value: unknown): void {
    if (kind === 'custom') this.#hasChanged = true;
    else if (typeof value !== 'object' || !value) this.#note(value);
    else if (kind === 'ref') {
      // An object gets its id only when it spawns, and the id may pass from a type that the field refuses to one it takes.
      this.#note((value as Replica).networkId);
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
    } else this.#note(value);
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
