import { EMPTY, Reader, requireWellFormed } from './bytes.ts';
import { type Frame, readFrames } from './frame.ts';

export const NUMBER_BITS = 16;
/** Just short of wrapping, like `FIRST_INDEX`. */
export const FIRST_NUMBER = 0xffc0;
/** The widest span of unacknowledged datagrams, which is also as far back as one acknowledgement reaches. */
export const WINDOW_DATAGRAMS = 512;
/** Datagrams that each end remembers. */
export const HISTORY_DATAGRAMS = 1024;
/** The first byte and the number, in a datagram with no acknowledgement. */
export const DATAGRAM_HEADER_BYTES = 3;

/** A parsed datagram. Numbers are still wrapped, and are -1 where absent. */
export interface Datagram {
  acknowledged: number;
  /** Bit `i`, counting from the low bit of the first byte, acknowledges `acknowledged - 1 - i`. */
  mask: Uint8Array;
  number: number;
  frames: Frame[];
}

/** Parses all of a datagram before any of it is acted on, so that a malformed one changes nothing. */
export function parseDatagram(data: Uint8Array): Datagram | undefined {
  const reader = new Reader(data);
  try {
    const first = reader.uint();
    requireWellFormed(first <= 1 + WINDOW_DATAGRAMS / 8);
    const acknowledged = first ? reader.uint(2) : -1;
    const mask = first ? reader.bytes(first - 1) : EMPTY;
    const number = reader.left || !first ? reader.uint(2) : -1;
    return { acknowledged, mask, number, frames: readFrames(reader) };
  } catch {
    return undefined;
  }
}
