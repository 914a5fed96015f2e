import { expect, test } from 'vitest';
import { MAX_STATIC_DATA_BYTES } from '../core.ts';
import { IS_COMPRESSED } from '../messages/post.ts';
import { STATIC_DATA_PORT, USER_PORT, WRAPPED_PORT } from '../ports/numbers.ts';
import { connectedPair, numbered, range, record } from '../testing/harness.ts';
import { Writer } from '../wire/bytes.ts';
import { FIRST_NUMBER } from '../wire/datagram.ts';
import {
  CLOSE,
  CONTROL,
  FIRST_INDEX,
  type Frame,
  RELIABLE,
  RELIABLE_ORDERED,
  UNRELIABLE,
  UNRELIABLE_SEQUENCED,
  writeFrame,
} from '../wire/frame.ts';
import {
  MAX_LARGEST_UNRELIABLE_PARTIALS,
  MAX_UNRELIABLE_PARTIALS,
  MAX_WRAPPER_BYTES,
  maxUnreliableBytes,
  sendQueueBytes,
  UNRELIABLE_PARTIAL_LIFE_MESSAGES,
} from './limits.ts';

const MAX_MESSAGE_BYTES = 65_536;

/** Speaks for 'a', which has been silenced, with datagrams made by hand. */
async function impostor(maxMessageBytes = MAX_MESSAGE_BYTES) {
  const { network, b } = await connectedPair({}, { maxMessageBytes });
  const ends = record(b, 'disconnect');
  let number = FIRST_NUMBER;
  network.crash('a');
  const send = async (...frames: Partial<Frame>[]) => {
    const writer = new Writer(70_000).uint(0).uint(number++, 2);
    const usual = { kind: RELIABLE_ORDERED, port: 24, channel: 0, index: FIRST_INDEX, total: 0, offset: 0 };
    for (const frame of frames) writeFrame(writer, { ...usual, data: numbered(1), ...frame });
    network.inject('a', 'b', writer.done());
    await network.advance(0);
  };
  return { network, b, ends, send, held: () => b.getStatistics('a')?.heldBytes };
}

test('a claimed size costs nothing, and one past the limit drops the sender', async () => {
  const { ends, send, held } = await impostor();
  await send({ total: MAX_MESSAGE_BYTES + MAX_WRAPPER_BYTES });
  expect([ends, held()]).toEqual([[], 8 + 2 * 128]);
  await send({ total: MAX_MESSAGE_BYTES + MAX_WRAPPER_BYTES + 1, channel: 1 });
  expect(ends).toMatchObject([{ reason: 'protocol-error' }]);
});

test.each([
  ['ordered messages whose predecessor never comes', { data: new Uint8Array(0) }, 128],
  ['unordered ones likewise', { kind: RELIABLE }, 128],
  ['messages that are never finished', { total: 5000, data: new Uint8Array(256) }, 512],
])('%s are held up to the limit, and no further', async (_, frame, cost) => {
  const { b, ends, send, held } = await impostor();
  const limit = 2 * sendQueueBytes(MAX_MESSAGE_BYTES);
  b.on('packet', () => {});
  for (let sent = 0; sent < limit / cost; sent += 128) {
    await send(...range(128).map((n) => ({ ...frame, index: 1 + sent + n })));
  }
  expect([ends, held()]).toEqual([[], limit]);
  await send({ ...frame, index: 0 });
  expect(ends).toMatchObject([{ reason: 'protocol-error' }]);
});

test('only the newest unfinished unreliable messages are kept', async () => {
  const { b, send, held } = await impostor();
  const half = { kind: UNRELIABLE, total: 16 };
  for (const index of range(MAX_UNRELIABLE_PARTIALS + 1)) await send({ ...half, index });
  expect(held()).toBe(MAX_UNRELIABLE_PARTIALS * (8 + 2 * 128));
  await send({ ...half, index: 1, offset: 8 }, { ...half, index: 0, offset: 8 });
  expect([b.receive()?.data.length, b.receive()]).toEqual([16, undefined]);
});

test('one that was never finished is not taken for the message that has its index after a wrap', async () => {
  const { network, b, ends, send } = await impostor();
  const half = { kind: UNRELIABLE, total: 16 };
  await send({ ...half, data: numbered(1) });
  // Each datagram has a run of empty messages for a port that is not open.
  const run = [0, 0, ...new Uint8Array(65_535).fill(0xc2)];
  for (const count of range(UNRELIABLE_PARTIAL_LIFE_MESSAGES / 65_536 + 1)) {
    network.inject(
      'a',
      'b',
      new Writer(70_000)
        .uint(0)
        .uint(FIRST_NUMBER + 3 + count, 2)
        .bytes(Uint8Array.from(run))
        .done(),
    );
    await network.advance(0);
  }
  await send({ ...half, offset: 8, data: numbered(3) });
  await send({ ...half, data: numbered(2) });
  expect([b.receive()?.data, ends]).toEqual([Uint8Array.of(...numbered(2), ...numbered(3)), []]);
});

test('fewer of them are kept when they are large', async () => {
  const { send, held } = await impostor();
  const start = { kind: UNRELIABLE, total: maxUnreliableBytes(MAX_MESSAGE_BYTES) };
  for (const index of range(MAX_LARGEST_UNRELIABLE_PARTIALS + 1)) await send({ ...start, index });
  expect(held()).toBe(MAX_LARGEST_UNRELIABLE_PARTIALS * (8 + 2 * 128));
});

test.each([
  ['nothing', []],
  ['a control', [0xe7, 0]],
  ['a fragment', [0xc0, 9, 0, 0x78, 0, 0xff, 0xff, 0xc0, 1, 7]],
])('a short header that follows %s is malformed', async (_, before) => {
  const { network, b, ends } = await impostor();
  for (const first of [0xc1, 0xc2]) network.inject('a', 'b', Uint8Array.of(0, 0xff, first, ...before, first, 0));
  await network.advance(0);
  expect([b.getStatistics('a')?.datagramsIgnored, ends]).toEqual([2, []]);
});

test('a malformed datagram changes nothing, not even by its well-formed start', async () => {
  const { network, b, ends, send } = await impostor();
  await send({}, { channel: 64 });
  await send({ total: 2 ** 40, offset: 2 ** 40 });
  for (const data of [[], [0], [0, 1], [66], [0x7f, 1, 2], [0, 0x40, 0]])
    network.inject('a', 'b', Uint8Array.from(data));
  await network.advance(0);
  expect([b.receive(), b.getStatistics('a')?.datagramsIgnored]).toEqual([undefined, 8]);
  await send({});
  expect([b.receive()?.data, ends]).toEqual([numbered(1), []]);
});

test('an unknown reason for closing is read as an ordinary close', async () => {
  const { ends, send } = await impostor();
  await send({ kind: CONTROL, port: CLOSE, data: Uint8Array.of(200, ...new TextEncoder().encode('Bye')) });
  expect(ends).toEqual([{ id: 'a', reason: 'remote-closed', message: 'Bye' }]);
});

test('an unreliable message that claims more than its own, lower limit drops the sender', async () => {
  const { b, ends, send } = await impostor(4 << 20);
  const total = maxUnreliableBytes(4 << 20) + MAX_WRAPPER_BYTES;
  await send({ kind: UNRELIABLE, total });
  expect(b.isConnected('a')).toBe(true);
  await send({ kind: UNRELIABLE, total: total + 1, index: 1 });
  expect(ends).toMatchObject([{ reason: 'protocol-error' }]);
});

test('a later fragment cannot raise the size of its message', async () => {
  const { ends, send } = await impostor();
  await send({ total: 16 });
  await send({ total: 2 * MAX_MESSAGE_BYTES, offset: 8 });
  expect(ends).toMatchObject([{ reason: 'protocol-error' }]);
});

test('a message that came early stops counting once it is delivered', async () => {
  const { send, held } = await impostor();
  await send({ index: FIRST_INDEX + 1 });
  expect(held()).toBe(8 + 128);
  await send({});
  expect(held()).toBe(0);
});

test('an unfinished message that a newer one has overtaken is let go at its next fragment', async () => {
  const { send, held } = await impostor();
  const third = { kind: UNRELIABLE_SEQUENCED, total: 24 };
  await send(third, { kind: UNRELIABLE_SEQUENCED, index: FIRST_INDEX + 1 }, { ...third, offset: 8 });
  expect(held()).toBe(0);
});

test('finished reliable messages make no more room for unfinished unreliable ones', async () => {
  const { send, held } = await impostor();
  const data = new Uint8Array(MAX_MESSAGE_BYTES / 2);
  for (const offset of [0, data.length]) await send({ total: MAX_MESSAGE_BYTES, offset, data });
  const start = { kind: UNRELIABLE, total: maxUnreliableBytes(MAX_MESSAGE_BYTES) };
  for (const index of range(MAX_LARGEST_UNRELIABLE_PARTIALS + 1)) await send({ ...start, index });
  expect(held()).toBe(MAX_LARGEST_UNRELIABLE_PARTIALS * (8 + 2 * 128));
});

test('a compressed packet for a peer that has no table drops the sender, and is not delivered', async () => {
  const { b, ends, send } = await impostor();
  const packets = record(b, 'packet');
  await send({ port: WRAPPED_PORT, data: Uint8Array.of(USER_PORT | IS_COMPRESSED, 7) });
  expect([packets, ends]).toMatchObject([[], [{ reason: 'protocol-error' }]]);
});

test('a remote that sends more static data than the limit is dropped', async () => {
  const { ends, send } = await impostor(1 << 20);
  await send({ port: STATIC_DATA_PORT, data: new Uint8Array(MAX_STATIC_DATA_BYTES + 1) });
  expect(ends).toMatchObject([{ reason: 'protocol-error' }]);
});

test('a wrapped message that is neither a packet nor a call drops the sender', async () => {
  const { ends, send } = await impostor();
  await send({ port: WRAPPED_PORT, data: Uint8Array.of(STATIC_DATA_PORT, 0) });
  expect(ends).toMatchObject([{ reason: 'protocol-error' }]);
});
