import { RallynetError } from '@rallynet/bitstream';

/** The codes of the errors that a peer makes itself. A transport's and a `Security`'s pass through unchanged. */
export type PeerErrorCode =
  | 'invalid-argument'
  | 'invalid-state'
  | 'too-large'
  | 'no-answer'
  | 'full'
  | 'wrong-password'
  | 'banned'
  | 'protocol-version'
  | 'security-mismatch'
  | 'too-many-connections'
  | 'aborted'
  | 'closed'
  | 'not-connected'
  | 'disconnected'
  | 'queue-full'
  | 'rpc-unknown'
  | 'rpc-no-object'
  | 'rpc-malformed'
  | 'rpc-failed'
  | 'rpc-busy'
  | 'rpc-timeout';

/** The longest delay that JavaScript's timers take. */
export const MAX_DELAY_MS = 2 ** 31 - 1;

export function peerError(code: PeerErrorCode, message: string, cause?: unknown): RallynetError<PeerErrorCode> {
  return new RallynetError(code, message, cause === undefined ? undefined : { cause });
}

export function check(valid: unknown, message: string): asserts valid {
  if (!valid) throw peerError('invalid-argument', message);
}

export function checkNumber(name: string, value: number, min = 0, max = MAX_DELAY_MS): number {
  check(typeof value === 'number' && value >= min && value <= max, `${name} must be from ${min} to ${max}.`);
  return value;
}

export function checkInteger(name: string, value: number, min = 0, max = MAX_DELAY_MS): number {
  check(Number.isInteger(value), `${name} must be an integer.`);
  return checkNumber(name, value, min, max);
}

export function checkSize(bytes: number, maxBytes: number): void {
  if (bytes > maxBytes) throw peerError('too-large', `${bytes} bytes is over the limit of ${maxBytes}. Send less.`);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : typeof error === 'string' ? error : 'Unknown error';
}
