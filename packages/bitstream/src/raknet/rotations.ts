import { fail, failValue } from '../errors.ts';
import { checkFinite, equalAsFloat32 } from '../numbers/floats.ts';
import { readWord, writeWord } from '../numbers/wire-order.ts';
import type { Quaternion } from '../quantized/geometry.ts';
import type { BitStream } from '../stream/bit-stream.ts';
import type { BitType } from '../stream/bit-type.ts';
import { equalVectors, f } from './vectors.ts';

/** How far the products of a matrix's rows may stray from 0 and 1. Wide enough for a matrix that was itself decoded. */
const ORTHOGONAL_TOLERANCE = 0.01;

/** Below this w, a turn is so nearly a half turn that rounding can decide the signs that RakNet looks at. */
const HALF_TURN_W = 0.001;

function writeMagnitude(stream: BitStream, component: number): void {
  writeWord(stream, Math.min(Math.abs(component) * 65535, 65535), 16);
}

function readComponent(stream: BitStream, negative: number): number {
  return f(readWord(stream, 16) / 65535) * (negative ? -1 : 1);
}

/** RakNet's `WriteNormQuat`, for a unit quaternion, in 52 bits. Near w = 0, w can be off by 0.008. */
export const normQuat: BitType<Quaternion> = {
  signature: 'normQuat',
  minBits: 52,
  equals: (a, b) => equalVectors(a, b) && equalAsFloat32(a.w, b.w),
  write(stream, value): void {
    const w = f(checkFinite(value?.w));
    const x = f(checkFinite(value.x));
    const y = f(checkFinite(value.y));
    const z = f(checkFinite(value.z));
    stream.writeUint((w < 0 ? 8 : 0) | (x < 0 ? 4 : 0) | (y < 0 ? 2 : 0) | (z < 0 ? 1 : 0), 4);
    writeMagnitude(stream, x);
    writeMagnitude(stream, y);
    writeMagnitude(stream, z);
  },
  read(stream): Quaternion {
    const signs = stream.readUint(4);
    const x = readComponent(stream, signs & 4);
    const y = readComponent(stream, signs & 2);
    const z = readComponent(stream, signs & 1);
    const rest = stream.dialect === 'raknet2' ? 1 - f(x * x) - f(y * y) : f(f(1 - f(x * x)) - f(y * y));
    return { x, y, z, w: f(Math.sqrt(Math.max(f(rest - f(z * z)), 0))) * (signs & 8 ? -1 : 1) };
  },
};

function checkRotation(m: number[]): void {
  const dot = (a: number, b: number): number => m[a] * m[b] + m[a + 1] * m[b + 1] + m[a + 2] * m[b + 2];
  const errors = [dot(0, 0) - 1, dot(3, 3) - 1, dot(6, 6) - 1, dot(0, 3), dot(0, 6), dot(3, 6)];
  const determinant =
    m[0] * (m[4] * m[8] - m[5] * m[7]) - m[1] * (m[3] * m[8] - m[5] * m[6]) + m[2] * (m[3] * m[7] - m[4] * m[6]);
  if (!(determinant > 0 && errors.every((error) => Math.abs(error) <= ORTHOGONAL_TOLERANCE))) {
    fail('invalid-value', 'Expected a rotation matrix; take out any scale or reflection');
  }
}

function toQuaternion([m00, m01, m02, m10, m11, m12, m20, m21, m22]: number[]): Quaternion {
  const size = (a: number, b: number, c: number): number => f(Math.sqrt(Math.max(0, f(f(f(1 + a) + b) + c)))) / 2;
  const signOf = (value: number): number => (value < 0 || Object.is(value, -0) ? -1 : 1);
  const w = size(m00, m11, m22);
  const axis = [
    size(m00, -m11, -m22) * signOf(m21 - m12),
    size(-m00, m11, -m22) * signOf(m02 - m20),
    size(-m00, -m11, m22) * signOf(m10 - m01),
  ];
  if (w < HALF_TURN_W) {
    // Those differences vanish at a half turn, where RakNet loses the signs. The sums, 4xy, 4xz and 4yz, still hold
    // each sign relative to the largest component. Small products keep RakNet's choice, and so its exact bits.
    const products = [m12 + m21, m02 + m20, m01 + m10];
    const sizes = axis.map(Math.abs);
    const largest = sizes.indexOf(Math.max(...sizes));
    for (let i = 0; i < 3; i++) {
      const product = i === largest ? 0 : products[3 - i - largest];
      if (Math.abs(product) > 1e-5 && product * axis[i] * axis[largest] < 0) axis[i] = -axis[i];
    }
  }
  return { x: axis[0], y: axis[1], z: axis[2], w };
}

/** RakNet's `WriteOrthMatrix`: a rotation as nine numbers, row by row, in 52 bits. It refuses scale and reflection. */
export const orthMatrix: BitType<number[]> = {
  signature: 'orthMatrix',
  minBits: 52,
  equals: (a, b) => a?.length === 9 && b?.length === 9 && b.every((old, i) => equalAsFloat32(a[i], old)),
  write(stream, value): void {
    if (value?.length !== 9) failValue(value, 'nine numbers');
    const matrix = Array.from(value, (entry) => f(checkFinite(entry)));
    checkRotation(matrix);
    normQuat.write(stream, toQuaternion(matrix));
  },
  read(stream): number[] {
    const { x, y, z, w } = normQuat.read(stream);
    return [
      x * x - y * y - z * z + w * w,
      2 * (x * y - z * w),
      2 * (x * z + y * w),
      2 * (x * y + z * w),
      -x * x + y * y - z * z + w * w,
      2 * (y * z - x * w),
      2 * (x * z - y * w),
      2 * (y * z + x * w),
      -x * x - y * y + z * z + w * w,
    ].map(f);
  },
};
