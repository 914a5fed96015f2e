import { hashBytes } from '../coding/hash.ts';

/** A 16-bit check, then two model numbers of 2 bits each and a 12-bit entity count. */
export const HEADER_BYTES = 4;

// How an entry starts.

/** It is in the next slot, its baseline is as old as the last entry's, and it is regular. */
export const NEXT = 0;
/** A gap follows. */
export const SAME_AGE = 1;
/** An age and a gap follow. */
export const NEW_AGE = 2;
/** An age follows, and a gap from the first slot. */
export const WRAP = 3;

/**
 * The check of a snapshot. It also covers the pairing and the tick of the model that it starts from, so that one made
 * for any other fails without their being sent.
 */
export function checkOf(snapshot: Uint8Array, fence: number, modelTick: number): number {
  const mixed = Math.imul(hashBytes(snapshot, 2) ^ fence, 0x9e3779b1);
  return Math.imul((mixed ^ (mixed >>> 15)) + modelTick, 0x85ebca6b) >>> 16;
}
