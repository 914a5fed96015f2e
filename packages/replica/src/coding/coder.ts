import { verify } from '../errors.ts';

/** Adaptive probabilities, one per context. Zero means even odds, so a new array is a fresh model. */
export type Model = Int16Array;

/** The range is topped up, a byte at a time, whenever it falls below this. */
export const RANGE_FLOOR = 1 << 22;

/**
 * Either end of an adaptive binary range coder. Each method returns the value that is on the wire: an encoder writes
 * the one given, and a decoder ignores it. So one function describes a format for both directions.
 */
export abstract class Coder {
  abstract readonly reads: boolean;

  /** Bytes written or read so far. */
  abstract get size(): number;

  /** A count up to `limit`, in unary. It uses up to 16 contexts from `context` on. */
  abstract run(context: number, value: number, limit: number): number;

  /** Up to 12 bits at even odds. */
  protected abstract chunk(bits: number, value: number): number;

  flag(context: number, value: unknown): boolean {
    return this.run(context, value ? 1 : 0, 1) > 0;
  }

  /** Up to 53 bits at even odds. */
  raw(bits: number, value: number): number {
    if (bits <= 12) return this.chunk(bits, value);
    return this.raw(bits - 12, Math.floor(value / 4096)) * 4096 + this.chunk(12, value & 4095);
  }

  /** A 32-bit integer: its size class, then its sign in place of the leading one, then the other bits. */
  signed(context: number, value: number): number {
    const magnitude = value < 0 ? -value : value;
    const size = this.run(context, 32 - Math.clz32(magnitude), 32);
    if (size === 0) return 0;
    const top = 1 << (size - 1);
    const bits = this.raw(size, value < 0 ? magnitude : magnitude ^ top);
    return (bits & top ? -bits : bits | top) | 0;
  }

  /** A safe integer from 0 up: its size class, then the bits below the leading one. */
  unsigned(context: number, value: number, max = Number.MAX_SAFE_INTEGER): number {
    const size = this.run(context, value < 2 ** 32 ? 32 - Math.clz32(value) : 64 - Math.clz32(value / 2 ** 32), 53);
    if (size < 2) {
      verify(size <= max);
      return size;
    }
    const top = size < 31 ? 1 << (size - 1) : Number(1n << BigInt(size - 1));
    const result = top + this.raw(size - 1, value - top);
    verify(result <= max);
    return result;
  }
}
