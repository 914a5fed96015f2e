import { createHash, createHmac } from 'node:crypto';
import { u8 } from '@rallynet/bitstream';
import { expect, test } from 'vitest';
import { defineRpc, huffmanCode } from '../index.ts';
import { connectedPair, range, twoPeers } from '../testing/harness.ts';

// These bytes follow docs/protocol/peer.md. A change to any of them needs a new protocol version.

function hex(data: Uint8Array) {
  return Buffer.from(data).toString('hex');
}

function tap(network: Awaited<ReturnType<typeof twoPeers>>['network'], sender: string) {
  const sent: string[] = [];
  network.intercept((data, { from }) => {
    if (from === sender) sent.push(hex(data));
    return data;
  });
  return sent;
}

test('the handshake carries the terms and the proof', async () => {
  const { network, a, b } = await twoPeers();
  const first = new Map<number, Buffer>();
  network.intercept((data) => {
    if (!first.has(data[0])) first.set(data[0], Buffer.from(data));
    return data;
  });
  b.setIncomingPassword('sesame');
  await network.run(a.connect('b', { password: 'sesame' }));
  const [hello, challenge, request, accept] = range(4).map((type) => first.get(0xe0 + type) as Buffer);
  const proof = createHmac('sha256', createHash('sha256').update('sesame').digest()).update(challenge.subarray(11));
  expect(hex(hello)).toBe('e001');
  expect(hex(challenge)).toMatch(/^e101.{16}01.{32}$/);
  expect(hex(request)).toMatch(
    new RegExp(`^e201${hex(challenge).slice(4, 20)}.{16}0100000000000000${proof.digest('hex')}$`),
  );
  expect(hex(accept)).toMatch(new RegExp(`^e301${hex(request).slice(20, 36)}.{16}0100000000000000$`));
});

test('messages in a run leave out their headers', async () => {
  const { network, a } = await connectedPair({ latencyMs: 0 });
  const sent = tap(network, 'a');
  for (const data of [[1], [2], [3, 4]]) a.send(Uint8Array.from(data), { to: 'b' });
  await network.advance(1);
  expect(sent).toEqual(['00ffc0' + '7800ffffc00101' + 'c202' + 'c1020304']);
});

test("the page's example datagram is what a peer sends", async () => {
  const { network, a, b } = await connectedPair({ latencyMs: 0 });
  const sent = tap(network, 'b');
  for (const _ of range(2)) {
    a.send(Uint8Array.of(1), { to: 'b' });
    await network.advance(1);
  }
  b.send(Uint8Array.of(0xaa, 0xbb), { to: 'a', channel: 2 });
  await network.advance(1);
  expect(sent).toEqual(['02ffc101' + 'ffc0' + '7802ffffc002aabb']);
});

test('each kind of frame, a call and a close have their bytes', async () => {
  const { network, a } = await connectedPair({ latencyMs: 0, medium: 'udp' });
  const sent = tap(network, 'a');
  for (const reliability of ['unreliable', 'unreliable-sequenced', 'reliable', 'reliable-sequenced'] as const) {
    a.send(Uint8Array.of(7), { to: 'b', reliability, channel: 1 });
  }
  a.rpc(defineRpc('f', { args: u8 }), 9, { broadcast: true, networkId: 300 });
  await network.advance(1);
  a.send(new Uint8Array(1200), { to: 'b', reliability: 'unreliable' });
  await network.advance(1);
  a.closeConnection('b', { message: 'x', timeoutMs: 0 });
  expect(sent[0]).toBe(
    ['00ffc0', '180107', '3801ffffc00107', '58ffffc00107', '9801ffffc10107', '7a00ffffc006', '4c0166ac0209'].join(''),
  );
  expect(sent[1]).toMatch(/^00ffc1c0b0090018ffffc1ca08(00){1098}$/);
  expect(sent[2]).toMatch(/^00ffc2c0b009ca0818ffffc166(00){102}$/);
  expect(sent[3]).toBe('00ffc3e4020078');
});

test('a Huffman code is canonical, and padded with ones', () => {
  const code = huffmanCode(range(256).map((value) => [0, 4000, 2000][value] ?? 0));
  expect(hex(code.encode(Uint8Array.of(1, 2, 1)))).toBe('4f');
});
