import type { BitStream } from '@rallynet/bitstream';
import { Reader, Writer } from '@rallynet/peer/internal';

/** Writes whether there is a time, and then its eight bytes. One that the reader would refuse counts as none. */
export function writeTimestamp(stream: BitStream, timestamp: number | undefined): void {
  const isGiven = Math.abs(timestamp ?? Number.NaN) <= 2 ** 53;
  stream.writeUint(isGiven ? 1 : 0, 1);
  if (isGiven) stream.writeBytes(new Writer(8).time(timestamp as number).done());
}

export function readTimestamp(stream: BitStream): number | undefined {
  return stream.readBit() ? new Reader(stream.readBytes(8)).time() : undefined;
}
