import { utf8 } from '@rallynet/bitstream';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { defineRpc, huffmanCode, type Peer } from '../index.ts';
import { addPeer, connectedPair, numbered, range, withCode } from '../testing/harness.ts';

const TEXT = new TextEncoder().encode('the rain in spain stays mainly in the plain '.repeat(10));
const TABLE = range(256).map((value) => 100 * TEXT.filter((byte) => byte === value).length);

function compressWith(input: number[], output: number[]) {
  return (peer: Peer) => {
    peer.generateCompressionLayer(huffmanCode(input), true);
    peer.generateCompressionLayer(huffmanCode(output), false);
  };
}

test('any data survives any table', () => {
  const table = fc.array(fc.oneof(fc.nat(3), fc.maxSafeNat()), { minLength: 256, maxLength: 256 });
  fc.assert(
    fc.property(table, fc.uint8Array(), (counts, data) => {
      const code = huffmanCode(counts);
      expect(code.decode(code.encode(data), data.length)).toEqual(data);
    }),
    { seed: 1, numRuns: 50 },
  );
});

test('the most lopsided tables still code every byte', () => {
  const everyByte = Uint8Array.from(range(256));
  for (const base of [1.618, 2]) {
    const code = huffmanCode(range(256).map((n) => Math.floor(base ** n)));
    expect(code.decode(code.encode(everyByte), 256)).toEqual(everyByte);
  }
});

test('the code is within a bit a byte of the entropy, and flat for a flat table', () => {
  const entropyBits = TEXT.reduce((bits, byte) => bits - Math.log2(TABLE[byte] / 100 / TEXT.length), 0);
  expect(huffmanCode(TABLE).encode(TEXT).length * 8).toBeLessThan(entropyBits + TEXT.length / 4);
  expect(huffmanCode(new Uint32Array(256)).encode(TEXT)).toEqual(TEXT);
});

test('decoding stops at the size limit, and bad tables throw', () => {
  const code = huffmanCode(TABLE);
  expect(() => code.decode(code.encode(TEXT), TEXT.length - 1)).toThrow(withCode('too-large'));
  for (const table of [undefined, [], [...TABLE, 1], TABLE.with(0, -1), TABLE.with(0, NaN)]) {
    expect(() => huffmanCode(table as never)).toThrow(withCode('invalid-argument'));
  }
});

test('a peer compiles the table of what it sends', async () => {
  const { a } = await connectedPair();
  expect([a.getOutgoingFrequencyTable(), a.getCompressionRatio(), a.getDecompressionRatio()]).toEqual([
    undefined,
    0,
    0,
  ]);
  a.setCompileFrequencyTable(true);
  a.send(TEXT, { to: 'b' });
  expect(a.getOutgoingFrequencyTable()).toEqual(TABLE.map((count) => count / 100));
  expect(() => a.deleteCompressionLayer(true)).toThrow(withCode('invalid-state'));
});

test('packets and calls are compressed, unless that would make them longer', async () => {
  const { network, a, b } = await connectedPair({}, { prepare: compressWith(TABLE, TABLE) });
  const shout = defineRpc('shout', { args: utf8, reply: utf8 });
  b.registerAsRemoteProcedureCall(shout, (text) => text + text);
  a.send(TEXT, { to: 'b', timestamp: a.clock.now() });
  await network.advance(50);
  expect(b.receive()).toEqual({ from: 'a', data: TEXT, timestamp: b.clock.now() - 50 });
  expect(a.getCompressionRatio()).toBeLessThan(0.5);
  expect(b.getDecompressionRatio()).toBe(a.getCompressionRatio());
  const before = Number(a.getStatistics('b')?.messageBytesSent);
  a.send(numbered(1, 500), { to: 'b' });
  expect(Number(a.getStatistics('b')?.messageBytesSent) - before).toBe(500);
  expect(await network.run(a.rpc(shout, 'rain '.repeat(50), { to: 'b' }))).toBe('rain '.repeat(100));
  expect(b.receive()?.data).toEqual(numbered(1, 500));
});

test('peers whose tables differ, or that have none, talk uncompressed', async () => {
  const { network, a } = await connectedPair({}, { prepare: compressWith(TABLE, TABLE) });
  const other = await addPeer(network, 'other', { prepare: compressWith(TABLE.toReversed(), TABLE) });
  const none = await addPeer(network, 'none', {
    prepare(peer) {
      compressWith(TABLE, TABLE)(peer);
      peer.deleteCompressionLayer(true);
    },
  });
  await network.run(Promise.all([a.connect('other'), none.connect('a')]));
  a.send(TEXT, { broadcast: true, except: 'b' });
  await network.advance(50);
  expect([other.receive()?.data, none.receive()?.data, a.getCompressionRatio()]).toEqual([TEXT, TEXT, 1]);
});

test('compiling keeps its counts when asked again, and forgets them when it stops', async () => {
  const { a } = await connectedPair();
  a.setCompileFrequencyTable(true);
  a.send(Uint8Array.of(7), { to: 'b' });
  a.setCompileFrequencyTable(true);
  expect(a.getOutgoingFrequencyTable()?.[7]).toBe(1);
  a.setCompileFrequencyTable(false);
  expect(a.getOutgoingFrequencyTable()).toBeUndefined();
  a.setCompileFrequencyTable(true);
  expect(a.getOutgoingFrequencyTable()?.[7]).toBe(0);
});
