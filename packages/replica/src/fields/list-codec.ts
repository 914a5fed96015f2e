import type { Coder } from '../coding/coder.ts';
import { COPY_COUNT, COPY_FROM, ITEM, LENGTH } from '../coding/contexts.ts';
import { verify } from '../errors.ts';
import { MAX_ITEMS_PER_STATE } from '../limits.ts';
import { type BlobCodec, codeBlobs, type Packed, samePacked } from './cells.ts';
import type { Field } from './field.ts';

/** The cells of one item: lanes, then blobs. */
export type Row = readonly Packed[];

/** How far from its old place the encoder looks for an item that moved, other than the first. */
const SEARCH_DISTANCE = 32;

/** Where in `base` to copy the item at `at` from, or -1. A match elsewhere than `cursor` must be worth its offset. */
function findSource(rows: readonly Row[], at: number, base: readonly Row[], cursor: number): number {
  if (samePacked(rows[at], base[cursor])) return cursor;
  if (at + 1 < rows.length && samePacked(rows[at + 1], base[cursor + 1])) return -1;
  const fits = (from: number): boolean =>
    from >= 0 &&
    samePacked(rows[at], base[from]) &&
    (at + 1 === rows.length || from + 1 === base.length || samePacked(rows[at + 1], base[from + 1]));
  const fromEnd = at + base.length - rows.length;
  if (fits(fromEnd)) return fromEnd;
  // A log that drops its oldest items can have moved any distance: its first item is far on, or the base's is.
  if (cursor > SEARCH_DISTANCE && cursor === at && fits(0)) return 0;
  for (let distance = 1; distance <= (at ? SEARCH_DISTANCE : base.length); distance++) {
    if (fits(cursor + distance)) return cursor + distance;
    if (fits(cursor - distance)) return cursor - distance;
  }
  return -1;
}

function codeRow(coder: Coder, item: Field, row: Row, base: Row): Row {
  const cells = item.lanes.map(({ shift, span }, at) => {
    const old = base[at] as number;
    const change = coder.signed(ITEM + (at & 7) * 16, (((row[at] as number) - old) << shift) >> shift);
    const cell = ((old + change) << shift) >>> shift;
    verify(cell <= span);
    return cell | 0;
  });
  return [...cells, ...codeBlobs(coder, item.blobs, row, base, cells.length).slice(cells.length)];
}

/** Codes a list as runs copied from its base, and single items coded against the item that they replace. */
export function listCodec(item: Field, maxLength: number): BlobCodec {
  return (coder, packed, packedBase) => {
    const rows = packed as readonly Row[];
    const base = packedBase as readonly Row[];
    const length = base.length + coder.signed(LENGTH, rows.length - base.length);
    if (coder.reads) coder.itemsRead += length;
    verify(length >= 0 && length <= maxLength && coder.itemsRead <= MAX_ITEMS_PER_STATE);
    const result: Row[] = [];
    let cursor = 0;
    // Copies add up to no more than the base, and any other item costs a bit, so few bytes cannot make a long list.
    let uncopied = base.length;
    while (result.length < length) {
      const at = result.length;
      const from = coder.reads ? -1 : findSource(rows, at, base, cursor);
      const most = Math.min(length - at, uncopied);
      let count = 0;
      while (from >= 0 && count < most && samePacked(rows[at + count], base[from + count])) count++;
      count = coder.unsigned(COPY_COUNT, count, most);
      if (count > 0) {
        cursor += coder.signed(COPY_FROM, from - cursor);
        verify(cursor >= 0 && cursor + count <= base.length);
        uncopied -= count;
        while (count--) result.push(base[cursor++]);
      } else {
        verify(coder.raw(1, 0) === 0);
        result.push(codeRow(coder, item, rows[at] ?? item.row, base[cursor++] ?? item.row));
      }
    }
    return result;
  };
}
