import { type BitStream, bytes, f32, utf8, varInt, varUint } from '@rallynet/bitstream';
import { EMPTY } from '@rallynet/peer/internal';
import { readPage, writePage } from './pages.ts';
import { isList, type Shape } from './shape.ts';
import { findSplice, formerIndex, readSplice, type Splice, writeSplice } from './splice.ts';

/** A value in a file's own terms: numbers as whole steps, groups and lists as arrays. Never changed once made. */
export type Stored = number | boolean | string | Uint8Array | readonly Stored[];

const NOTHING: readonly Stored[] = [];
const zeros = /* @__PURE__ */ new WeakMap<Shape, Stored>();
/** The splice that each sequence was read with, if it had one. */
const splices = /* @__PURE__ */ new WeakMap<readonly Stored[], Splice>();

/** What a value is compared with when it has no earlier one. */
export function zeroOf(shape: Shape): Stored {
  switch (shape.kind) {
    case 'boolean':
      return false;
    case 'string':
    case 'enum':
      return '';
    case 'bytes':
    case 'custom':
    case 'page':
      return EMPTY;
    case 'list':
    case 'sequence':
      return NOTHING;
    case 'group':
      if (!zeros.has(shape)) zeros.set(shape, shape.members.map(zeroOf));
      return zeros.get(shape) as Stored;
    default:
      return 0;
  }
}

export function isSame(a: Stored, b: Stored): boolean {
  if (a === b) return true;
  if (typeof a !== 'object' || typeof b !== 'object') return false;
  if (a.length !== b.length) return false;
  for (let index = 0; index < a.length; index++) if (!isSame(a[index], b[index])) return false;
  return true;
}

function itemShape(shape: Shape, index: number): Shape {
  return isList(shape) ? shape.item : (shape as Extract<Shape, { kind: 'group' }>).members[index];
}

function maySplice(shape: Shape, base: Stored): boolean {
  return shape.kind === 'sequence' && (base as Stored[]).length > 0;
}

/** The part of `base` that a part of `stored`, a group or a list, was read against. */
export function basePartOf(stored: Stored, base: Stored | undefined, index: number): Stored | undefined {
  return (base as Stored[] | undefined)?.[formerIndex(splices.get(stored as Stored[]), index)];
}

/** Writes one bit if `value` is the same as `base`, and otherwise that bit and the difference. */
export function writeChange(stream: BitStream, shape: Shape, value: Stored, base: Stored = zeroOf(shape)): void {
  if (isSame(value, base)) {
    stream.write0();
    return;
  }
  stream.write1();
  if (shape.kind === 'number') stream.write(varInt, (value as number) - (base as number));
  else if (shape.kind === 'float32') stream.write(f32, value as number);
  else if (shape.kind === 'ref') stream.write(varUint, value as number);
  else if (shape.kind === 'page') writePage(stream, value as Uint8Array, base as Uint8Array);
  else if (typeof value === 'string') stream.write(utf8, value);
  else if (value instanceof Uint8Array) stream.write(bytes, value);
  else if (typeof value === 'object') {
    if (isList(shape)) stream.write(varUint, value.length);
    let splice: Splice | undefined;
    if (maySplice(shape, base)) {
      splice = findSplice(value, base as Stored[], isSame);
      writeSplice(stream, splice);
    }
    value.forEach((item, index) => {
      writeChange(stream, itemShape(shape, index), item, (base as Stored[])[formerIndex(splice, index)]);
    });
  }
}

/** Every item costs at least a bit, so the work is bounded by the stream's length, whatever counts it claims. */
export function readChange(stream: BitStream, shape: Shape, base: Stored = zeroOf(shape)): Stored {
  if (!stream.readBit()) return base;
  switch (shape.kind) {
    case 'number':
      return (base as number) + stream.read(varInt);
    case 'float32':
      return stream.read(f32);
    case 'ref':
      return stream.read(varUint);
    case 'boolean':
      return !base;
    case 'string':
    case 'enum':
      return stream.read(utf8);
    case 'bytes':
    case 'custom':
      return stream.read(bytes);
    case 'page':
      return readPage(stream, base as Uint8Array);
    default: {
      const length = isList(shape) ? stream.read(varUint) : shape.members.length;
      const splice = maySplice(shape, base) ? readSplice(stream) : undefined;
      const items: Stored[] = [];
      if (splice) splices.set(items, splice);
      for (let index = 0; index < length; index++) {
        items.push(readChange(stream, itemShape(shape, index), (base as Stored[])[formerIndex(splice, index)]));
      }
      return items;
    }
  }
}
