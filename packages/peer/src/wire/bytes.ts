import { createError } from '@rallynet/bitstream/internal';

export const EMPTY: Uint8Array = /* @__PURE__ */ new Uint8Array(0);

/** Reads big-endian fields from untrusted bytes, and throws rather than read past their end. */
export class Reader {
  readonly #data: Uint8Array;
  #offset = 0;

  constructor(data: Uint8Array) {
    this.#data = data;
  }

  get left(): number {
    return this.#data.length - this.#offset;
  }

  uint(byteCount = 1): number {
    let value = 0;
    for (let at = this.#skip(byteCount); at < this.#offset; at++) value = value * 256 + this.#data[at];
    return value;
  }

  /** Seven bits a byte, lowest first. */
  varNumber(): number {
    for (let value = 0, scale = 1; ; scale *= 128) {
      const byte = this.uint();
      value += (byte & 127) * scale;
      requireWellFormed(value < 2 ** 53 && scale < 2 ** 53);
      if (byte < 128) return value;
    }
  }

  /** A clock reading. The bound keeps every sum of two of them finite. */
  time(): number {
    const timeMs = new DataView(this.#data.buffer, this.#data.byteOffset + this.#skip(8)).getFloat64(0);
    requireWellFormed(Math.abs(timeMs) <= 2 ** 53);
    return timeMs;
  }

  /** A view of the next bytes: by default, of all that are left. */
  bytes(count = this.left): Uint8Array {
    return this.#data.subarray(this.#skip(count), this.#offset);
  }

  text(count?: number): string {
    return new TextDecoder('utf-8', { ignoreBOM: true }).decode(this.bytes(count));
  }

  #skip(count: number): number {
    requireWellFormed(count <= this.left);
    this.#offset += count;
    return this.#offset - count;
  }
}

/** Writes what `Reader` reads. The caller checks that it fits. */
export class Writer {
  length = 0;
  readonly #data: Uint8Array;

  constructor(capacity: number) {
    this.#data = new Uint8Array(capacity);
  }

  uint(value: number, byteCount = 1): this {
    for (let shift = 8 * byteCount - 8; shift >= 0; shift -= 8) this.#data[this.length++] = value >> shift;
    return this;
  }

  varNumber(value: number): this {
    let rest = value;
    for (; rest > 127; rest = Math.floor(rest / 128)) this.uint(rest | 128);
    return this.uint(rest);
  }

  time(timeMs: number): this {
    new DataView(this.#data.buffer).setFloat64(this.length, timeMs);
    this.length += 8;
    return this;
  }

  bytes(data: Uint8Array): this {
    this.#data.set(data, this.length);
    this.length += data.length;
    return this;
  }

  /** A view of what was written. */
  done(): Uint8Array {
    return this.#data.subarray(0, this.length);
  }
}

/** What this throws never reaches a user: the receiver ignores the datagram, or drops its sender. */
export function requireWellFormed(valid: unknown): asserts valid {
  if (!valid) throw createError('protocol-error', 'Malformed data');
}

export function encodeText(text: string): Uint8Array {
  return new TextEncoder().encode(text);
}

/** How far `value` is ahead of `reference`, or behind it if negative, on a counter that wraps at `bits` bits. */
export function distance(value: number, reference: number, bits: number): number {
  return ((value - reference) << (32 - bits)) >> (32 - bits);
}
