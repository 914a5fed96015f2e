import { RallynetError } from '@rallynet/bitstream';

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
  | 'rpc-unknown'
  | 'rpc-no-object'
  | 'rpc-failed';

export function replicaError(
  code: ReplicaErrorCode,
  message: string,
  cause?: unknown,
): RallynetError<ReplicaErrorCode> {
  return new RallynetError(code, message, cause === undefined ? undefined : { cause });
}

/** Throws unless `condition` holds. */
export function demand(
  condition: unknown,
  message: string,
  code: ReplicaErrorCode = 'invalid-argument',
): asserts condition {
  if (!condition) throw replicaError(code, message);
}

/** Throws unless `value` is a whole number from `min` to `max`. */
export function demandInteger(name: string, value: number, min: number, max: number): void {
  demand(Number.isInteger(value) && value >= min && value <= max, `${name} must be an integer from ${min} to ${max}.`);
}

export function demandOneOf(name: string, value: unknown, choices: readonly unknown[]): void {
  demand(choices.includes(value), `${name} must be one of: ${choices.join(', ')}.`);
}

/** Checks something that a remote sent. The peer drops a remote whose bytes make a port's handler throw. */
export function verify(condition: unknown): asserts condition {
  if (!condition) throw replicaError('protocol-error', 'Malformed replication data.');
}
