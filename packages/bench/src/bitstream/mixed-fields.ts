import { BitInputStream, BitOutputStream } from '@thi.ng/bitstream';
import { BitStream as BitBufferStream } from 'bit-buffer';
import { BitStream } from 'rallynet/bitstream';
import { allocatedBytes, interleave } from '../harness/measure.ts';
import type { Report } from '../harness/suite.ts';
import { seeded } from '../workloads/workload.ts';

const FIELD_COUNT = 100_000;
const BUFFER_BYTES = FIELD_COUNT * 3 + 8;

const random = seeded(1);
const widths = Uint8Array.from({ length: FIELD_COUNT }, () => 1 + Math.floor(random() * 24));
const values = Int32Array.from(widths, (bits) => Math.floor(random() * 2 ** bits));

function requireSame(wrongBits: number): void {
  if (wrongBits !== 0) throw new Error('A library read back other values than it wrote.');
}

// Each library has a loop of its own, so that every call site sees one class. Each reuses a buffer that is big enough.

function withRallynet(stream: BitStream): void {
  stream.reset();
  for (let i = 0; i < FIELD_COUNT; i++) stream.writeUint(values[i], widths[i]);
  let wrongBits = 0;
  for (let i = 0; i < FIELD_COUNT; i++) wrongBits |= stream.readUint(widths[i]) ^ values[i];
  requireSame(wrongBits);
}

function withBitBuffer(stream: BitBufferStream): void {
  stream.index = 0;
  for (let i = 0; i < FIELD_COUNT; i++) stream.writeBits(values[i], widths[i]);
  stream.index = 0;
  let wrongBits = 0;
  for (let i = 0; i < FIELD_COUNT; i++) wrongBits |= stream.readBits(widths[i], false) ^ values[i];
  requireSame(wrongBits);
}

function withThing(output: BitOutputStream, input: BitInputStream): void {
  output.seek(0);
  for (let i = 0; i < FIELD_COUNT; i++) output.write(values[i], widths[i]);
  input.seek(0);
  let wrongBits = 0;
  for (let i = 0; i < FIELD_COUNT; i++) wrongBits |= input.read(widths[i]) ^ values[i];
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
      ours: () => withRallynet(stream),
      bitBuffer: () => withBitBuffer(bitBuffer),
      thing: () => withThing(thingOutput, thingInput),
    },
    { rounds: 101, warmups: 30 },
  );
  const toNs = 1e6 / FIELD_COUNT;
  const row = { name: 'mixed 1–24-bit fields, write plus read', unit: 'ns', ours: ms.ours * toNs };
  report.compare({ ...row, peer: 'bit-buffer', theirs: ms.bitBuffer * toNs, atLeast: 1.5 });
  report.compare({ ...row, peer: '@thi.ng/bitstream', theirs: ms.thing * toNs, atLeast: 4 });
  const garbage = await allocatedBytes(() => withRallynet(stream));
  report.figure({ name: 'allocated for each field', unit: 'B', value: garbage / FIELD_COUNT, atMost: 0.1 });
}
