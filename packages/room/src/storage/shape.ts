import { type BitStream, enumeration, f64, utf8, varUint } from '@rallynet/bitstream';
import type { Field, Fields } from '@rallynet/replica';
import { roomError } from '../errors.ts';

/** How deep structs, arrays and maps may nest in a file. */
export const MAX_SHAPE_DEPTH = 32;

/**
 * How a field's values are stored. A file carries its own shapes, so that it can be read whatever the game's
 * definitions have become.
 */
export type Shape =
  | { kind: 'number'; step: number }
  | { kind: 'float32' | 'boolean' | 'string' | 'enum' | 'bytes' | 'ref' | 'page' }
  | { kind: 'custom'; signature: string }
  | GroupShape
  | ListShape;

/** Items of one shape. Those of a 'sequence' may shift from one frame to the next at no cost. */
export interface ListShape {
  kind: 'list' | 'sequence';
  item: Shape;
}

/** Named members, stored by position. */
export interface GroupShape {
  kind: 'group';
  names: string[];
  members: Shape[];
}

/** The order is part of the file format. */
const KIND = /* @__PURE__ */ enumeration([
  'number',
  'float32',
  'boolean',
  'string',
  'enum',
  'bytes',
  'ref',
  'custom',
  'group',
  'list',
  'page',
  'sequence',
]);

const QUATERNION_AXES: readonly string[] = ['x', 'y', 'z', 'w'];
/** A stored quaternion component is this much finer than the field's, so that it rounds back to the same value. */
const QUATERNION_OVERSAMPLING = 16;

export function groupOf(fields: Fields): GroupShape {
  return { kind: 'group', names: Object.keys(fields), members: Object.values(fields).map(shapeOf) };
}

/** A map is stored as a list of these. */
export function entryFields(field: Field): Fields {
  return { key: field.key as Field, item: field.item as Field };
}

/** These are in files. Written as strings, they are also names that the build never shortens. */
const ENTRY_NAMES = ['key', 'item'];

export function isList(shape: Shape): shape is ListShape {
  return shape.kind === 'list' || shape.kind === 'sequence';
}

// A file does not say which kind of field a group came from, so these go by its members.

export function isEntry(shape: Shape): shape is GroupShape {
  return shape.kind === 'group' && shape.names.join() === ENTRY_NAMES.join();
}

export function isVector({ names }: GroupShape): boolean {
  return ['x,y', 'x,y,z'].includes([...names].sort().join());
}

export function isQuaternion({ names, members }: GroupShape): boolean {
  const steps = members.map((member) => (member.kind === 'number' ? member.step : undefined));
  return names.join() === QUATERNION_AXES.join() && steps.every((step) => step !== undefined && step === steps[0]);
}

export function shapeOf(field: Field): Shape {
  switch (field.kind) {
    case 'float':
    case 'int':
    case 'angle': {
      const [lane] = field.lanes;
      return lane.scale === 'float32' ? { kind: 'float32' } : { kind: 'number', step: lane.multiplier / lane.divisor };
    }
    case 'quaternion': {
      const step = 1 / (QUATERNION_OVERSAMPLING * field.lanes[1].span);
      return {
        kind: 'group',
        names: [...QUATERNION_AXES],
        members: QUATERNION_AXES.map(() => ({ kind: 'number', step })),
      };
    }
    case 'vector':
    case 'struct':
      return groupOf(field.fields as Fields);
    case 'array':
      return { kind: 'sequence', item: shapeOf(field.item as Field) };
    case 'map':
      return { kind: 'sequence', item: groupOf(entryFields(field)) };
    case 'bytes':
      return { kind: 'list', item: { kind: 'page' } };
    case 'custom':
      return { kind: 'custom', signature: field.bitType?.signature ?? '' };
    default:
      return { kind: field.kind };
  }
}

/** A page is part of its bytes field, and not a field inside it. */
function isTooDeep(kind: Shape['kind'], depth: number): boolean {
  return depth > MAX_SHAPE_DEPTH && kind !== 'page';
}

export function writeShape(stream: BitStream, shape: Shape, depth = 0): void {
  if (isTooDeep(shape.kind, depth))
    throw roomError('invalid-argument', `Fields nested over ${MAX_SHAPE_DEPTH} deep cannot be stored.`);
  stream.write(KIND, shape.kind);
  if (shape.kind === 'number') stream.write(f64, shape.step);
  else if (shape.kind === 'custom') stream.write(utf8, shape.signature);
  else if (isList(shape)) writeShape(stream, shape.item, depth + 1);
  else if (shape.kind === 'group') {
    stream.write(varUint, shape.names.length);
    shape.names.forEach((name, index) => {
      stream.write(utf8, name);
      writeShape(stream, shape.members[index], depth + 1);
    });
  }
}

export function readShape(stream: BitStream, depth = 0): Shape {
  const kind = stream.read(KIND);
  if (isTooDeep(kind, depth)) throw new RangeError('nested too deep');
  if (kind === 'number') return { kind, step: stream.read(f64) };
  if (kind === 'custom') return { kind, signature: stream.read(utf8) };
  if (kind === 'list' || kind === 'sequence') return { kind, item: readShape(stream, depth + 1) };
  if (kind !== 'group') return { kind };
  const group: GroupShape = { kind, names: [], members: [] };
  for (let left = stream.read(varUint); left > 0; left--) {
    group.names.push(stream.read(utf8));
    group.members.push(readShape(stream, depth + 1));
  }
  return group;
}
