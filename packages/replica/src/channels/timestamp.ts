import type { BitStream } from '@rallynet/bitstream';
import { verify } from '../errors.ts';

/** Writes the bits that `optional(f64)` would, without putting that type and its compressed form in every app. */
export function writeTimestamp(stream: BitStream, timestamp: number | undefined): void {
  const isGiven = Number.isFinite(timestamp);
  stream.writeUint(isGiven ? 1 : 0, 1);
  if (!isGiven) return;
  const view = new DataView(new ArrayBuffer(8));
  view.setFloat64(0, timestamp as number, true);
  stream.writeBytes(view);
}

export function readTimestamp(stream: BitStream): number | undefined {
  if (!stream.readBit()) return undefined;
  const timestamp = new DataView(stream.readBytes(8).buffer).getFloat64(0, true);
  verify(Number.isFinite(timestamp));
  return timestamp;
}
