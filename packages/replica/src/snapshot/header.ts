import { hashBytes } from '../coding/hash.ts';

/** A 16-bit check, then two model numbers of 2 bits each and a 12-bit entity count. */
export const HEADER_BYTES = 4;

// How an entry starts.

/** Its slot and age are coded in full, after one of the three values at the end. */
export const JUMP = 0;
/** A step follows, in which a quiet lane has changed. So it has all its lanes. */
export const STIR = 1;
/** Plus the slots to move on: a regular delta, as old as the last entry's, which leaves out its quiet lanes. */
export const STEP = 1;

/** A gap follows. */
export const SAME_AGE = 0;
/** An age and a gap follow. */
export const NEW_AGE = 1;
/** An age follows, and a gap from the first slot. */
export const WRAP = 2;

/**
 * The check of a snapshot. It also covers the pairing and the tick of the model that it starts from, so that one made
 * for any other fails without their being sent.
 */
export function checkOf(snapshot: Uint8Array, fence: number, modelTick: number): number {
  const mixed = Math.imul(hashBytes(snapshot, 2) ^ fence, 0x9e3779b1);
  return Math.imul((mixed ^ (mixed >>> 15)) + modelTick, 0x85ebca6b) >>> 16;
}
