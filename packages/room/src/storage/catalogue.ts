import { type BitStream, RallynetError, utf8, varUint } from '@rallynet/bitstream';
import type { Replica, ReplicaType } from '@rallynet/replica';
import { quantizeValues, typeOf } from '@rallynet/replica/internal';
import { roomError } from '../errors.ts';
import type { State } from '../state.ts';
import { type Check, type Checks, groupLoader, type Loader, storeGroup } from './conversion.ts';
import type { FileKind } from './envelope.ts';
import type { Frame, StoredEntity } from './frame.ts';
import { type GroupShape, groupOf, readShape, writeShape } from './shape.ts';
import type { Stored } from './stored-value.ts';
import { ValueWatch } from './value-watch.ts';

/** The entity types that a file lists at its start. */
export interface Catalogue {
  readonly names: readonly string[];
  readonly shapes: readonly GroupShape[];
}

/** One of today's types, and the way from a file's values to its fields. */
export interface Match {
  readonly Type: ReplicaType;
  /** The file's shape of it. */
  readonly shape: GroupShape;
  readonly load: Loader<State>;
  /** Undefined if `load` takes every value. */
  readonly check: Check | undefined;
}

/** Which of an entity's states to store. */
export type Look = (entity: Replica) => { state: object; teleports: number };

export function writeCatalogue(stream: BitStream, types: readonly ReplicaType[]): Catalogue {
  const catalogue = {
    names: types.map(({ typeName }) => typeName),
    shapes: types.map(({ fields }) => groupOf(fields)),
  };
  stream.write(varUint, types.length);
  catalogue.shapes.forEach((shape, index) => {
    stream.write(utf8, catalogue.names[index]);
    writeShape(stream, shape);
  });
  return catalogue;
}

export function readCatalogue(stream: BitStream): Catalogue {
  const catalogue = { names: [] as string[], shapes: [] as GroupShape[] };
  for (let left = stream.read(varUint); left > 0; left--) {
    catalogue.names.push(stream.read(utf8));
    const shape = readShape(stream);
    if (shape.kind !== 'group') throw new RangeError('a type without fields');
    catalogue.shapes.push(shape);
  }
  return catalogue;
}

/** What a series of frames remembers of each entity, so that one at rest is not stored afresh in each. */
export type Memory = WeakMap<Replica, { readonly watch: ValueWatch; values?: Stored }>;

/** Stores each entity of a listed type, as `look` gives it. */
export function captureFrame(
  { names, shapes }: Catalogue,
  entities: readonly Replica[],
  look: Look,
  memory?: Memory,
): Frame {
  const frame = new Map<number, StoredEntity>();
  for (const entity of entities) {
    const { typeName = '', fields = {} } = typeOf(entity) ?? {};
    const type = names.indexOf(typeName);
    if (type < 0) continue;
    const { state, teleports } = look(entity);
    if (memory && !memory.has(entity)) memory.set(entity, { watch: new ValueWatch() });
    const last = memory?.get(entity);
    if (last?.watch.hasChanged(fields, state)) last.values = undefined;
    const values = last?.values ?? storeGroup(fields, shapes[type], quantizeValues(entity, state));
    if (last) last.values = values;
    frame.set(entity.networkId, { type, owner: entity.owner, teleports, values });
  }
  return frame;
}

/** Pairs the `used` types of a file with today's, by name. */
export function matchTypes(
  { names, shapes }: Catalogue,
  used: Iterable<number>,
  types: readonly ReplicaType[],
  skipUnknownTypes: boolean | undefined,
): Map<number, Match> {
  const matches = new Map<number, Match>();
  for (const index of new Set(used)) {
    const Type = types.find(({ typeName }) => typeName === names[index]);
    if (Type) {
      const checks: Checks = new Map();
      const load = groupLoader(Type.fields, shapes[index], Type.typeName, checks);
      matches.set(index, { Type, shape: shapes[index], load, check: checks.get(shapes[index]) });
    } else if (!skipUnknownTypes) {
      const name = JSON.stringify(names[index]);
      throw roomError('incompatible-file', `The file holds a ${name}. List that type, or set skipUnknownTypes.`);
    }
  }
  return matches;
}

/** Runs a reader. A file that passes its checksum and still cannot be read was not written by us. */
export function reading<T>(kind: FileKind, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (error instanceof RallynetError && error.code === 'incompatible-file') throw error;
    throw roomError('damaged-file', `This ${kind.name} is malformed. Load another copy.`, error);
  }
}
