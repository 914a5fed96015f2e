import type { RallynetError } from '@rallynet/bitstream';
import type { Replica } from '../model/replica.ts';
import type { ReplicaConnection } from '../model/replica-connection.ts';

/** The events of a `ReplicaManager`. */
export interface ReplicaManagerEvents {
  /** Runs before each snapshot. After a stall the number leaps ahead: missed ticks are not made up. */
  tick: [tick: number];
  /** An entity appeared here, whoever spawned it. */
  spawn: [entity: Replica];
  /** An entity was despawned, or left this client's interest. */
  despawn: [entity: Replica];
  /** An entity has a new owner. */
  owner: [entity: Replica, previousOwner: string];
  /** A connection was pushed. Nothing has been sent to it yet. */
  connection: [connection: ReplicaConnection];
  /** A page of a remote's first download arrived. The counts are of entities. */
  downloadProgress: [progress: { from: string; received: number; total: number }];
  /** All that a remote had for us on connecting has arrived, even if that was nothing. */
  downloadComplete: [event: { from: string }];
  /** Something was not replicated as written. It goes to the console if nobody listens. */
  warning: [warning: RallynetError];
  /** A remote was refused, or a hook or listener threw. It goes to the console if nobody listens. */
  error: [error: RallynetError];
}
