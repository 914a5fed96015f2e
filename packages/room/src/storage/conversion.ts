import { BitStream, type BitType } from '@rallynet/bitstream';
import type { Field, Fields, Replica } from '@rallynet/replica';
import { roomError } from '../errors.ts';
import type { State } from '../state.ts';
import { joinPages, toPages } from './pages.ts';
import {
  entryFields,
  type GroupShape,
  isEntry,
  isList,
  isQuaternion,
  isVector,
  type ListShape,
  type Shape,
} from './shape.ts';
import { basePartOf, type Stored } from './stored-value.ts';

/** Finds the entity that had a network id when the file was written. */
export type Resolver = (networkId: number) => Replica | undefined;
/** Turns a stored value into one for today's field. */
export type Loader<T = unknown> = (stored: Stored, resolve: Resolver) => T;
/** Throws if loading `stored` would. The parts that it shares with `base` are taken to have been checked. */
export type Check = (stored: Stored, base: Stored | undefined) => void;
/** A check for each shape whose loader may refuse one value and take another. */
export type Checks = Map<Shape, Check>;

/** Stores the named members of `state`, which must be quantised. */
export function storeGroup(fields: Fields, shape: GroupShape, state: State): Stored {
  return shape.names.map((name, index) => storeValue(fields[name], shape.members[index], state[name]));
}

function storeValue(field: Field | undefined, shape: Shape, value: unknown): Stored {
  switch (shape.kind) {
    case 'number':
      return Math.round((value as number) / shape.step);
    case 'group':
      return storeGroup(field?.fields ?? {}, shape, value as State);
    case 'list':
      return toPages(value as Uint8Array);
    case 'sequence':
      return field?.kind === 'map'
        ? [...(value as Map<unknown, unknown>)].map(([key, item]) =>
            storeGroup(entryFields(field), shape.item as GroupShape, { key, item }),
          )
        : (value as unknown[]).map((item) => storeValue(field?.item, shape.item, item));
    case 'ref':
      return (value as Replica | null)?.networkId ?? 0;
    // JSON keeps an enum's 1 apart from its '1', and half of a surrogate pair, which UTF-8 would not.
    case 'enum':
    case 'string':
      // `JSON.stringify` would write null, and a number too large to hold parses as infinite.
      if (value === Infinity || value === -Infinity) return value > 0 ? '1e999' : '-1e999';
      return value === '' ? '' : JSON.stringify(value);
    case 'custom': {
      const stream = new BitStream();
      stream.write(field?.bitType as BitType<unknown>, value);
      return stream.copyData();
    }
    default:
      return value as Stored;
  }
}

/**
 * Members are matched by name. Those that the file lacks get their defaults, and those the game lacks are left out.
 * `createGroup` gives the default of a struct or vector, which overrides its members' own.
 */
export function groupLoader(
  fields: Fields,
  shape: GroupShape,
  path: string,
  checks: Checks,
  createGroup?: () => unknown,
): Loader<State> {
  const loaders = Object.entries(fields).map(([name, field]): [string, Loader] => {
    const index = shape.names.indexOf(name);
    const create = (): unknown => (createGroup ? (createGroup() as State)[name] : field.create());
    if (index < 0) return [name, create];
    const load = valueLoader(field, shape.members[index], `${path}.${name}`, checks, create);
    return [name, (stored, resolve) => load((stored as Stored[])[index], resolve)];
  });
  checkMembers(checks, shape);
  return (stored, resolve) => {
    const state: State = {};
    for (const [name, load] of loaders) state[name] = load(stored, resolve);
    return state;
  };
}

/** Gives a group the checks of its members. Those with none are never visited, however many a file declares. */
function checkMembers(checks: Checks, shape: GroupShape): void {
  const members = shape.members.flatMap((member, index) => {
    const check = checks.get(member);
    return check ? [{ index, check }] : [];
  });
  if (members.length === 0) return;
  checks.set(shape, (stored, base) => {
    for (const { index, check } of members) checkPart(check, stored, base, index);
  });
}

/** Gives a list the check of its items, if they have one. */
function checkItems(checks: Checks, shape: ListShape): void {
  const check = checks.get(shape.item);
  if (!check) return;
  checks.set(shape, (stored, base) => {
    for (let index = 0; index < (stored as Stored[]).length; index++) checkPart(check, stored, base, index);
  });
}

function checkPart(check: Check, stored: Stored, base: Stored | undefined, index: number): void {
  const part = (stored as Stored[])[index];
  const basePart = basePartOf(stored, base, index);
  if (part !== basePart) check(part, basePart);
}

/** Whether a number was loaded as it was stored. */
function isExact(value: number, shape: Shape, stored: Stored): boolean {
  if (shape.kind === 'number') return Math.abs(value / shape.step - (stored as number)) < 0.5;
  return shape.kind !== 'float32' || value === stored;
}

function valueLoader(field: Field, shape: Shape, path: string, checks: Checks, create: () => unknown): Loader {
  const { kind } = field;
  const misfit = (cause?: unknown): Error =>
    roomError(
      'incompatible-file',
      `The file's ${path} does not fit today's ${kind} field. Give the new field a new name.`,
      cause,
    );
  const parse = (stored: Stored): unknown => stored && JSON.parse(stored as string);
  const checked = (load: (stored: Stored) => unknown): Loader => {
    checks.set(shape, load);
    return load;
  };

  if (kind === 'float' || kind === 'int' || kind === 'angle') {
    if (shape.kind === 'number') return (stored) => field.$quantize((stored as number) * shape.step);
    if (shape.kind === 'float32') return (stored) => field.$quantize(stored);
  } else if (shape.kind === 'group' && kind === 'quaternion') {
    if (isQuaternion(shape)) {
      // Quantising also normalises, so the stored steps need no scaling.
      return (stored) => {
        const [x, y, z, w] = stored as number[];
        return field.$quantize({ x, y, z, w });
      };
    }
  } else if (shape.kind === 'group' && field.fields) {
    if (kind === 'struct' || isVector(shape)) return groupLoader(field.fields, shape, path, checks, create);
  } else if (isList(shape) && shape.item.kind === 'page') {
    if (kind === 'bytes') return (stored) => joinPages(stored as Uint8Array[]);
  } else if (isList(shape) && kind === 'array') {
    const item = field.item as Field;
    // Matched by name, a map's entries would become rows of defaults.
    if (isEntry(shape.item) && !item.fields?.key && !item.fields?.item) throw misfit();
    const load = valueLoader(item, shape.item, `${path}[]`, checks, item.create);
    checkItems(checks, shape);
    return (stored, resolve) => (stored as Stored[]).map((each) => load(each, resolve));
  } else if (isList(shape) && kind === 'map') {
    if (!isEntry(shape.item)) throw misfit();
    const load = groupLoader(entryFields(field), shape.item, path, checks);
    checkItems(checks, shape);
    const [keyShape] = shape.item.members;
    return (stored, resolve) => {
      const map = new Map();
      for (const entry of stored as Stored[][]) {
        const { key, item } = load(entry, resolve);
        // As on the network, a key that is rounded or clamped could take another's place.
        if (typeof key !== 'number' || isExact(key, keyShape, entry[0])) map.set(key, item);
      }
      return map;
    };
  } else if (shape.kind === 'custom') {
    const { bitType } = field;
    if (bitType && shape.signature === (bitType.signature ?? '')) {
      return checked((stored) => {
        try {
          return new BitStream(stored as Uint8Array).read(bitType);
        } catch (error) {
          // A game's own type can change while its signature, if it has one, does not.
          throw misfit(error);
        }
      });
    }
  } else if (shape.kind === 'ref' && kind === 'ref') {
    return (stored, resolve) => {
      const target = resolve(stored as number);
      return target && field.accepts?.(target) ? target : null;
    };
  } else if (kind === 'enum' && (shape.kind === 'enum' || shape.kind === 'string')) {
    return checked((stored) => {
      const value = parse(stored);
      if (field.$quantize(value) !== value) throw misfit();
      return value;
    });
  } else if (kind === 'string' && (shape.kind === 'enum' || shape.kind === 'string')) {
    return checked((stored) => String(parse(stored)));
  } else if (shape.kind === kind) return (stored) => field.copy(stored);
  throw misfit();
}
