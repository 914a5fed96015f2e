import { createError, type Demand, demandThat, type ErrorFactory } from '@rallynet/bitstream/internal';

/** The `code` of each error and warning that replication raises. */
export type ReplicaErrorCode =
  | 'invalid-argument'
  | 'invalid-state'
  | 'unknown-type'
  | 'duplicate-id'
  | 'not-authority'
  | 'definitions-mismatch'
  | 'role-mismatch'
  | 'spawn-refused'
  | 'value-clamped'
  | 'value-invalid'
  | 'callback-failed'
  | 'protocol-error'
  | 'not-connected'
  | 'disconnected'
  | 'rpc-unknown'
  | 'rpc-no-object'
  | 'rpc-malformed'
  | 'rpc-failed';

export const replicaError: ErrorFactory<ReplicaErrorCode> = createError;

export const demand: Demand<ReplicaErrorCode> = demandThat;

/** Checks something that a remote sent. The peer drops a remote whose bytes make a port's handler throw. */
export { requireWellFormed as verify } from '@rallynet/peer/internal';
