import type { Model } from './coder.ts';
import { LANE_CONTEXTS, LANE_TABLES, TABLES } from './contexts.ts';

// A table is a Huffman code for the 32 sizes that a number can have, which holds still for a whole snapshot. The entry
// of a size has the code's length in bits 0 to 3, the code in the next 14, and the size's weight in the rest.

/** A snapshot's header gives the length of its stream of prefix codes in 12 bits. */
export const MAX_STREAM_BYTES = 4095;

/** A hint, the low four bits of an earlier size, picks one of 16 tables. The last also serves where there is no hint. */
export const HINT_MASK = 15 << 5;

const SIZES = 32;
export const CODE_SHIFT = 4;
export const CODE_MASK = 0x3fff;
const WEIGHT_SHIFT = 18;
const TOTAL_WEIGHT = 8191;
/** Added to each weight. A Huffman code is then at most 14 bits long, whatever it is taught. */
const FLOOR_WEIGHT = 8;

/** A table weighs as much as this many symbols, and half of those that it is taught at once. */
const INERTIA = 32;

/** Trees not yet joined, heaviest first. Each is its weight, times 64, plus its node. Nodes below 32 are sizes. */
const trees = /* @__PURE__ */ new Int32Array(SIZES);
/** For each node, its parent times two plus its bit; and later, its code and length as in an entry. */
const nodes = /* @__PURE__ */ new Int32Array(2 * SIZES);

function insertTree(count: number, tree: number): void {
  let at = count;
  for (; at > 0 && trees[at - 1] < tree; at--) trees[at] = trees[at - 1];
  trees[at] = tree;
}

/** Moves the table at `at` towards `counts`. */
function blend(model: Model, counts: Int32Array, at: number): void {
  let sum = 0;
  for (let size = 0; size < SIZES; size++) sum += counts[at + size];
  if (sum === 0) return;
  // A table that holds no code yet takes the counts as they are.
  const inertia = model[at] && INERTIA + (sum >> 1);
  for (let size = 0; size < SIZES; size++) {
    const weight =
      (((model[at + size] >> WEIGHT_SHIFT) * inertia + counts[at + size] * TOTAL_WEIGHT) / (inertia + sum)) | 0;
    model[at + size] = weight << WEIGHT_SHIFT;
    insertTree(size, ((weight + FLOOR_WEIGHT) << 6) + SIZES - 1 - size);
  }
  for (let count = SIZES - 1, node = SIZES; count > 0; count--, node++) {
    nodes[trees[count] & 63] = 2 * node + 1;
    nodes[trees[count - 1] & 63] = 2 * node;
    insertTree(count - 1, (trees[count] & ~63) + (trees[count - 1] & ~63) + node);
  }
  nodes[2 * SIZES - 2] = 0;
  for (let node = 2 * SIZES - 3; node >= 0; node--) {
    const parent = nodes[nodes[node] >> 1];
    nodes[node] = parent + 1 + ((nodes[node] & 1) << (CODE_SHIFT + (parent & 15)));
    if (node < SIZES) model[at + SIZES - 1 - node] |= nodes[node];
  }
}

/** A model that has learnt nothing. Its tables expect a size near the one that their hint says, or else a small one. */
export function freshModel(laneCount: number): Model {
  const model = new Int32Array(LANE_TABLES + laneCount * LANE_CONTEXTS);
  const counts = model.map((_, at) => {
    const size = at % SIZES;
    return (1024 >> (Math.abs((size & 15) - (((at >> 5) & 15) % 15)) + (size >> 4) * 3)) + (128 >> (size >> 1));
  });
  learn(model, counts);
  return model;
}

/** Teaches the tables of `model` the sizes that a snapshot held. */
export function learn(model: Model, counts: Int32Array): void {
  for (let at = TABLES; at < model.length; at += SIZES) blend(model, counts, at);
}
