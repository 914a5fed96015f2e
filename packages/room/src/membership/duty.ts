import type { DisconnectReason, Peer } from '@rallynet/peer';
import type { Port } from '@rallynet/peer/internal';
import type { ReplicaManager } from '@rallynet/replica';
import type { Roster } from '@rallynet/transport';
import type { Settings } from '../options.ts';

/** What a member does in its present part, as host or as guest. A change of host replaces it. */
export interface Duty {
  /** Runs several times a second, and when the roster changes. */
  poll(): void;
  /** Throws if the message is malformed, which drops its sender. */
  onMessage(from: string, data: Uint8Array): void;
  onDisconnect(id: string, reason: DisconnectReason, message: string): void;
  /** Drops the connections that belonged to this part. */
  stop(): void;
}

/** What a member keeps from one duty to the next. */
export interface Seat {
  readonly id: string;
  readonly settings: Settings;
  readonly peer: Peer;
  readonly port: Port;
  readonly replicas: ReplicaManager;
  readonly roster: Roster;
  readonly players: readonly string[];
  /** Whether we have had a world, and so `joinRoom` has resolved. */
  readonly hasEntered: boolean;
  /** Rejoin keys by player: our own, and as host or standby everyone's. */
  readonly keys: Map<string, string>;
  setPlayers(players: readonly string[]): void;
  /** Ends our stay in the room. */
  fail(error: Error): void;
}
