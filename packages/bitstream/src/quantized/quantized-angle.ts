import { checkInteger } from '../errors.ts';
import { checkFinite } from '../numbers/floats.ts';
import type { BitType } from '../stream/bit-type.ts';

/** An angle in radians, as one of 2^`bits` directions (1 to 32 bits). Any finite angle comes back in [0, 2π). */
export function quantizedAngle({ bits }: { bits: number }): BitType<number> {
  checkInteger('bits', bits, 1, 32);
  const step = (2 * Math.PI) / 2 ** bits;
  const spare = 32 - bits;
  return {
    signature: `angle(${bits})`,
    minBits: bits,
    // The shifts drop whole turns, in either direction.
    write: (stream, value) => stream.writeUint((Math.round(checkFinite(value) / step) << spare) >>> spare, bits),
    read: (stream) => stream.readUint(bits) * step,
  };
}
