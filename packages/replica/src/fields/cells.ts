import type { Coder } from '../coding/coder.ts';
import { BLOB_DIFFERS } from '../coding/contexts.ts';
import type { Replica } from '../model/replica.ts';

// A quantised value is a row of cells. Lanes are integers, which the snapshot codec predicts. Blobs are the rest.

/** A blob's value. It is never changed once made, so states share it and compare it by identity. */
export type Packed = number | string | readonly Packed[];

/** Where lanes are read and written: an entity's typed array, or a collection item's plain one. */
export type Lanes = Int32Array | number[];

/** How one blob goes on the wire, as a change from `base`. */
export type BlobCodec = (coder: Coder, value: Packed, base: Packed) => Packed;

/** Stands for an entity that is not here, while a value is quantised or restored. The game never sees one. */
export class Absent {
  readonly networkId: number;

  constructor(networkId: number) {
    this.networkId = networkId;
  }
}

/** What is being quantised or restored right now. Fields report to it, so that they need no arguments for this. */
export const scope: {
  /** Set by a field that could not take its value as it was. */
  problem: 'value-clamped' | 'value-invalid' | undefined;
  find: (networkId: number) => Replica | Absent | undefined;
  /** While set, collects the entities that references point to. */
  seen: Map<number, Replica | Absent> | undefined;
  /** Set by a reference to an entity that has despawned here. */
  isDangling?: boolean;
} = { problem: undefined, find: () => undefined, seen: undefined };

/** Reports a value that cannot be sent. Returns false, for "unchanged": the last good value stands. */
export function refuse(): false {
  scope.problem = 'value-invalid';
  return false;
}

/** Stores a cell, and says whether that changed it. */
export function store(cells: Lanes | Packed[], at: number, value: Packed): boolean {
  if (cells[at] === value) return false;
  cells[at] = value;
  return true;
}

export function samePacked(a: Packed | undefined, b: Packed | undefined): boolean {
  if (a === b) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || a.length !== b.length) return false;
  for (let at = 0; at < a.length; at++) if (!samePacked(a[at], b[at])) return false;
  return true;
}

/** No number, and no length of a string or list, takes more on the wire. */
const CELL_BYTES = 6;

/** Adds to `bytes` the most that `packed` can take on the wire. Lists share rows, so it stops once past `maxBytes`. */
export function weigh(packed: Packed, maxBytes: number, bytes = 0): number {
  if (typeof packed === 'string') bytes += 2 * packed.length;
  if (typeof packed === 'object')
    for (const cell of packed) if (bytes <= maxBytes) bytes = weigh(cell, maxBytes, bytes);
  return bytes + CELL_BYTES;
}

/** Codes the blobs that start at `offset` in `row` and `base`, each after a flag that says whether it differs. */
export function codeBlobs(
  coder: Coder,
  codecs: readonly BlobCodec[],
  row: readonly Packed[],
  base: readonly Packed[],
  offset = 0,
): readonly Packed[] {
  let result: Packed[] | undefined;
  for (let index = 0, at = offset; index < codecs.length; index++, at++) {
    if (!coder.flag(BLOB_DIFFERS + (index & 15), !samePacked(row[at], base[at]))) continue;
    result ??= base.slice();
    result[at] = codecs[index](coder, row[at], base[at]);
  }
  return result ?? base;
}
