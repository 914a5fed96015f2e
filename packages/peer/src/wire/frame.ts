import { type Reader, requireWellFormed, type Writer } from './bytes.ts';

export const UNRELIABLE = 0;
export const UNRELIABLE_SEQUENCED = 1;
export const RELIABLE = 2;
export const RELIABLE_ORDERED = 3;
export const RELIABLE_SEQUENCED = 4;
export const STATE = 5;
const FRAGMENT = 6;
export const CONTROL = 7;
/** First bytes that stand for the header of the message after the last frame's, and for its length as well. */
const FOLLOWER = (FRAGMENT << 5) | 1;
const TWIN = (FRAGMENT << 5) | 2;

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

function follows(frame: Frame, last: Frame): boolean {
  return (
    frame.index === ((last.index + 1) & INDEX_MASK) &&
    frame.kind === last.kind &&
    frame.port === last.port &&
    frame.channel === last.channel &&
    !(frame.total || last.total)
  );
}

/** `last` is the message or fragment just before it in the same datagram or chunk. */
export function writeFrame(writer: Writer, frame: Frame, last?: Frame): void {
  const { kind, port, channel, index, total, offset, data } = frame;
  if (last && follows(frame, last)) {
    if (data.length === last.data.length) writer.uint(TWIN);
    else writer.uint(FOLLOWER).varNumber(data.length);
  } else {
    if (total)
      writer
        .uint(FRAGMENT << 5)
        .varNumber(total)
        .varNumber(offset);
    writer.uint((kind << 5) | port);
    if (hasChannel(kind)) writer.uint(channel);
    if (hasIndex(kind, total)) writer.uint(index, 3);
    writer.varNumber(data.length);
  }
  writer.bytes(data);
}

/** Reads frames to the end. */
export function readFrames(reader: Reader): Frame[] {
  const frames: Frame[] = [];
  for (let last: Frame | undefined; reader.left; frames.push(last)) last = readFrame(reader, last);
  return frames;
}

function readFrame(reader: Reader, last: Frame | undefined): Frame {
  let first = reader.uint();
  if (first === FOLLOWER || first === TWIN) {
    requireWellFormed(last && last.kind < STATE && !last.total);
    const { kind, port, channel } = last;
    const data = reader.bytes(first === TWIN ? last.data.length : reader.varNumber());
    return { kind, port, channel, index: (last.index + 1) & INDEX_MASK, total: 0, offset: 0, data };
  }
  let total = 0;
  let offset = 0;
  if (first === FRAGMENT << 5) {
    total = reader.varNumber();
    offset = reader.varNumber();
    first = reader.uint();
    requireWellFormed(total && first >> 5 < STATE);
  }
  const kind = first >> 5;
  const channel = hasChannel(kind) ? reader.uint() : 0;
  const index = hasIndex(kind, total) ? reader.uint(3) : 0;
  const data = reader.bytes(kind === STATE ? reader.left : reader.varNumber());
  requireWellFormed(kind !== FRAGMENT && channel < CHANNELS);
  requireWellFormed(!total || (data.length && offset + data.length <= total));
  return { kind, port: first & 31, channel, index, total, offset, data };
}
