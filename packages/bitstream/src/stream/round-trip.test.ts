import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { BitStream, bool } from '../index.ts';
import { CATALOGUE, dialectsOf } from '../testing/catalogue.ts';
import { codeOf, written } from '../testing/streams.ts';

const MARKER = 0b1011;

for (const entry of CATALOGUE) {
  const { type, values, tolerance = 0, distance } = entry;
  const expectClose = (sent: unknown, received: unknown) => {
    if (distance) expect(distance(sent as never, received as never)).toBeLessThanOrEqual(tolerance);
    else expect(received).toEqual(sent);
  };

  describe(`${type.signature}`, () => {
    test.each(dialectsOf(entry))('round-trips at every bit offset of a word, in %s', (dialect) => {
      for (let offset = 0; offset < 32; offset++) {
        for (const value of fc.sample(values, { seed: offset, numRuns: 6 })) {
          const output = new BitStream(undefined, { dialect });
          output.writeUint(2 ** offset - 1, offset);
          output.write(type, value);
          expect(output.getNumberOfBitsUsed() - offset).toBeGreaterThanOrEqual(type.minBits ?? 1);
          output.writeUint(MARKER, 4);
          const input = new BitStream(output.getData(), { dialect });
          input.ignoreBits(offset);
          expectClose(value, input.read(type));
          expect(input.readUint(4)).toBe(MARKER);
        }
      }
    });

    test('fails cleanly when one bit short', () => {
      for (const value of fc.sample(values, { seed: 1, numRuns: 10 })) {
        const stream = written(type, value);
        stream.setWriteOffset(stream.getWriteOffset() - 1);
        expect(codeOf(() => stream.read(type))).toBe('end-of-stream');
        expect(stream.getReadOffset()).toBe(0);
      }
    });

    test('as a delta, takes one bit for an equal copy, and never hides a change', () => {
      for (const [value, other] of fc.sample(fc.tuple(values, values), { seed: 2, numRuns: 20 })) {
        if (Number.isNaN(value) || value === undefined) continue;
        const stream = new BitStream();
        stream.writeDelta(type, value, structuredClone(value));
        expect(stream.getNumberOfBitsUsed()).toBe(1);
        stream.reset();
        stream.writeDelta(type, value, other);
        if (value !== 0) expectClose(value, stream.readDelta(type, other));
      }
    });

    test('meets a value of the wrong kind with a typed error, or writes something readable', () => {
      const strangers = [undefined, null, Number.NaN, -1.5, 2 ** 70, 2n ** 70n, '1', {}, [null], Symbol('s'), () => 1];
      const [last] = fc.sample(values, { seed: 3, numRuns: 1 });
      let refused = 0;
      for (const value of strangers) {
        for (const asDelta of [false, true]) {
          const stream = written(bool, true);
          const code = codeOf(() => (asDelta ? stream.writeDelta(type, value, last) : stream.write(type, value)));
          stream.readBit();
          if (code === undefined) asDelta ? stream.readDelta(type, last) : stream.read(type);
          else refused += Number(code === 'invalid-value');
          expect(stream.getNumberOfUnreadBits()).toBe(0);
        }
      }
      expect(refused).toBeGreaterThanOrEqual(16);
    });
  });
}
