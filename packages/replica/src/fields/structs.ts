import { demand } from '../errors.ts';
import { blendState } from './blend.ts';
import { refuse } from './cells.ts';
import {
  checkFieldOptions,
  demandField,
  type Field,
  type FieldOptions,
  type Fields,
  makeField,
  type StateOf,
} from './field.ts';
import { type FloatRange, float } from './scalars.ts';

/** A field, and where its cells start among those of its struct or entity. */
export interface Member {
  readonly name: string;
  readonly field: Field;
  readonly lane: number;
  readonly blob: number;
}

/** Lays out `fields` one after another. */
export function layOut(fields: Fields, nested: boolean): Member[] {
  demand(fields && typeof fields === 'object', 'Fields must be an object, such as { x: field.float() }.');
  let lane = 0;
  let blob = 0;
  return Object.entries(fields).map(([name, field]) => {
    demandField(name, field, nested);
    const member = { name, field, lane, blob };
    lane += field.lanes.length;
    blob += field.blobs.length;
    return member;
  });
}

/** @internal The lanes, blobs and default row of `members` together. */
export function joinCells(members: readonly Member[]): Pick<Field, 'lanes' | 'blobs' | 'row'> {
  const fields = members.map(({ field }) => field);
  return {
    lanes: fields.flatMap(({ lanes }) => lanes),
    blobs: fields.flatMap(({ blobs }) => blobs),
    row: [
      ...fields.flatMap(({ row, lanes }) => row.slice(0, lanes.length)),
      ...fields.flatMap(({ row, lanes }) => row.slice(lanes.length)),
    ],
  };
}

/** @internal Returns `copy`, in which a null now stands for whatever absent entity it did in `original`. */
export function withGaps<T extends object>(Links: Field['Links'], original: object, copy: T): T {
  return Links ? Links.copyGaps(original, copy) : copy;
}

function group<T>(kind: 'struct' | 'vector', fields: Fields, options: FieldOptions<T>): Field<T> {
  type Values = Record<string, unknown>;
  const members = layOut(fields, true);
  const Links = members.find(({ field }) => field.Links)?.field.Links;
  return makeField<Values>(
    {
      kind,
      fields,
      Links,
      ...joinCells(members),
      capture(value, lanes, lane, blobs, blob): boolean {
        if (!value) return refuse();
        let changed = false;
        for (const member of members) {
          if (member.field.capture(value[member.name], lanes, lane + member.lane, blobs, blob + member.blob)) {
            changed = true;
          }
        }
        return changed;
      },
      restore(lanes, lane, blobs, blob, into): Values {
        const value = into ?? {};
        for (const member of members) {
          const { name } = member;
          value[name] = member.field.restore(lanes, lane + member.lane, blobs, blob + member.blob, into?.[name]);
        }
        return value;
      },
      blend: (from, to, share, into) => blendState(fields, into ?? {}, from, to, share),
      copy: (value) =>
        withGaps(Links, value, Object.fromEntries(members.map(({ name, field }) => [name, field.copy(value?.[name])]))),
    },
    members.map(({ name, field }) => `${name}:${field.signature}`),
    options as FieldOptions<Values>,
  ) as Field<T>;
}

/** An object with the given fields. Change it in place, or replace it. */
export function struct<F extends Fields>(fields: F, options: FieldOptions<StateOf<F>> = {}): Field<StateOf<F>> {
  checkFieldOptions(options);
  return group('struct', fields, options);
}

function axis(options: FloatRange): Field<number> {
  checkFieldOptions(options, 'min', 'max', 'step');
  const { min, max, step } = options;
  return float({ min, max, step } as FloatRange);
}

/** `{ x, y }`, each a float of the given range. */
export function vector2(
  options: FloatRange & FieldOptions<{ x: number; y: number }> = {},
): Field<{ x: number; y: number }> {
  const each = axis(options);
  return group('vector', { x: each, y: each }, options);
}

/** `{ x, y, z }`, each a float of the given range. */
export function vector3(
  options: FloatRange & FieldOptions<{ x: number; y: number; z: number }> = {},
): Field<{ x: number; y: number; z: number }> {
  const each = axis(options);
  return group('vector', { x: each, y: each, z: each }, options);
}
