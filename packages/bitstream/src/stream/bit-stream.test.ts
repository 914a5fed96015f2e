import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { BitStream, bool, f32, normQuat, struct, u8, u16, u32, utf8 } from '../index.ts';
import { codeOf, fromHex, toHex, written } from '../testing/streams.ts';
import { MAX_STREAM_BYTES } from './bit-buffer.ts';

const bitsOf = (stream: BitStream) => stream.printBits().replaceAll(' ', '');
const binary = (value: number, bits: number) => (bits ? value.toString(2).padStart(bits, '0') : '');
const field = fc
  .integer({ min: 0, max: 32 })
  .chain((bits) => fc.record({ bits: fc.constant(bits), value: fc.integer({ min: 0, max: 2 ** bits - 1 }) }));

describe('raw bits', () => {
  test('fields of any width read back, from the stream itself and from its bytes', () => {
    fc.assert(
      fc.property(fc.array(field, { maxLength: 80, size: 'max' }), (fields) => {
        const stream = new BitStream();
        for (const { value, bits } of fields) stream.writeUint(value, bits);
        expect(bitsOf(stream)).toBe(fields.map(({ value, bits }) => binary(value, bits)).join(''));
        for (const input of [new BitStream(stream.copyData()), stream]) {
          expect(fields.map(({ bits }) => input.readUint(bits))).toEqual(fields.map(({ value }) => value));
          input.assertStreamEmpty();
        }
      }),
      { seed: 1, numRuns: 300 },
    );
  });

  test('any mix of writes, moves and resets acts as it would on a string of bits', () => {
    const action = fc.oneof(
      field,
      fc.record({ bytes: fc.uint8Array({ maxLength: 40 }) }),
      fc.record({ moveTo: fc.nat(700) }),
      fc.record({ borrow: fc.uint8Array({ maxLength: 9 }) }),
      fc.constant({ reset: true }),
    );
    const textOf = (bytes: Uint8Array) => Array.from(bytes, (byte) => binary(byte, 8)).join('');
    fc.assert(
      fc.property(fc.array(action, { maxLength: 30, size: 'max' }), (actions) => {
        const stream = new BitStream();
        let model = '';
        let offset = 0;
        const put = (text: string) => {
          model = model.slice(0, offset) + text + model.slice(offset + text.length);
          offset += text.length;
        };
        for (const next of actions) {
          if ('bits' in next) {
            stream.writeUint(next.value, next.bits);
            put(binary(next.value, next.bits));
          } else if ('bytes' in next) {
            stream.writeBytes(next.bytes);
            put(textOf(next.bytes));
          } else if ('moveTo' in next) {
            stream.setWriteOffset(next.moveTo);
            offset = next.moveTo;
            model = model.padEnd(offset, '0');
          } else if ('borrow' in next) {
            stream.setData(next.borrow);
            model = textOf(next.borrow);
            offset = model.length;
          } else {
            stream.reset();
            model = '';
            offset = 0;
          }
          expect(textOf(stream.getData())).toBe(model.slice(0, offset).padEnd(Math.ceil(offset / 8) * 8, '0'));
        }
      }),
      { seed: 2, numRuns: 300 },
    );
  });

  test('unused bits of a partial byte are masked both ways', () => {
    const stream = new BitStream();
    stream.writeBits(fromHex('bf'), 3, false);
    stream.writeBits(fromHex('f8'), 2);
    stream.writeUint(7, 3);
    expect(stream.printBits()).toBe('10100111');
    expect(toHex(stream.readBits(1, false))).toBe('80');
    expect(toHex(stream.readBits(2))).toBe('01');
  });

  test('empty runs succeed, and aligned ones align on both sides', () => {
    const stream = new BitStream();
    stream.write1();
    stream.writeBits(new Uint8Array(0), 0);
    stream.writeBytes(new Uint8Array(0));
    stream.writeAlignedBytes(new Uint8Array(0));
    stream.readBit();
    expect([stream.readBits(0), stream.readBytes(0), stream.readAlignedBytes(0)].map(toHex)).toEqual(['', '', '']);
    expect([stream.getWriteOffset(), stream.getReadOffset()]).toEqual([8, 8]);
  });

  test('writeStream moves the source on, and refuses more than it has', () => {
    const source = new BitStream(fromHex('abcd'));
    const target = new BitStream();
    source.ignoreBits(4);
    expect(codeOf(() => target.writeStream(source, 13))).toBe('end-of-stream');
    target.writeStream(source, 4);
    expect(source.getReadOffset()).toBe(8);
    target.writeStream(source);
    target.writeStream(target);
    expect(toHex(target.getData())).toBe('bcdbcd');
  });
});

describe('the bytes that a stream wraps', () => {
  const backing = () => fromHex('ffff0102ff');
  test.each([
    ['a view with an offset', () => backing().subarray(2, 4)],
    ['a Buffer', () => Buffer.from(backing()).subarray(2, 4)],
    ['a DataView', () => new DataView(backing().buffer, 2, 2)],
    ['a wider typed array', () => new Uint16Array(backing().buffer, 2, 1)],
    ['an ArrayBuffer', () => fromHex('0102').buffer],
    ['an ArrayBuffer of another realm', () => runInNewContext('Uint8Array.of(1, 2).buffer')],
  ])('%s reads correctly, and no further', (_, make) => {
    const stream = new BitStream(make());
    expect(stream.read(u16)).toBe(513);
    expect(codeOf(() => stream.readBit())).toBe('end-of-stream');
  });

  test.each<[string, (stream: BitStream) => unknown]>([
    ['write', (s) => s.write(u8, 0)],
    ['writeBytes', (s) => s.writeBytes(fromHex('00'))],
    ['alignWriteToByteBoundary', (s) => s.alignWriteToByteBoundary()],
    ['getData', (s) => s.getData()],
    ['setWriteOffset', (s) => s.setWriteOffset(40)],
    ['changing what was read', (s) => s.readBytes(s.getNumberOfUnreadBits() >> 3).fill(0)],
    ['changing copyData', (s) => s.copyData().fill(0)],
  ])('%s never changes a lent buffer', (_, action) => {
    for (const offset of [0, 3, 8, 16, 'reset'] as const) {
      const lent = Buffer.from('ffffffff', 'hex');
      const stream = new BitStream(lent.subarray(0, 2));
      if (offset === 'reset') stream.reset();
      else stream.setWriteOffset(offset);
      action(stream);
      expect(lent.toString('hex')).toBe('ffffffff');
    }
  });

  test('bytes are borrowed, unless a copy is asked for', () => {
    const data = fromHex('01');
    const streams = [new BitStream(data), new BitStream(data, { copy: true }), new BitStream(data)];
    streams[2].assertCopyData();
    data[0] = 2;
    expect(streams.map((stream) => stream.read(u8))).toEqual([2, 1, 1]);
  });

  test.each<[string, () => BitStream]>([
    ['the constructor', () => new BitStream(1000)],
    ['addBitsAndReallocate', () => tap((s) => s.addBitsAndReallocate(8000))],
    ['setNumberOfBitsAllocated', () => tap((s) => s.setNumberOfBitsAllocated(8000))],
  ])('%s pre-allocates', (_, make) => {
    const stream = make();
    const { buffer } = stream.getData();
    for (let i = 0; i < 1000; i++) stream.write(u8, 1);
    expect(stream.getData().buffer).toBe(buffer);
  });

  test('a stream works up to its size limit, and refuses a byte more', () => {
    // Untouched zero pages cost no memory.
    const huge = new Uint8Array(MAX_STREAM_BYTES + 1);
    expect(codeOf(() => new BitStream(huge))).toBe('stream-too-large');
    expect(codeOf(() => new BitStream(MAX_STREAM_BYTES + 1))).toBe('stream-too-large');
    huge[MAX_STREAM_BYTES - 1] = 0x5a;
    const stream = new BitStream(huge.subarray(0, MAX_STREAM_BYTES));
    stream.ignoreBits(MAX_STREAM_BYTES * 8 - 7);
    expect(stream.readUint(7)).toBe(0x5a);
    expect(codeOf(() => stream.write0())).toBe('stream-too-large');
    expect(stream.getNumberOfBytesUsed()).toBe(MAX_STREAM_BYTES);
  });
});

function tap(action: (stream: BitStream) => void) {
  const stream = new BitStream();
  action(stream);
  return stream;
}

describe('deltas and two-way calls', () => {
  test('a delta is one bit when unchanged, and a bool is always one bit', () => {
    expect(bitsOf(tap((s) => s.writeDelta(f32, 0.1, Math.fround(0.1))))).toBe('0');
    expect(bitsOf(tap((s) => s.writeDelta(u8, 1)))).toBe('100000001');
    expect(bitsOf(tap((s) => s.writeDelta(bool, true)))).toBe('1');
    expect(bitsOf(tap((s) => s.writeCompressedDelta(bool, false)))).toBe('0');
  });

  test('plain, compressed, delta and raw writes share a stream', () => {
    const out = new BitStream();
    out.write(u16, 513);
    out.writeCompressed(u32, 7);
    out.writeDelta(f32, 1.5, 1.5);
    out.write(normQuat, { w: 1, x: 0, y: 0, z: 0 });
    out.writeUint(5, 3);
    expect(out.getNumberOfBitsUsed()).toBe(16 + 8 + 1 + 52 + 3);
    const input = new BitStream(out.getData());
    expect([input.read(u16), input.readCompressed(u32), input.readDelta(f32, 1.5)]).toEqual([513, 7, 1.5]);
    expect([input.read(normQuat), input.readUint(3)]).toEqual([{ w: 1, x: 0, y: 0, z: 0 }, 5]);
  });

  test('one function serializes in both directions', () => {
    const sync = (stream: BitStream, writing: boolean, n: number[], data: Uint8Array) => [
      stream.serialize(writing, u16, n[0]),
      stream.serializeCompressed(writing, u32, n[1]),
      stream.serializeDelta(writing, u8, n[2], 3),
      stream.serializeDelta(writing, u8, n[3], 0),
      stream.serializeCompressedDelta(writing, u32, n[4], 5),
      stream.serializeCompressedDelta(writing, u32, n[5]),
      stream.serializeBytes(writing, data.subarray(0, 2)),
      stream.serializeBits(writing, data.subarray(2), 4, false),
    ];
    const stream = new BitStream();
    expect(sync(stream, true, [1, 2, 3, 4, 5, 6], fromHex('abcdef')).slice(0, 6)).toEqual([1, 2, 3, 4, 5, 6]);
    expect(stream.getNumberOfBitsUsed()).toBe(16 + 8 + 1 + 9 + 1 + 9 + 16 + 4);
    const data = new Uint8Array(3);
    expect(sync(stream, false, [9, 9, 9, 9, 9, 9], data).slice(0, 6)).toEqual([1, 2, 9, 4, 9, 6]);
    expect(toHex(data)).toBe('abcde0');
  });
});

describe('offsets', () => {
  test('the pointers reset by themselves', () => {
    const stream = written(u16, 513);
    stream.read(u8);
    stream.resetReadPointer();
    expect(stream.getNumberOfUnreadBits()).toBe(16);
    stream.setReadOffset(8);
    expect(stream.read(u8)).toBe(2);
    stream.resetWritePointer();
    expect([stream.getNumberOfBitsUsed(), stream.getNumberOfUnreadBits()]).toEqual([0, 0]);
  });

  test('assertStreamEmpty allows only the zeros that pad a last byte', () => {
    const after = (stream: BitStream, bits: number) => {
      stream.ignoreBits(bits);
      return codeOf(() => stream.assertStreamEmpty());
    };
    expect(after(new BitStream(fromHex('e0')), 3)).toBeUndefined();
    expect(after(new BitStream(fromHex('e1')), 3)).toBe('stream-not-empty');
    expect(after(new BitStream(fromHex('e000')), 8)).toBe('stream-not-empty');
    expect(after(written(bool, false), 0)).toBe('stream-not-empty');
  });
});

describe('bad calls throw a typed error and leave the stream as it was', () => {
  const pair = struct({ a: u8, b: u16 });
  test.each<[string, (stream: BitStream) => unknown]>([
    ['end-of-stream', (s) => s.readUint(17)],
    ['end-of-stream', (s) => s.read(pair)],
    ['end-of-stream', (s) => s.readDelta(u16, 0)],
    ['end-of-stream', (s) => s.readBytes(2 ** 40)],
    ['end-of-stream', (s) => s.readBits(17)],
    ['end-of-stream', (s) => s.readAlignedBytes(2)],
    ['end-of-stream', (s) => s.ignoreBits(17)],
    ['end-of-stream', (s) => s.setReadOffset(25)],
    ['invalid-value', (s) => s.writeUint(8, 3)],
    ['invalid-value', (s) => s.writeUint(1, 0)],
    ['invalid-value', (s) => s.writeUint(-1, 32)],
    ['invalid-value', (s) => s.writeUint(0.5, 8)],
    ['invalid-value', (s) => s.writeUint(1n as never, 8)],
    ['invalid-value', (s) => s.write(pair, { a: 1, b: -1 })],
    ['invalid-value', (s) => s.writeDelta(utf8, 1 as never)],
    ['invalid-value', (s) => s.writeAlignedBytes([1] as never)],
    ['invalid-value', (s) => s.setData(null as never)],
    ['invalid-argument', (s) => s.writeUint(0, 33)],
    ['invalid-argument', (s) => s.readUint(1.5)],
    ['invalid-argument', (s) => s.readUint(undefined as never)],
    ['invalid-argument', (s) => s.readBytes(-1)],
    ['invalid-argument', (s) => s.writeBits(fromHex('00'), 9)],
    ['invalid-argument', (s) => s.setWriteOffset(Number.NaN)],
    ['invalid-argument', () => new BitStream(0, { dialect: 'raknet3' as never })],
    ['stream-too-large', (s) => s.setWriteOffset(2 ** 40)],
  ])('%s: %s', (code, action) => {
    const stream = tap((s) => s.writeUint(0x1abcd, 17));
    stream.readBit();
    expect(codeOf(() => action(stream))).toBe(code);
    expect(toHex(stream.getData())).toBe('d5e680');
    stream.writeUint(1, 2);
    expect(stream.readUint(18)).toBe(0xabcd * 4 + 1);
  });
});

test('a struct is the same compressed as plain', () => {
  const type = struct({ id: u32 });
  const value = { id: 7 };
  const [plain, packed] = [new BitStream(), new BitStream()];
  for (const _ of [1, 2]) {
    plain.write(type, value);
    plain.writeDelta(type, value);
  }
  packed.writeCompressed(type, value);
  packed.writeCompressedDelta(type, value);
  packed.serializeCompressed(true, type, value);
  packed.serializeCompressedDelta(true, type, value);
  expect(bitsOf(packed)).toBe(bitsOf(plain));
  expect([packed.readCompressed(type), packed.readCompressedDelta(type, { id: 0 })]).toEqual([value, value]);
});
