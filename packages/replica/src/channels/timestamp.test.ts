import { BitStream, f64, optional } from '@rallynet/bitstream';
import { expect, test } from 'vitest';
import { readTimestamp, writeTimestamp } from './timestamp.ts';

function asOptional(value: number | undefined) {
  const stream = new BitStream();
  stream.write(optional(f64), value);
  return stream;
}

test.each([undefined, 0, -1.5, 1234567.891])('the timestamp %s has the bits of an optional f64', (timestamp) => {
  const stream = new BitStream();
  writeTimestamp(stream, timestamp);
  expect(stream.printBits()).toBe(asOptional(timestamp).printBits());
  expect(readTimestamp(stream)).toBe(timestamp);
});

test.each([NaN, Infinity])('the timestamp %s is not sent, and is refused from a remote', (timestamp) => {
  const stream = new BitStream();
  writeTimestamp(stream, timestamp);
  expect(stream.printBits()).toBe('0');
  expect(() => readTimestamp(asOptional(timestamp))).toThrow(expect.objectContaining({ code: 'protocol-error' }));
});
