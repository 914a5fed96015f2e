import { BitStream } from '@rallynet/bitstream';
import { textOf } from '../coding/text.ts';
import type { ChannelSendParameters } from '../model/hook-types.ts';

/** What was written to one channel, and how it is to travel. */
export interface Part {
  readonly bytes: string;
  readonly bits: number;
  readonly parameters: ChannelSendParameters;
  readonly timestamp: number | undefined;
}

export interface SendOptions {
  readonly timestamp?: number;
  readonly sendParameters?: readonly ChannelSendParameters[];
}

export function partsOf(streams: readonly (BitStream | undefined)[], options?: SendOptions): (Part | undefined)[] {
  return streams.map((stream, index) => {
    const bits = stream?.getNumberOfBitsUsed();
    const parameters = options?.sendParameters?.[index] ?? {};
    return stream && bits
      ? { bytes: textOf(stream.getData()), bits, parameters, timestamp: options?.timestamp }
      : undefined;
  });
}

/** A stream of its own, with the first `bits` of `bytes`. */
export function streamOf(bytes: Uint8Array, bits: number): BitStream {
  const stream = new BitStream();
  stream.writeStream(new BitStream(bytes), bits);
  return stream;
}
