import { type BitStream, bytes, u8 } from '@rallynet/bitstream';

/**
 * A bytes field is stored as a list of pages. Changes far apart then cost nothing for what lies between them, and a
 * replay's frames share the pages that did not change. Part of the file format.
 */
const PAGE_BYTES = 256;

export function toPages(data: Uint8Array): Uint8Array[] {
  const pages: Uint8Array[] = [];
  for (let start = 0; start < data.length; start += PAGE_BYTES) pages.push(data.subarray(start, start + PAGE_BYTES));
  return pages;
}

export function joinPages(pages: readonly Uint8Array[]): Uint8Array {
  const data = new Uint8Array(pages.reduce((sum, { length }) => sum + length, 0));
  let start = 0;
  for (const page of pages) {
    data.set(page, start);
    start += page.length;
  }
  return data;
}

/** Writes the lengths of the start and end that a page shares with a different one, and the bytes between them. */
export function writePage(stream: BitStream, page: Uint8Array, base: Uint8Array): void {
  const shorter = Math.min(page.length, base.length);
  let head = 0;
  let tail = 0;
  while (head < shorter && page[head] === base[head]) head++;
  while (head + tail < shorter && page.at(-1 - tail) === base.at(-1 - tail)) tail++;
  if (base.length > 0) {
    stream.write(u8, head);
    stream.write(u8, tail);
  }
  stream.write(bytes, page.subarray(head, page.length - tail));
}

export function readPage(stream: BitStream, base: Uint8Array): Uint8Array {
  const [head, tail] = base.length > 0 ? [stream.read(u8), stream.read(u8)] : [0, 0];
  const middle = stream.read(bytes);
  if (head + tail > base.length || head + middle.length + tail > PAGE_BYTES) throw new RangeError('an impossible page');
  return joinPages([base.subarray(0, head), middle, base.subarray(base.length - tail)]);
}
