import { BitStream } from '@rallynet/bitstream';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeChannels, encodeChannels } from './message.ts';
import { partsOf } from './parts.ts';

function streamWith(bits: boolean[]) {
  const stream = new BitStream();
  for (const bit of bits) stream.writeUint(+bit, 1);
  return stream;
}

const oneBit = (timestamp?: number) =>
  encodeChannels(1, { id: 2, epoch: 3 }, 4, partsOf([streamWith([true])], { timestamp }));
const malformed = expect.objectContaining({ code: 'protocol-error' });

test('a message has the documented bytes', () => {
  expect([...oneBit()]).toEqual([6, 0, 0, 0, 1, 2, 4, 3, 0b100, 1, 0x80]);
  expect([...oneBit(-2)]).toEqual([6, 0, 0, 0, 1, 2, 4, 3, 0b110, 0xc0, 0, 0, 0, 0, 0, 0, 0, 1, 0x80]);
});

test('every channel arrives bit for bit, under the longest header', () => {
  const channel = fc.option(fc.array(fc.boolean(), { minLength: 1, maxLength: 200, size: 'max' }), { nil: undefined });
  const header = { fence: 2 ** 32 - 1, id: 2 ** 53 - 1, serial: 2 ** 53 - 1, epoch: 65_535, timestamp: 2 ** 53 };
  fc.assert(
    fc.property(fc.array(channel, { minLength: 15, maxLength: 15 }), fc.boolean(), (bits, isCopy) => {
      const streams = [...bits, [true]].map((each) => each && streamWith(each));
      const message = encodeChannels(header.fence, header, header.serial, partsOf(streams, header), isCopy);
      const { channels, ...rest } = decodeChannels(message);
      expect(rest).toEqual({ ...header, isCopy });
      expect(channels.map((each) => each?.printBits())).toEqual(streams.map((each) => each?.printBits()));
    }),
  );
});

test.each([0, -1.5, 1_234_567.891, 2 ** 53])('the timestamp %d is a big-endian double', (timestamp) => {
  const message = oneBit(timestamp);
  expect([new DataView(message.buffer).getFloat64(9), decodeChannels(message).timestamp]).toEqual([
    timestamp,
    timestamp,
  ]);
});

test.each([undefined, null, Number.NaN, Infinity, 2 ** 54])('the timestamp %s is not sent', (timestamp) => {
  expect(oneBit(timestamp)).toEqual(oneBit());
  expect(decodeChannels(oneBit(timestamp)).timestamp).toBeUndefined();
});

test.each([Number.NaN, Infinity, 2 ** 54])('the timestamp %d is refused from a remote', (timestamp) => {
  const message = oneBit(0);
  new DataView(message.buffer).setFloat64(9, timestamp);
  expect(() => decodeChannels(message)).toThrow(malformed);
});

test('a message that is cut short is refused', () => {
  const message = oneBit(0);
  for (let length = 1; length < message.length; length++) {
    expect(() => decodeChannels(message.subarray(0, length))).toThrow(malformed);
  }
});
