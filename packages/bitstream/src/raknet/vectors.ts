import { failData, failValue } from '../errors.ts';
import { checkFinite, equalAsFloat32, f32, unitFloat } from '../numbers/floats.ts';
import type { Vector3 } from '../quantized/geometry.ts';
import type { BitStream } from '../stream/bit-stream.ts';
import type { BitType } from '../stream/bit-type.ts';
import { float16 } from './float16.ts';

/** Rounds as a C++ `float` does. Matching RakNet bit for bit takes rounding at each step where it rounds. */
export function f(value: number): number {
  return Math.fround(value);
}

/** Whether two vectors are the same in single precision. */
export function equalVectors(a: Vector3, b: Vector3): boolean {
  return !!a && !!b && equalAsFloat32(a.x, b.x) && equalAsFloat32(a.y, b.y) && equalAsFloat32(a.z, b.z);
}

/** The length at or below which a vector is sent as zero. */
function zeroLength(stream: BitStream): number {
  return stream.dialect === 'raknet2' ? 0 : f(0.00001);
}

/** RakNet's `WriteVector`: the length as `f32`, then the direction in 16 bits a component. 80 bits, or 32 for zero. */
export const vector: BitType<Vector3> = {
  signature: 'vector',
  minBits: 32,
  equals: equalVectors,
  write(stream, value): void {
    const x = f(checkFinite(value?.x));
    const y = f(checkFinite(value.y));
    const z = f(checkFinite(value.z));
    const length = f(Math.sqrt(f(f(f(x * x) + f(y * y)) + f(z * z))));
    if (length === Infinity) failValue(Math.hypot(x, y, z), 'a vector shorter than 1.8e19');
    f32.write(stream, length);
    if (length > zeroLength(stream)) {
      unitFloat.write(stream, x / length);
      unitFloat.write(stream, y / length);
      unitFloat.write(stream, z / length);
    }
  },
  read(stream): Vector3 {
    const length = f32.read(stream);
    if (!(length >= 0 && length < Infinity)) failData('vector');
    if (length <= zeroLength(stream)) return { x: 0, y: 0, z: 0 };
    return {
      x: f(unitFloat.read(stream) * length),
      y: f(unitFloat.read(stream) * length),
      z: f(unitFloat.read(stream) * length),
    };
  },
};

const raknet4Component = /* @__PURE__ */ float16({ min: -1, max: 1 });

function writeUnlessZero(stream: BitStream, component: number): void {
  stream.writeUint(+(component === 0), 1);
  if (component !== 0) unitFloat.write(stream, component);
}

function readUnlessZero(stream: BitStream): number {
  return stream.readBit() ? 0 : unitFloat.read(stream);
}

/** RakNet's `WriteNormVector`, for a vector of length 1: 3, 19 or 35 bits in `raknet2`, and 48 in `raknet4`. */
export const normVector: BitType<Vector3> = {
  signature: 'normVector',
  minBits: 3,
  equals: equalVectors,
  write(stream, value): void {
    if (stream.dialect === 'raknet2') {
      stream.writeUint(+(f(checkFinite(value?.x)) < 0), 1);
      writeUnlessZero(stream, f(checkFinite(value.y)));
      writeUnlessZero(stream, f(checkFinite(value.z)));
    } else {
      raknet4Component.write(stream, value?.x);
      raknet4Component.write(stream, value.y);
      raknet4Component.write(stream, value.z);
    }
  },
  read(stream): Vector3 {
    if (stream.dialect === 'raknet4') {
      return { x: raknet4Component.read(stream), y: raknet4Component.read(stream), z: raknet4Component.read(stream) };
    }
    const negative = stream.readBit();
    const y = readUnlessZero(stream);
    const z = readUnlessZero(stream);
    const square = f(f(1 - f(y * y)) - f(z * z));
    // Rounding can push y² + z² past 1, where RakNet returns NaN.
    return { x: square < 0 ? 0 : f(Math.sqrt(square)) * (negative ? -1 : 1), y, z };
  },
};
