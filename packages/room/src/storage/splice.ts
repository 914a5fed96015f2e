import { type BitStream, varUint } from '@rallynet/bitstream';

/** How a list lines up with its earlier self, as the arguments of `Array.prototype.splice` would say it. */
export interface Splice {
  readonly start: number;
  readonly removed: number;
  readonly inserted: number;
}

/** An item may be in a list many times, and each place that is tried costs a pass over the list. */
const MAX_PLACES_TRIED = 4;

/** Where the item at `index` stood before, or -1 if it is new. No two items get the same place. */
export function formerIndex(splice: Splice | undefined, index: number): number {
  if (!splice || index < splice.start) return index;
  return index < splice.start + splice.inserted ? -1 : index - splice.inserted + splice.removed;
}

/** Looks for a splice that lines up more items with their equals than none does. Any answer is correct to write. */
export function findSplice<T>(
  items: readonly T[],
  base: readonly T[],
  isSame: (a: T, b: T) => boolean,
): Splice | undefined {
  const shorter = Math.min(items.length, base.length);
  let start = 0;
  while (start < shorter && isSame(items[start], base[start])) start++;
  if (start === shorter) return undefined;

  const countMatches = (removed: number, inserted: number): number => {
    let count = 0;
    for (let from = start + removed, to = start + inserted; from < base.length && to < items.length; from++, to++) {
      if (isSame(items[to], base[from])) count++;
    }
    return count;
  };
  const distancesTo = (item: T, list: readonly T[]): number[] => {
    const distances: number[] = [];
    for (let index = start + 1; index < list.length && distances.length < MAX_PLACES_TRIED; index++) {
      if (isSame(item, list[index])) distances.push(index - start);
    }
    return distances;
  };

  let best: Splice | undefined;
  // A splice costs about as much as a small item, so it must gain more than one.
  let mostMatches = countMatches(0, 0) + 1;
  const consider = (removed: number, inserted: number): void => {
    const atMost = Math.min(base.length - removed, items.length - inserted) - start;
    const matches = atMost > mostMatches ? countMatches(removed, inserted) : 0;
    if (matches <= mostMatches) return;
    mostMatches = matches;
    best = { start, removed, inserted };
  };
  if (items.length !== base.length) consider(base.length - shorter, items.length - shorter);
  for (const removed of distancesTo(items[start], base)) consider(removed, 0);
  for (const inserted of distancesTo(base[start], items)) consider(0, inserted);
  return best;
}

export function writeSplice(stream: BitStream, splice: Splice | undefined): void {
  stream.writeUint(splice ? 1 : 0, 1);
  if (splice) for (const count of [splice.start, splice.removed, splice.inserted]) stream.write(varUint, count);
}

export function readSplice(stream: BitStream): Splice | undefined {
  if (!stream.readBit()) return undefined;
  return { start: stream.read(varUint), removed: stream.read(varUint), inserted: stream.read(varUint) };
}
