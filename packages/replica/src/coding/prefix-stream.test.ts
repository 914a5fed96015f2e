import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Coder } from './coder.ts';
import { START_TABLES } from './contexts.ts';
import { openStream, readNumber } from './prefix-reader.ts';
import { copyStream, cutStream, queueNumber, writeQueue } from './prefix-writer.ts';
import { freshModel } from './tables.ts';

type Row = [hint: number, number: number];

const model = freshModel(0);
const tableOf = (hint: number) => START_TABLES + 32 * hint;

/** Writes each batch that fits its room, and returns the stream. */
function write(batches: [Row[], roomBytes: number][]): Uint8Array {
  const encoder = new Coder(false);
  encoder.start(model);
  cutStream(0);
  for (const [rows, roomBytes] of batches) {
    for (const [index, [hint, number]] of rows.entries()) queueNumber(2 * index, tableOf(hint), number);
    writeQueue(encoder, 2 * rows.length, roomBytes);
  }
  const bytes = new Uint8Array(cutStream(encoder.bit));
  copyStream(bytes, 0, bytes.length);
  return bytes;
}

function expectToHold(bytes: Uint8Array, rows: Row[]) {
  const decoder = new Coder(true);
  decoder.start(model);
  const endBit = openStream(bytes, 0, bytes.length);
  expect(rows.map(([hint]) => [hint, readNumber(decoder, tableOf(hint))])).toEqual(rows);
  expect(decoder.bit).toBe(endBit);
}

const ofAnySize = fc.tuple(fc.integer(), fc.nat(31)).map(([bits, shift]) => (bits >>> shift) | 0);
const rows = fc.array(fc.tuple(fc.nat(15), ofAnySize), { maxLength: 100, size: 'max' });

it('reads back numbers of any size, by any table, and finds their end', () => {
  fc.assert(
    fc.property(rows, rows, (first, second) => {
      const bytes = write([
        [first, 4000],
        [second, 4000],
      ]);
      expectToHold(bytes, [...first, ...second]);
    }),
    { seed: 1 },
  );
});

it('keeps no trace of numbers that did not fit', () => {
  fc.assert(
    fc.property(rows, rows, rows, (first, refused, last) => {
      const bytes = write([
        [first, 4000],
        [refused, -1],
        [last, 4000],
      ]);
      expectToHold(bytes, [...first, ...last]);
    }),
    { seed: 1 },
  );
});

it('gives the bytes of the example in the protocol page', () => {
  const example: Row[] = [
    [0, 1],
    [0, 6],
    [0, 13],
  ];
  expect([...write([[example, 4000]])]).toEqual([0x2d, 0x37]);
});
