import { checkNumber, createError, type Demand, demandThat, type ErrorFactory } from '@rallynet/bitstream/internal';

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

export const peerError: ErrorFactory<PeerErrorCode> = createError;

export function closedError(): Error {
  return peerError('closed', 'The peer was disconnected.');
}

export const check: Demand<PeerErrorCode> = demandThat;

/** Returns a time that a timer can wait, and refuses any other. */
export function checkDelay(name: string, delayMs: number): number {
  return checkNumber(name, delayMs, 0, MAX_DELAY_MS);
}

export function checkSignal(signal: AbortSignal | undefined): void {
  check(!signal || signal.addEventListener, 'signal must be an AbortSignal.');
}

export function checkSize(bytes: number, maxBytes: number): void {
  if (bytes > maxBytes) throw peerError('too-large', `${bytes} bytes is over the limit of ${maxBytes}. Send less.`);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : typeof error === 'string' ? error : 'Unknown error';
}
