import type { Model } from './coder.ts';
import { LANE_CONTEXTS, LANE_TABLES, TABLES } from './contexts.ts';

// Residuals are most of what is coded, so each takes one step: a symbol from a table of frequencies, which holds still
// for a whole message. A table is 16 running totals, from 0 to 2^TABLE_BITS, each above the one before.

export const TABLE_BITS = 14;
/** Symbols below this are the residuals 0, −1, 1, −2, 2, −3 and 3. Each from it on is a bit length, plus `SIZE_BIAS`. */
export const FIRST_SIZE = 7;
export const SIZE_BIAS = 4;
/** The last symbol also stands for every greater length. */
export const WIDE_SIZE = 14;
const SYMBOLS = 15;
/** A decoder keeps a guess for each 64th of a table. */
export const GUESSES_PER_ENTRY = 4;
export const GUESS_SHIFT = 8;

/** A table weighs as much as this many symbols, and half of those that it is taught at once. */
const INERTIA = 64;

/** Moves the table at `at` towards `counts`. What it holds counts for nothing if it `isNew`. */
function blend(model: Model, counts: Int32Array, at: number, isNew: boolean): void {
  let sum = 0;
  for (let symbol = 0; symbol < SYMBOLS; symbol++) sum += counts[at + symbol];
  const inertia = isNew ? 0 : INERTIA + (sum >> 1);
  for (let symbol = 1, below = 0; sum > 0 && symbol <= SYMBOLS; symbol++) {
    below += counts[at + symbol - 1];
    const taught = symbol * sum + below * ((1 << TABLE_BITS) - SYMBOLS);
    model[at + symbol] = (model[at + symbol] * inertia + taught) / (inertia + sum);
  }
}

/** A model that has learnt nothing. Its tables expect a residual about as large as their hint says. */
export function freshModel(laneCount: number): Model {
  const model = new Int16Array(LANE_TABLES + laneCount * LANE_CONTEXTS);
  const counts = new Int32Array(model.length);
  for (let at = TABLES; at < model.length; at += 16) {
    const hint = at < LANE_TABLES ? 1 : ((at - LANE_TABLES) >> 6) & 7;
    for (let symbol = 0; symbol < SYMBOLS; symbol++) {
      const isExact = symbol < FIRST_SIZE;
      const size = isExact ? 32 - Math.clz32((symbol + 1) >> 1) : symbol - SIZE_BIAS;
      const halvings = Math.abs(size - Math.max(0, hint - 1)) + (isExact ? size : 0);
      counts[at + symbol] = 4 + ((hint + symbol > 0 ? 1024 : 8192) >> halvings);
    }
    blend(model, counts, at, true);
  }
  return model;
}

/** Teaches the tables of `model` the symbols that a message held. */
export function learn(model: Model, counts: Int32Array): void {
  for (let at = TABLES; at < model.length; at += 16) blend(model, counts, at, false);
}
