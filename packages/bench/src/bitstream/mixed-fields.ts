import { BitInputStream, BitOutputStream } from '@thi.ng/bitstream';
import { BitStream as BitBufferStream } from 'bit-buffer';
import { BitStream } from 'rallynet/bitstream';
import { allocatedBytes, interleave } from '../harness/measure.ts';
import type { Report } from '../harness/suite.ts';
import { seeded } from '../workloads/workload.ts';

const FIELD_COUNT = 100_000;
/** About one datagram's worth. */
const FIELDS_PER_MESSAGE = 500;
const BUFFER_BYTES = FIELDS_PER_MESSAGE * 3 + 8;

const random = seeded(1);
const widths = Uint8Array.from({ length: FIELD_COUNT }, () => 1 + Math.floor(random() * 24));
const values = Int32Array.from(widths, (bits) => Math.floor(random() * 2 ** bits));

function requireSame(wrongBits: number): void {
  if (wrongBits !== 0) throw new Error('A library read back other values than it wrote.');
}

function forEachMessage(roundTrip: (start: number, end: number) => void): void {
  for (let start = 0; start < FIELD_COUNT; start += FIELDS_PER_MESSAGE) roundTrip(start, start + FIELDS_PER_MESSAGE);
}

// Each library has a loop of its own, so that every call site sees one class. Each reuses a buffer that is big enough.

function withRallynet(stream: BitStream, start: number, end: number): void {
  stream.reset();
  for (let i = start; i < end; i++) stream.writeUint(values[i], widths[i]);
  let wrongBits = 0;
  for (let i = start; i < end; i++) wrongBits |= stream.readUint(widths[i]) ^ values[i];
  requireSame(wrongBits);
}

function withBitBuffer(stream: BitBufferStream, start: number, end: number): void {
  stream.index = 0;
  for (let i = start; i < end; i++) stream.writeBits(values[i], widths[i]);
  stream.index = 0;
  let wrongBits = 0;
  for (let i = start; i < end; i++) wrongBits |= stream.readBits(widths[i], false) ^ values[i];
  requireSame(wrongBits);
}

function withThing(output: BitOutputStream, input: BitInputStream, start: number, end: number): void {
  output.seek(0);
  for (let i = start; i < end; i++) output.write(values[i], widths[i]);
  input.seek(0);
  let wrongBits = 0;
  for (let i = start; i < end; i++) wrongBits |= input.read(widths[i]) ^ values[i];
  requireSame(wrongBits);
}

/** Writes, then reads, unsigned fields of random widths from 1 to 24 bits. */
export async function measureMixedFields(report: Report): Promise<void> {
  const stream = new BitStream(BUFFER_BYTES);
  const bitBuffer = new BitBufferStream(new ArrayBuffer(BUFFER_BYTES));
  const thingBytes = new Uint8Array(BUFFER_BYTES);
  const thingOutput = new BitOutputStream(thingBytes);
  const thingInput = new BitInputStream(thingBytes);
  const ms = await interleave(
    {
      ours: () => forEachMessage((start, end) => withRallynet(stream, start, end)),
      bitBuffer: () => forEachMessage((start, end) => withBitBuffer(bitBuffer, start, end)),
      thing: () => forEachMessage((start, end) => withThing(thingOutput, thingInput, start, end)),
    },
    { rounds: 101, warmups: 30 },
  );
  const toNs = 1e6 / FIELD_COUNT;
  const row = { name: 'mixed 1–24-bit fields, write plus read', unit: 'ns', ours: ms.ours * toNs };
  report.compare({ ...row, peer: 'bit-buffer', theirs: ms.bitBuffer * toNs, atLeast: 1.5 });
  report.compare({ ...row, peer: '@thi.ng/bitstream', theirs: ms.thing * toNs, atLeast: 4 });
  const passes = 50;
  const garbage = await allocatedBytes(() => {
    for (let pass = 0; pass < passes; pass++) forEachMessage((start, end) => withRallynet(stream, start, end));
  });
  report.figure({ name: 'allocated for each field', unit: 'B', value: garbage / FIELD_COUNT / passes, atMost: 0.1 });
}
