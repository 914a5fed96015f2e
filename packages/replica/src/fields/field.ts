import type { BitType } from '@rallynet/bitstream';
import { checkOptionNames } from '@rallynet/bitstream/internal';
import { demand } from '../errors.ts';
import type { Links } from '../model/links.ts';
import { type BlobCodec, type Lanes, type Packed, refuse, scope } from './cells.ts';
import type { Lane } from './lane.ts';

/** @internal What a field holds. A field made with `field.of` is 'custom'. */
export type FieldKind =
  | 'float'
  | 'int'
  | 'angle'
  | 'boolean'
  | 'enum'
  | 'string'
  | 'bytes'
  | 'vector'
  | 'quaternion'
  | 'struct'
  | 'array'
  | 'map'
  | 'ref'
  | 'custom';

/** The options that every field takes. */
export interface FieldOptions<T> {
  /** The value that a new entity starts with. */
  default?: NoInfer<T>;
  /** Sends only the value that the field has when the entity is first sent. */
  once?: boolean;
  /** Sends the field only to the entity's owner and the host. Everyone else sees its default. */
  ownerOnly?: boolean;
}

/** One replicated property of an entity. Make it with a function of `field`. */
export interface Field<T = unknown> {
  /** @internal */
  readonly kind: FieldKind;
  /** Returns a fresh copy of the default. */
  create(): T;
  /** @internal Everything about the field that two peers must agree on. */
  readonly signature: string;
  /** @internal */
  readonly once: boolean;
  /** @internal */
  readonly ownerOnly: boolean;
  /** @internal The members of a struct or vector. */
  readonly fields?: Fields;
  /** @internal */
  readonly item?: Field;
  /** @internal */
  readonly key?: Field;
  /** @internal */
  readonly bitType?: BitType<T>;
  /** @internal Present if the field holds references. It comes with them, so that other games do not ship it. */
  readonly Links?: typeof Links;
  /** @internal */
  readonly lanes: readonly Lane[];
  /** @internal */
  readonly blobs: readonly BlobCodec[];
  /** @internal The default's cells: lanes, then blobs. */
  readonly row: readonly Packed[];
  /** @internal Quantises `value` over the cells that hold the last one, and says whether any changed. */
  capture(value: T, lanes: Lanes, lane: number, blobs: Packed[], blob: number): boolean;
  /** @internal The value that the cells stand for, reusing the objects of `into` if it is given. */
  restore(lanes: Lanes, lane: number, blobs: readonly Packed[], blob: number, into?: T): T;
  /** @internal A deep copy. References stay the same entity, and what does not fit stays, for `capture` to report. */
  copy(value: T): T;
  /** @internal Present on a reference: whether its type allows `target`. */
  accepts?(target: object): boolean;
  /** @internal Present if it can glide: the value a `share` of the way between two, reusing the objects of `into`. */
  blend?(from: T, to: T, share: number, into?: T): T;
  /** @internal A fresh value, as a receiver would see it. */
  $quantize(value: T): T;
}

/** Fields by name. */
export type Fields = Readonly<Record<string, Field>>;

/** The values that a set of fields holds. */
export type StateOf<F extends Fields> = { -readonly [Name in keyof F]: ReturnType<F[Name]['create']> };

/** @internal What one kind of field supplies. `row` holds its cells before any default is applied. */
export type FieldParts<T> = Pick<Field<T>, 'kind' | 'row' | 'capture' | 'restore' | 'copy'> &
  Partial<Pick<Field<T>, 'lanes' | 'blobs' | 'fields' | 'item' | 'key' | 'bitType' | 'Links' | 'accepts' | 'blend'>>;

/** @internal Refuses any option but `own` and those of every field. A misspelt `ownerOnly` would tell everyone a secret. */
export function checkFieldOptions<Options>(options: Options, ...own: (keyof Options)[]): void {
  checkOptionNames<Record<PropertyKey, unknown>, PropertyKey>(options as Record<PropertyKey, unknown>, [
    ...own,
    'default',
    'once',
    'ownerOnly',
  ]);
}

/** @internal Completes a field. `detail` is whatever else decides its wire format. */
export function makeField<T>(parts: FieldParts<T>, detail: unknown, options: FieldOptions<T>): Field<T> {
  const { kind, restore, lanes = [], blobs = [] } = parts;
  const { once = false, ownerOnly = false } = options;
  const pack = (value: T, base: readonly Packed[]): Packed[] => {
    const cells = base.slice();
    captureSafely(parts, value, cells as number[], 0, cells, lanes.length);
    return cells;
  };
  const unpack = (cells: readonly Packed[]): T => restore(cells as number[], 0, cells, lanes.length);
  const $quantize = (value: T): T => {
    const seen = new Map();
    scope.seen = seen;
    const cells = pack(value, row);
    scope.seen = undefined;
    scope.find = (id) => seen.get(id);
    return unpack(cells);
  };
  const hasDefault = options.default !== undefined;
  scope.problem = undefined;
  const row = hasDefault ? pack(options.default as T, parts.row) : parts.row;
  demand(!scope.problem, `The default does not fit ${kind}(${detail}).`);
  return {
    ...parts,
    signature: `${kind}(${detail})${hasDefault ? `=${JSON.stringify(row)}` : ''}${once ? ' once' : ''}${ownerOnly ? ' ownerOnly' : ''}`,
    once,
    ownerOnly,
    lanes,
    blobs,
    row,
    create: () => unpack(row),
    $quantize,
  };
}

/** @internal A field's `capture`, for a value of the game's. One that throws when it is read is refused. */
export function captureSafely<T>(
  field: Pick<Field<T>, 'capture'>,
  value: T,
  lanes: Lanes,
  lane: number,
  blobs: Packed[],
  blob: number,
): boolean {
  try {
    return field.capture(value, lanes, lane, blobs, blob);
  } catch {
    refuse();
    // Some of its cells may have been written.
    return true;
  }
}

/** @internal The `copy` of a field whose values are immutable. */
export function itself<T>(value: T): T {
  return value;
}

/** @internal Throws unless `field` is a field, and one that may sit inside another if `nested`. */
export function demandField(name: string, field: Field | undefined, nested: boolean): void {
  demand(field?.$quantize, `${name} must be a field, such as field.int().`);
  demand(!nested || !(field.once || field.ownerOnly), `${name} is nested: put once or ownerOnly on the outer field.`);
}
