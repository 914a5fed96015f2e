import { expect, it } from 'vitest';
import { Coder } from '../coding/coder.ts';
import { TABLES } from '../coding/contexts.ts';
import { field } from '../index.ts';
import { MAX_ITEMS_PER_STATE } from '../limits.ts';

const ROW_LENGTH = 4096;
const [codec] = field.array(field.array(field.boolean())).blobs;

/** A message that changes the first cell in each row of a grid, and a function that reads it with one decoder. */
function changeEveryRow(rowCount: number) {
  const cells = Array(ROW_LENGTH).fill([0]);
  const base = Array(rowCount).fill([cells]);
  const encoder = new Coder(false);
  encoder.start(new Int32Array(TABLES));
  codec(encoder, Array(rowCount).fill([cells.with(0, [1])]), base);
  encoder.mark();
  const message = encoder.finishMessage(0);
  const decoder = new Coder(true);
  return () => {
    decoder.start(new Int32Array(TABLES), message);
    return codec(decoder, [], base) as unknown[];
  };
}

const ROWS_THAT_FIT = Math.floor(MAX_ITEMS_PER_STATE / (ROW_LENGTH + 1));

it('reads any number of states whose nested lists are within the limit', () => {
  const read = changeEveryRow(ROWS_THAT_FIT);
  expect([read().length, read().length]).toEqual([ROWS_THAT_FIT, ROWS_THAT_FIT]);
});

it('refuses a short state whose nested lists multiply past the limit', () => {
  expect(changeEveryRow(ROWS_THAT_FIT + 1)).toThrow('Malformed');
});
