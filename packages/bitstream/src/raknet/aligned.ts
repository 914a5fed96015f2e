import { checkInteger, fail, failValue } from '../errors.ts';
import { u16, u32 } from '../numbers/integers.ts';
import { swapBytes } from '../numbers/wire-order.ts';
import { equalBytes } from '../sequences/bytes.ts';
import { decodeText, encodeText } from '../sequences/utf8.ts';
import { viewBytes } from '../stream/binary-data.ts';
import type { BitType } from '../stream/bit-type.ts';

/** What a `RakString`'s 16-bit count can say. */
const MAX_RAK_STRING_BYTES = 65_535;

/** RakNet 4's `uint24_t`: padding to a byte boundary, then three bytes, little-endian. */
export const u24: BitType<number> = {
  signature: 'u24',
  minBits: 24,
  write(stream, value): void {
    if (typeof value !== 'number' || (value & 0xffffff) !== value) failValue(value, 'u24');
    stream.alignWriteToByteBoundary();
    stream.writeUint(swapBytes(value, 24), 24);
  },
  read(stream): number {
    stream.alignReadToByteBoundary();
    return swapBytes(stream.readUint(24), 24);
  },
};

/** RakNet 4's `RakString`: a `u16` count, padding to a byte boundary, then up to 65,535 bytes of UTF-8. */
export const rakString: BitType<string> = {
  signature: 'rakString',
  minBits: 16,
  write(stream, value): void {
    const bytes = encodeText(value);
    if (bytes.length > MAX_RAK_STRING_BYTES) fail('invalid-value', 'A rakString holds at most 65,535 bytes; use utf8');
    u16.write(stream, bytes.length);
    stream.writeAlignedBytes(bytes);
  },
  read: (stream) => decodeText(stream.readAlignedBytes(u16.read(stream))),
};

/** RakNet 4's `WriteAlignedBytesSafe`: the full length, then only the first `maxBytes`. The rest is cut off. */
export function alignedBytesSafe({ maxBytes }: { maxBytes: number }): BitType<Uint8Array> {
  checkInteger('maxBytes', maxBytes);
  return {
    signature: `alignedBytesSafe(${maxBytes})`,
    minBits: 8,
    equals: equalBytes,
    write(stream, value): void {
      const bytes = viewBytes(value);
      stream.writeCompressed(u32, bytes.length);
      if (bytes.length) stream.writeAlignedBytes(bytes.subarray(0, maxBytes));
    },
    read(stream): Uint8Array {
      const length = stream.readCompressed(u32);
      return length ? stream.readAlignedBytes(Math.min(length, maxBytes)) : new Uint8Array(0);
    },
  };
}
