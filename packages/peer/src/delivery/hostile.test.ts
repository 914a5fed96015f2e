import { expect, test } from 'vitest';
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
async function impostor() {
  const { network, b } = await connectedPair({}, { maxMessageBytes: MAX_MESSAGE_BYTES });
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
