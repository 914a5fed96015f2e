import { BitStream, typedArray } from 'rallynet/bitstream';
import { interleave } from '../harness/measure.ts';
import type { Report } from '../harness/suite.ts';

const ELEMENT_COUNT = 1_000_000;

/** Writes and reads a large `Float32Array`, beside the two memory copies that this needs at the least. */
export async function measureBulk(report: Report): Promise<void> {
  const floats = Float32Array.from({ length: ELEMENT_COUNT }, (_, i) => i / 7);
  const type = typedArray(Float32Array);
  const stream = new BitStream(floats.byteLength + 8);
  const spare = new Float32Array(ELEMENT_COUNT);
  const roundTrip = (bitOffset: number): Float32Array => {
    stream.reset();
    stream.writeUint(0, bitOffset);
    stream.write(type, floats);
    stream.ignoreBits(bitOffset);
    return stream.read(type);
  };
  const ms = await interleave({
    aligned: () => roundTrip(0),
    unaligned: () => roundTrip(3),
    copy: () => {
      spare.set(floats);
      return spare.slice();
    },
  });
  const row = { unit: 'ms', peer: 'a memory copy', theirs: ms.copy };
  report.compare({ ...row, name: '4 MB typed array, aligned, write plus read', ours: ms.aligned });
  report.compare({ ...row, name: '4 MB typed array, unaligned, write plus read', ours: ms.unaligned });
}
