import type { BitStream } from '@rallynet/bitstream';
import { Reader, Writer } from '@rallynet/peer/internal';
import { bytesOf } from '../coding/text.ts';
import { CHANNELS } from '../limits.ts';
import { CHANNEL_DATA } from '../session/messages.ts';
import { type Part, streamOf } from './parts.ts';

const IS_COPY = 1;
const HAS_TIMESTAMP = 2;
/** The flag of channel 0. The other channels' follow it. */
const FIRST_CHANNEL = 4;
/** Room for a header at its longest, and for every channel's count of bits. */
const MAX_OVERHEAD_BYTES = 128;

/** A message of one replica's channels, as it arrives. */
export interface ChannelMessage {
  readonly fence: number;
  readonly id: number;
  readonly serial: number;
  readonly epoch: number;
  readonly isCopy: boolean;
  /** On the sender's clock. */
  readonly timestamp: number | undefined;
  readonly channels: (BitStream | undefined)[];
}

/** Writes `parts`, which share a timestamp. One that the reader would refuse counts as none. */
export function encodeChannels(
  fence: number,
  { id, epoch }: { readonly id: number; readonly epoch: number },
  serial: number,
  parts: readonly (Part | undefined)[],
  isCopy?: boolean,
): Uint8Array {
  const timestamp = parts.find(Boolean)?.timestamp ?? Number.NaN;
  let flags = (isCopy ? IS_COPY : 0) | (Math.abs(timestamp) <= 2 ** 53 ? HAS_TIMESTAMP : 0);
  let capacity = MAX_OVERHEAD_BYTES;
  parts.forEach((part, index) => {
    if (!part) return;
    flags |= FIRST_CHANNEL << index;
    capacity += part.bytes.length;
  });
  const writer = new Writer(capacity).uint(CHANNEL_DATA).uint(fence, 4);
  writer.varNumber(id).varNumber(serial).varNumber(epoch).varNumber(flags);
  if (flags & HAS_TIMESTAMP) writer.time(timestamp);
  for (const part of parts) if (part) writer.varNumber(part.bits).bytes(bytesOf(part.bytes));
  return writer.done();
}

export function decodeChannels(message: Uint8Array): ChannelMessage {
  const reader = new Reader(message.subarray(1));
  const fence = reader.uint(4);
  const id = reader.varNumber();
  const serial = reader.varNumber();
  const epoch = reader.varNumber();
  const flags = reader.varNumber();
  return {
    fence,
    id,
    serial,
    epoch,
    isCopy: !!(flags & IS_COPY),
    timestamp: flags & HAS_TIMESTAMP ? reader.time() : undefined,
    channels: Array.from({ length: CHANNELS }, (_, index) => {
      if (!(flags & (FIRST_CHANNEL << index))) return undefined;
      const bits = reader.varNumber();
      return streamOf(reader.bytes(Math.ceil(bits / 8)), bits);
    }),
  };
}
