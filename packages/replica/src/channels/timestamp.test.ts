import { BitStream } from '@rallynet/bitstream';
import { expect, test } from 'vitest';
import { readTimestamp, writeTimestamp } from './timestamp.ts';

/** A one, and then a big-endian double. */
function given(timestamp: number) {
  const view = new DataView(new ArrayBuffer(8));
  view.setFloat64(0, timestamp);
  const stream = new BitStream();
  stream.write1();
  stream.writeBytes(view);
  return stream;
}

test.each([0, -1.5, 1_234_567.891, 2 ** 53])('the timestamp %d is a bit and a double', (timestamp) => {
  const stream = new BitStream();
  writeTimestamp(stream, timestamp);
  expect(stream.printBits()).toBe(given(timestamp).printBits());
  expect(readTimestamp(stream)).toBe(timestamp);
});

test.each([undefined, null, Number.NaN, Infinity, 2 ** 54])('the timestamp %s is not sent', (timestamp) => {
  const stream = new BitStream();
  writeTimestamp(stream, timestamp);
  expect([stream.printBits(), readTimestamp(stream)]).toEqual(['0', undefined]);
});

test.each([Number.NaN, Infinity, 2 ** 54])('the timestamp %d is refused from a remote', (timestamp) => {
  expect(() => readTimestamp(given(timestamp))).toThrow(expect.objectContaining({ code: 'protocol-error' }));
});
