import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Coder } from './coder.ts';

function encode(write: (coder: Coder) => void): Uint8Array {
  const encoder = new Coder(false);
  encoder.start(new Int32Array(64));
  write(encoder);
  encoder.mark();
  return encoder.finishMessage(0);
}

function decoderOf(bytes: Uint8Array): Coder {
  const decoder = new Coder(true);
  decoder.start(new Int32Array(64), bytes);
  return decoder;
}

it('reads back any mix of values', () => {
  const values = fc.array(fc.tuple(fc.boolean(), fc.integer(), fc.nat(), fc.maxSafeNat()), {
    maxLength: 200,
    size: 'max',
  });
  fc.assert(
    fc.property(values, (rows) => {
      const code = (coder: Coder) =>
        rows.map((row) => {
          const [flag, signed, unsigned, raw] = coder.reads ? [false, 0, 0, 0] : row;
          return [coder.flag(0, flag), coder.signed(16, signed), coder.unsigned(32, unsigned), coder.raw(53, raw)];
        });
      expect(code(decoderOf(encode(code)))).toEqual(rows);
    }),
    { seed: 1 },
  );
});

it('spends next to nothing on what it has learnt to expect', () => {
  const bytes = encode((coder) => Array.from({ length: 10_000 }, () => coder.signed(0, 0)));
  expect(bytes.length).toBeLessThan(6);
});

it('gives the bytes of the example in the protocol page', () => {
  expect([...encode((coder) => [coder.flag(0, true), coder.unsigned(16, 5), coder.signed(32, -3)])]).toEqual([
    0xf3, 0xb7,
  ]);
});

it('throws rather than read past the end', () => {
  const decoder = decoderOf(encode((coder) => coder.raw(16, 1)));
  expect(decoder.raw(16, 0)).toBe(1);
  expect(() => decoder.raw(16, 0)).toThrow(expect.objectContaining({ code: 'protocol-error' }));
});
