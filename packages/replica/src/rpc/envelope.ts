import { bool, bytes, enumeration, f64, optional, rangedInt, struct, u32, utf8, varUint } from '@rallynet/bitstream';
import { defineRpc, type Priority, type Reliability, type Rpc } from '@rallynet/peer';
import { EMPTY, PRIORITIES, RELIABILITIES, USER_CHANNELS } from '@rallynet/peer/internal';

/** How a call travels on each hop. */
export interface Travel {
  reliability: Reliability;
  priority: Priority;
  channel: number;
}

/** One call, as it travels inside the world's single peer RPC. A server forwards it without knowing its types. */
export interface Call {
  id: number;
  nameHash: number;
  /** It is meant for the entity's authority, whoever that is when it arrives. */
  isForAuthority: boolean;
  /** Set by a server that passes on a client's call. */
  from?: string;
  /** Another peer that it is meant for, or `EVERYONE`. */
  to?: string;
  /** How long a server should wait for that peer. */
  timeoutMs?: number;
  /** Absent for the defaults, with which a call follows the entity's construction on ordering channel 0. */
  travel?: Travel;
  data: Uint8Array;
}

/** A reply's bytes, or why there was nobody to give one. */
export interface Answer {
  failure?: string;
  data: Uint8Array;
}

export const EVERYONE = '';

/** The peer RPC that carries every entity RPC of a world. */
export function defineEnvelope(worldId: number): Rpc<Call, Answer> {
  const travel = struct({
    reliability: enumeration(RELIABILITIES),
    priority: enumeration(PRIORITIES),
    channel: rangedInt({ min: 0, max: USER_CHANNELS - 1 }),
  });
  return defineRpc(`replica/${worldId}`, {
    args: struct({
      id: varUint,
      nameHash: u32,
      isForAuthority: bool,
      from: optional(utf8),
      to: optional(utf8),
      timeoutMs: optional(f64),
      travel: optional(travel),
      data: bytes,
    }),
    reply: struct({ failure: optional(utf8), data: bytes }),
  });
}

export function travelOf(rpc: Rpc<unknown, unknown>): Travel | undefined {
  const { reliability = 'reliable-ordered', priority = 'high', channel = 0 } = rpc;
  const isDefault = reliability === 'reliable-ordered' && priority === 'high' && channel === 0;
  return isDefault ? undefined : { reliability, priority, channel };
}

/** How a server passes a call on. Several clients share the hop, where one's must not displace another's newest. */
export function relayedTravel(travel: Travel | undefined): Travel | undefined {
  return travel?.reliability === 'reliable-sequenced' ? { ...travel, reliability: 'reliable-ordered' } : travel;
}

export function emptyAnswer(failure?: string): Answer {
  return { failure, data: EMPTY };
}
