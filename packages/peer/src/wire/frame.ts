import { type Reader, requireWellFormed, type Writer } from './bytes.ts';

export const UNRELIABLE = 0;
export const UNRELIABLE_SEQUENCED = 1;
export const RELIABLE = 2;
export const RELIABLE_ORDERED = 3;
export const RELIABLE_SEQUENCED = 4;
export const STATE = 5;
const FRAGMENT = 6;
export const CONTROL = 7;

/** A control frame's type, which it carries in place of a port. */
export const PING = 0;
export const PING_AFTER_STALL = 1;
export const PONG = 2;
export const PIPE_ACK = 3;
export const CLOSE = 4;

/** Channels 0 to 31 are the user's, and the rest are shared by ports. */
export const USER_CHANNELS = 32;
const CHANNELS = 64;
export const INDEX_BITS = 24;
export const INDEX_MASK = 0xffffff;
/** Counters start just short of wrapping, so that every connection exercises the wrap and no fault in it can hide. */
export const FIRST_INDEX = 0xffffc0;
/** The most that `writeFrame` adds to a fragment. */
export const MAX_FRAME_HEADER_BYTES = 19;

/** A message, a fragment of one, pulled state or a control. */
export interface Frame {
  kind: number;
  port: number;
  channel: number;
  /** The message's place in its stream. */
  index: number;
  /** For a fragment, the length of its message; otherwise 0. */
  total: number;
  offset: number;
  data: Uint8Array;
}

export function isSequenced(kind: number): boolean {
  return kind === UNRELIABLE_SEQUENCED || kind === RELIABLE_SEQUENCED;
}

function hasChannel(kind: number): boolean {
  return kind === RELIABLE_ORDERED || isSequenced(kind);
}

function hasIndex(kind: number, total: number): boolean {
  return total > 0 || kind === RELIABLE || hasChannel(kind);
}

/** Names the counter that numbers a message. The two sequenced modes share one on each channel. */
export function streamOf(kind: number, channel: number): number {
  return hasChannel(kind) ? 3 + 2 * channel + +isSequenced(kind) : kind;
}

/** At least as many bytes as `writeFrame` writes. */
export function frameBytes(frame: Frame): number {
  return frame.data.length + (frame.total ? MAX_FRAME_HEADER_BYTES : 8);
}

export function writeFrame(writer: Writer, { kind, port, channel, index, total, offset, data }: Frame): void {
  if (total)
    writer
      .uint(FRAGMENT << 5)
      .varUint(total)
      .varUint(offset);
  writer.uint((kind << 5) | port);
  if (hasChannel(kind)) writer.uint(channel);
  if (hasIndex(kind, total)) writer.uint(index, 3);
  writer.varUint(data.length).bytes(data);
}

export function readFrame(reader: Reader): Frame {
  let first = reader.uint();
  let total = 0;
  let offset = 0;
  if (first === FRAGMENT << 5) {
    total = reader.varUint();
    offset = reader.varUint();
    first = reader.uint();
    requireWellFormed(total && first >> 5 < STATE);
  }
  const kind = first >> 5;
  const channel = hasChannel(kind) ? reader.uint() : 0;
  const index = hasIndex(kind, total) ? reader.uint(3) : 0;
  const data = reader.bytes(kind === STATE ? reader.left : reader.varUint());
  requireWellFormed(kind !== FRAGMENT && channel < CHANNELS);
  requireWellFormed(!total || (data.length && offset + data.length <= total));
  return { kind, port: first & 31, channel, index, total, offset, data };
}
