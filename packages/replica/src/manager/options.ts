import type { ReplicaType } from '../model/define-replica.ts';
import type { ReplicaRole } from '../model/hook-types.ts';
import type { ReplicaConnection } from '../model/replica-connection.ts';
import type { ReplicaManager } from './replica-manager.ts';

/** The options of a `ReplicaManager`. */
export interface ReplicaManagerOptions {
  /** What this manager is to the others. */
  role: ReplicaRole;
  /** The defined types. Every peer must list the same ones, in any order. */
  replicas?: readonly ReplicaType[];
  /** Snapshots a second, from 1 to 240. The default is 20. */
  tickRate?: number;
  /** False leaves ticking to your own calls of `update`. */
  autoTick?: boolean;
  /** False leaves `pushConnection`, `popConnection` and `releaseOwner` to you. */
  autoManageConnections?: boolean;
  /** From 0 (the default) to 15. Managers on one peer need different ones, and each talks only to its like. */
  worldId?: number;
  /** In a mesh, the peer that decides who owns what, and writes the types whose authority is 'host'. */
  hostId?: string;
  /** How many entities another player may own before its spawns are refused. The default is 4,096. */
  maxEntitiesPerOwner?: number;
  /** The most state to send each connection each second. The default is what its link takes. */
  bytesPerSecond?: number;
  /** Makes the object for each connection, so that you can use a subclass. */
  allocConnection?: (address: string, manager: ReplicaManager) => ReplicaConnection;
}

/** How many entities of one type are here, and the bytes that the type has cost so far, less headers. */
export interface ReplicaStatistics {
  /** Entities here now. */
  count: number;
  /** Over all connections. */
  bytesSent: number;
  /** Over all connections. */
  bytesReceived: number;
}
