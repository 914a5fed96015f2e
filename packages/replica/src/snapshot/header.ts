import { hashBytes } from '../coding/hash.ts';

/** A 16-bit check, then two model numbers of 2 bits each and the length of the prefix stream in 12. */
export const HEADER_BYTES = 4;

// An entry starts with a number. But for these two, it is twice the slots that a step moves on, plus one if a quiet
// lane has changed. A step is a regular delta of the usual age.

/** A step of one slot, with no change to a quiet lane. */
export const NEXT = 1;
/** The slot and age are range-coded, after one of the three values below. */
export const JUMP = 2;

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
