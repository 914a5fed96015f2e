import type { BitStream } from '@rallynet/bitstream';
import type { Priority, Reliability } from '@rallynet/peer';
import type { ReplicaConnection } from './replica-connection.ts';

/** What a manager is to the others: a 'server' relays between its clients, and a 'peer' is one of a full mesh. */
export type ReplicaRole = 'server' | 'client' | 'peer';

/** The answer of `queryConstruction`. 'no-action' asks again next tick, and 'never-construct' stops asking. */
export type ConstructionState =
  | 'send-construction'
  | 'already-exists-remotely'
  | 'already-exists-remotely-do-not-construct'
  | 'never-construct'
  | 'no-action';

/** The answer of `queryDestruction`. After 'send-destruction', `queryConstruction` is asked again. */
export type DestructionState = 'send-destruction' | 'do-not-query-destruction' | 'no-action';

/** The answer of `querySerialization`: go on, skip this tick, or stop asking. */
export type QuerySerializationResult = 'call-serialize' | 'do-not-call-serialize' | 'never-call-serialize';

/**
 * The answer of `serialize`. With '…-identically…', one call a tick serves every connection. With '…-always…' and
 * '…-force-…', channels are sent even if they have not changed.
 */
export type SerializationResult =
  | 'broadcast-identically'
  | 'broadcast-identically-force-serialization'
  | 'serialized-uniquely'
  | 'serialized-always'
  | 'serialized-always-identically'
  | 'do-not-serialize'
  | 'never-serialize-for-this-connection';

/** The outcome of one attempt to send a replica's channels. */
export type SendSerializeResult = 'sent-data' | 'did-not-send-data' | 'never-serialize';

/** What becomes of a replica whose owner has gone. */
export type ActionOnPopConnection = 'do-nothing' | 'delete-replica' | 'delete-replica-and-broadcast-destruction';

/** How a connection learns which replicas it should have. */
export type ConstructionMode =
  | 'query-replica-for-construction'
  | 'query-replica-for-construction-and-destruction'
  | 'query-connection-for-replica-list';

/** Who speaks for a replica in a mesh. In the multi-owner and static modes, each peer says whether it does now. */
export type PeerToPeerMode =
  | 'single-owner'
  | 'multi-owner-authoritative'
  | 'multi-owner-not-authoritative'
  | 'static-authoritative'
  | 'static-not-authoritative';

/** How one serialisation channel travels. The default is reliable-ordered, at high priority, on ordering channel 0. */
export interface ChannelSendParameters {
  /** With an unreliable mode, the last value is still sent reliably once it stops changing. */
  reliability?: Reliability;
  /** Its share of a busy link. */
  priority?: Priority;
  /** The ordering channel, from 0 to 31. These are apart from the channels of `Peer.send`. */
  channel?: number;
}

/** What `serialize` writes to. It is valid only during the call. */
export interface SerializeParameters {
  /** Sixteen streams. Each is compared with what the connection was last sent, and an empty one is skipped. */
  readonly channels: readonly BitStream[];
  /** How each channel travels, by its index. */
  readonly sendParameters: ChannelSendParameters[];
  /** Set it to a time on the peer's clock, and it arrives shifted to the receiver's. */
  timestamp?: number;
  /** The connection being served. */
  readonly destination: ReplicaConnection;
  /** Bits of channels sent to `destination` in this tick. */
  readonly bitsWrittenSoFar: number;
  /** Now, on the peer's clock. */
  readonly nowMs: number;
  /** When a channel of this replica was last sent to `destination`, if ever. */
  readonly lastSentMs: number | undefined;
  /** What `destination` was last sent on a channel, if anything. */
  lastSent(channel: number): BitStream | undefined;
}

/** What `deserialize` reads from. */
export interface DeserializeParameters {
  /** A stream for each channel that arrived, by its index, and undefined for the others. */
  readonly channels: readonly (BitStream | undefined)[];
  /** The sender's timestamp, on this peer's clock. */
  readonly timestamp: number | undefined;
  /** The connection that sent it. */
  readonly source: ReplicaConnection;
}
