import { BitStream, type BitType } from '@rallynet/bitstream';
import type { Field, Fields, Replica } from '@rallynet/replica';
import { roomError } from '../errors.ts';
import type { State } from '../state.ts';
import { entryFields, type GroupShape, QUATERNION_AXES, type Shape } from './shape.ts';
import type { Stored } from './stored-value.ts';

/** Finds the entity that had a network id when the file was written. */
export type Resolver = (networkId: number) => Replica | undefined;
/** Turns a stored value into one for today's field. */
export type Loader<T = unknown> = (stored: Stored, resolve: Resolver) => T;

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

/** Members are matched by name. Those that the file lacks get their defaults, and those the game lacks are left out. */
export function groupLoader(fields: Fields, shape: GroupShape, path: string): Loader<State> {
  const loaders = Object.entries(fields).map(([name, field]): [string, Loader] => {
    const index = shape.names.indexOf(name);
    if (index < 0) return [name, () => field.create()];
    const load = valueLoader(field, shape.members[index], `${path}.${name}`);
    return [name, (stored, resolve) => load((stored as Stored[])[index], resolve)];
  });
  return (stored, resolve) => {
    const state: State = {};
    for (const [name, load] of loaders) state[name] = load(stored, resolve);
    return state;
  };
}

function valueLoader(field: Field, shape: Shape, path: string): Loader {
  const { kind } = field;
  const misfit = (): Error =>
    roomError(
      'incompatible-file',
      `The file's ${path} does not fit today's ${kind} field. Give the new field a new name.`,
    );
  const parse = (stored: Stored): unknown => stored && JSON.parse(stored as string);

  if (kind === 'float' || kind === 'int' || kind === 'angle') {
    if (shape.kind === 'number') return (stored) => field.$quantize((stored as number) * shape.step);
    if (shape.kind === 'float32') return (stored) => field.$quantize(stored);
  } else if (shape.kind === 'group' && kind === 'quaternion') {
    const [first] = shape.members;
    if (shape.names.join() === QUATERNION_AXES.join() && first.kind === 'number') {
      // Quantising also normalises, so the stored steps need no scaling.
      return (stored) => {
        const [x, y, z, w] = stored as number[];
        return field.$quantize({ x, y, z, w });
      };
    }
  } else if (shape.kind === 'group' && field.fields) return groupLoader(field.fields, shape, path);
  else if (shape.kind === 'list' && kind === 'array') {
    const load = valueLoader(field.item as Field, shape.item, `${path}[]`);
    return (stored, resolve) => (stored as Stored[]).map((item) => load(item, resolve));
  } else if (shape.kind === 'list' && kind === 'map') {
    if (shape.item.kind !== 'group' || shape.item.names.join() !== 'key,item') throw misfit();
    const load = groupLoader(entryFields(field), shape.item, path);
    return (stored, resolve) =>
      new Map((stored as Stored[]).map((entry) => Object.values(load(entry, resolve)) as [unknown, unknown]));
  } else if (shape.kind === 'custom') {
    const { bitType } = field;
    if (bitType && shape.signature === (bitType.signature ?? '')) {
      return (stored) => new BitStream(stored as Uint8Array).read(bitType);
    }
  } else if (shape.kind === 'ref' && kind === 'ref') return (stored, resolve) => resolve(stored as number) ?? null;
  else if (kind === 'enum' && (shape.kind === 'enum' || shape.kind === 'string')) {
    return (stored) => {
      const value = parse(stored);
      if (field.$quantize(value) !== value) throw misfit();
      return value;
    };
  } else if (kind === 'string' && (shape.kind === 'enum' || shape.kind === 'string')) {
    return (stored) => String(parse(stored));
  } else if (shape.kind === kind) return (stored) => field.copy(stored);
  throw misfit();
}
