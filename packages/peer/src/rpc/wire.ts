import { BitStream, type BitType } from '@rallynet/bitstream';
import type { Mode } from '../delivery/modes.ts';
import type { Arrival } from '../messages/post.ts';
import { EMPTY } from '../wire/bytes.ts';
import { RELIABLE, RELIABLE_ORDERED } from '../wire/frame.ts';
import type { RpcStatistics } from './definition.ts';

/** The low two bits of an RPC message's first byte. */
export const CALL = 0;
export const REPLY = 1;
export const FAILURE = 2;
export const MAPPING = 3;
export const TYPE_MASK = 3;

/** The flags of a call, whose top two bits are its priority. */
export const BY_NAME = 4;
export const HAS_OBJECT = 8;
export const WANTS_REPLY = 16;
export const WANTS_FAILURE = 32;
export const RANK_SHIFT = 6;

/** Each failure, in the order of their codes, with what the caller is told. */
export const FAILURES = {
  'rpc-failed': 'failed',
  'rpc-unknown': 'is not registered',
  'rpc-no-object': 'found no such object',
  'rpc-malformed': 'has another definition',
  'rpc-busy': 'has too many calls running',
} as const;

export type Failure = keyof typeof FAILURES;

/** The code of 'rpc-unknown'. */
export const UNKNOWN_FAILURE = 1;

/** Characters of a handler's error message that reach the caller. */
export const MAX_FAILURE_LENGTH = 1000;

/** An answer is reliable, and otherwise travels as its call did. */
export function answerMode(flags: number, arrival: Arrival): Mode {
  const kind = arrival.kind === RELIABLE_ORDERED ? RELIABLE_ORDERED : RELIABLE;
  return { kind, rank: flags >> RANK_SHIFT, channel: arrival.channel, receipt: 0 };
}

export function encodeValue<Value>(type: BitType<Value> | undefined, value: Value): Uint8Array {
  if (!type) return EMPTY;
  const stream = new BitStream();
  stream.write(type, value);
  return stream.getData();
}

/** Throws if bytes are missing or left over, which is how differing definitions mostly show. */
export function decodeValue<Value>(type: BitType<Value> | undefined, data: Uint8Array): Value {
  const stream = new BitStream(data);
  const value = type && stream.read(type);
  stream.assertStreamEmpty();
  return value as Value;
}

/** Statistics by name. Only names used or registered here get an entry, so a remote cannot make it grow. */
export class RpcLedger extends Map<string, RpcStatistics> {
  of(name: string): RpcStatistics {
    if (!this.has(name)) this.set(name, { callsSent: 0, callsReceived: 0, bytesSent: 0, bytesReceived: 0 });
    return this.get(name) as RpcStatistics;
  }

  copy(): Map<string, RpcStatistics> {
    return new Map([...this].map(([name, statistics]) => [name, { ...statistics }]));
  }
}
