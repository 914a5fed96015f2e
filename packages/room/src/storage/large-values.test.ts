import { readFileSync } from 'node:fs';
import { BitStream, bytes, u8, utf8, varUint } from '@rallynet/bitstream';
import { expect, onTestFinished, test, vi } from 'vitest';
import { defineReplica, field, openReplay, record } from '../index.ts';
import { Party, seeds, withCode } from '../testing/party.ts';
import { seal } from './envelope.ts';
import { RECORDING } from './recorder.ts';
import { groupOf, writeShape } from './shape.ts';
import {
  Board,
  type BoardState,
  copyBoard,
  type Edit,
  line,
  recordBoard,
  recordScribbles,
} from './testing/sample-board.ts';

function expectStates(recording: Uint8Array, states: BoardState[], ticks: number[]) {
  const replay = openReplay(recording, { replicas: [Board] });
  const comparable = ({ pixels, lines, scores }: BoardState) => [
    Buffer.from(pixels).toString('hex'),
    lines,
    [...scores],
  ];
  for (const tick of ticks) {
    replay.seek(tick * 50);
    expect(comparable(copyBoard(replay.all(Board)[0]))).toEqual(comparable(states[tick]));
  }
}

test('values that are edited at random play back exactly, from a fresh recording and from one of format 1', async () => {
  const { states, recording } = await recordScribbles();
  const ticks = states.map((_, index) => (index * 37) % states.length);
  expectStates(recording, states, ticks);
  expectStates(readFileSync(new URL('testing/board-v1.bin', import.meta.url)), states, ticks);
});

const lines = seeds(100).map(line);

test.each<[string, Partial<BoardState>, Edit]>([
  [
    'a canvas that is painted at both ends',
    { pixels: new Uint8Array(16_384) },
    ({ pixels }, roll) => pixels.fill(roll(256), 300, 310).fill(roll(256), 16_000, 16_010),
  ],
  ['a log that rolls', { lines }, ({ lines }, roll) => [lines.shift(), lines.push(line(roll(1e6)))]],
  ['a log with its newest line first', { lines }, ({ lines }, roll) => [lines.pop(), lines.unshift(line(roll(1e6)))]],
  [
    'a map that loses an entry and gains one',
    { scores: new Map(lines.map((key) => [key, [1]])) },
    ({ scores }, roll) => [scores.delete([...scores.keys()][roll(100)]), scores.set(line(roll(1e6)), [2])],
  ],
])('%s costs under 100 bytes a tick', async (_, first, edit) => {
  const start = await recordBoard(first, 0, edit);
  const { states, recording } = await recordBoard(first, 20, edit);
  expect(recording.length - start.recording.length).toBeLessThan(20 * 100);
  expectStates(recording, states, [20, 7]);
});

test('opening checks the items of a rolling list once, and not each time that they shift', async () => {
  const read = vi.fn(u8.read);
  const Log = defineReplica('Log', { codes: field.array(field.of({ write: u8.write, read }, { default: 0 })) });
  const party = new Party({}, { replicas: [Log] });
  const room = await party.join('host');
  const { codes } = room.spawn(Log, { codes: seeds(50) });
  const recorder = record(room);
  room.on('tick', () => codes.push(codes.shift() as number));
  await party.network.advance(1000);
  const recording = recorder.stop();
  read.mockClear();
  openReplay(recording, { replicas: [Log] });
  expect(read.mock.calls.length).toBeLessThan(300);
});

test('a page may not grow past 256 bytes, or take more of its base than there is', () => {
  const open = (head: number, tail: number, addedBytes: number) => {
    const stream = new BitStream();
    const writeOnePage = () => {
      stream.writeUint(0b011, 3);
      stream.write(varUint, 1);
      stream.write1();
    };
    stream.write(varUint, 1);
    stream.write(utf8, 'Board');
    writeShape(stream, groupOf({ pixels: field.bytes() }));
    // At time 0 there is one entity, with id 1 and type 0. At time 50 it changes.
    for (const value of [0, 1, 1, 0]) stream.write(varUint, value);
    writeOnePage();
    stream.write(bytes, new Uint8Array(100));
    stream.alignWriteToByteBoundary();
    stream.write(varUint, 50);
    stream.writeUint(0b11, 2);
    writeOnePage();
    for (const length of [head, tail]) stream.write(u8, length);
    stream.write(bytes, new Uint8Array(addedBytes));
    stream.write(varUint, 0);
    return openReplay(seal(RECORDING, stream.getData()), { replicas: [Board] });
  };
  expect(open(60, 40, 156).durationMs).toBe(50);
  expect(() => open(60, 40, 157)).toThrow(withCode('damaged-file'));
  expect(() => open(60, 41, 0)).toThrow(withCode('damaged-file'));
});

test('an empty page, which takes one bit of a file, does not take an array of its own', () => {
  const stream = new BitStream();
  stream.write(varUint, 1);
  stream.write(utf8, 'Board');
  writeShape(stream, groupOf({ pixels: field.bytes() }));
  for (const value of [0, 1, 1, 0]) stream.write(varUint, value);
  stream.writeUint(0b011, 3);
  stream.write(varUint, 10_000);
  for (let count = 0; count < 10_000; count++) stream.write0();
  const recording = seal(RECORDING, stream.getData());
  const construct = vi.fn((Type: typeof Uint8Array, args: unknown[]) => Reflect.construct(Type, args));
  vi.stubGlobal('Uint8Array', new Proxy(Uint8Array, { construct }));
  onTestFinished(() => void vi.unstubAllGlobals());
  openReplay(recording, { replicas: [Board] });
  expect(construct.mock.calls.length).toBeLessThan(1000);
});
