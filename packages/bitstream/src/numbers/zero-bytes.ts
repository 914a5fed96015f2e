import type { BitStream } from '../stream/bit-stream.ts';
import { scratchView } from './wire-order.ts';

/** RakNet's integer compression of the first `size` scratch bytes: one bit for each zero byte at their end. */
export function writeWithoutZeros(stream: BitStream, size: number): void {
  const view = scratchView();
  let last = size - 1;
  for (; last > 0 && view.getUint8(last) === 0; last--) stream.write1();
  if (last === 0 && view.getUint8(0) < 16) stream.writeUint(16 | view.getUint8(0), 5);
  else {
    stream.write0();
    for (let at = 0; at <= last; at++) stream.writeUint(view.getUint8(at), 8);
  }
}

/** Takes what `writeWithoutZeros` wrote, into the scratch. */
export function readWithoutZeros(stream: BitStream, size: number): DataView {
  const view = scratchView();
  let kept = size;
  view.setFloat64(0, 0);
  while (kept > 0 && stream.readBit()) kept--;
  if (kept === 0) view.setUint8(0, stream.readUint(4));
  for (let at = 0; at < kept; at++) view.setUint8(at, stream.readUint(8));
  return view;
}
