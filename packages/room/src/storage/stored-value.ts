import { type BitStream, bytes, f32, utf8, varInt, varUint } from '@rallynet/bitstream';
import type { Shape } from './shape.ts';

/** A value in a file's own terms: numbers as whole steps, groups and lists as arrays. Never changed once made. */
export type Stored = number | boolean | string | Uint8Array | readonly Stored[];

const NOTHING: readonly Stored[] = [];
const zeros = /* @__PURE__ */ new WeakMap<Shape, Stored>();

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
      return new Uint8Array(0);
    case 'list':
      return NOTHING;
    case 'group':
      if (!zeros.has(shape)) zeros.set(shape, shape.members.map(zeroOf));
      return zeros.get(shape) as Stored;
    default:
      return 0;
  }
}

export function isSame(a: Stored, b: Stored): boolean {
  if (typeof a !== 'object' || typeof b !== 'object') return a === b;
  if (a.length !== b.length) return false;
  for (let index = 0; index < a.length; index++) if (!isSame(a[index], b[index])) return false;
  return true;
}

function itemShape(shape: Shape, index: number): Shape {
  return shape.kind === 'list' ? shape.item : (shape as Extract<Shape, { kind: 'group' }>).members[index];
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
  else if (typeof value === 'string') stream.write(utf8, value);
  else if (value instanceof Uint8Array) stream.write(bytes, value);
  else if (typeof value === 'object') {
    if (shape.kind === 'list') stream.write(varUint, value.length);
    value.forEach((item, index) => {
      writeChange(stream, itemShape(shape, index), item, (base as Stored[])[index]);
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
    default: {
      const length = shape.kind === 'list' ? stream.read(varUint) : shape.members.length;
      const items: Stored[] = [];
      for (let index = 0; index < length; index++) {
        items.push(readChange(stream, itemShape(shape, index), (base as Stored[])[index]));
      }
      return items;
    }
  }
}
