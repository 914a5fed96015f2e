import { checkInteger, failData, failValue } from '../errors.ts';
import type { BitType } from '../stream/bit-type.ts';
import type { Quaternion } from './geometry.ts';

/**
 * A rotation in 2 + 3 × `bits` bits (2 to 30 a component): which component is largest, then the other three.
 * It is normalised when written, and may come back negated, which is the same rotation.
 */
export function smallestThree({ bits }: { bits: number }): BitType<Quaternion> {
  checkInteger('bits', bits, 2, 30);
  const signature = `quaternion(${bits})`;
  // An odd count of levels makes zero exact, so the identity and turns about one axis stay clean.
  const half = 2 ** (bits - 1) - 1;
  const scale = half * Math.SQRT2;
  return {
    signature,
    minBits: 2 + 3 * bits,
    equals: (a, b) => !!a && !!b && a.x === b.x && a.y === b.y && a.z === b.z && a.w === b.w,
    write(stream, value): void {
      if (!value) failValue(value, 'a quaternion');
      const { x, y, z, w } = value;
      const finite = Number.isFinite(x) && Number.isFinite(y) && Number.isFinite(z) && Number.isFinite(w);
      const length = finite ? Math.sqrt(x * x + y * y + z * z + w * w) : Number.NaN;
      if (!(length > 1e-100 && length < Infinity)) failValue(length, 'a quaternion of finite, non-zero length');
      const top = Math.max(Math.abs(x), Math.abs(y), Math.abs(z), Math.abs(w));
      const largest = Math.abs(x) === top ? 0 : Math.abs(y) === top ? 1 : Math.abs(z) === top ? 2 : 3;
      const negative = (largest === 0 ? x : largest === 1 ? y : largest === 2 ? z : w) < 0;
      const factor = (negative ? -scale : scale) / length;
      stream.writeUint(largest, 2);
      stream.writeUint(Math.round((largest > 0 ? x : y) * factor) + half, bits);
      stream.writeUint(Math.round((largest > 1 ? y : z) * factor) + half, bits);
      stream.writeUint(Math.round((largest > 2 ? z : w) * factor) + half, bits);
    },
    read(stream): Quaternion {
      const largest = stream.readUint(2);
      let a = stream.readUint(bits) - half;
      let b = stream.readUint(bits) - half;
      let c = stream.readUint(bits) - half;
      if (a > half || b > half || c > half) failData(signature);
      // Coarse rounding or false bits can put the three outside the unit sphere; the result is a rotation regardless.
      const squares = a * a + b * b + c * c;
      const divisor = Math.max(scale, Math.sqrt(squares));
      const d = Math.sqrt(Math.max(0, 1 - squares / (scale * scale)));
      a /= divisor;
      b /= divisor;
      c /= divisor;
      return {
        x: largest === 0 ? d : a,
        y: largest === 1 ? d : largest < 1 ? a : b,
        z: largest === 2 ? d : largest < 2 ? b : c,
        w: largest === 3 ? d : c,
      };
    },
  };
}
