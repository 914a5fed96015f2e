import { fail } from '../errors.ts';
import { checkFinite, clamp, equalAsFloat32 } from '../numbers/floats.ts';
import { readWord, writeWord } from '../numbers/wire-order.ts';
import type { BitType } from '../stream/bit-type.ts';

/** RakNet 4's `WriteFloat16`: 16-bit fixed point from `min` to `max`, not IEEE half precision. It clamps. */
export function float16(range: { min: number; max: number }): BitType<number> {
  const f = Math.fround;
  const min = f(range.min);
  const max = f(range.max);
  const span = f(max - min);
  if (!(span > 0 && span < Infinity)) fail('invalid-argument', 'Give a finite range, with min < max');
  return {
    signature: `float16(${min},${max})`,
    minBits: 16,
    equals: equalAsFloat32,
    write(stream, value): void {
      writeWord(stream, clamp(f(f(65535 * f(f(checkFinite(value)) - min)) / span), 0, 65535), 16);
    },
    read: (stream) => clamp(f(min + f(f(readWord(stream, 16) / 65535) * span)), min, max),
  };
}
