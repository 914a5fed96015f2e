import { RallynetError } from '@rallynet/bitstream';

/** What `noiseSecurity` throws, and what its handshake rejects with. */
export type SecurityErrorCode =
  'invalid-argument' | 'security-mismatch' | 'untrusted-key' | 'key-refused' | 'security-failed' | 'no-answer';

export function securityError(
  code: SecurityErrorCode,
  message: string,
  cause?: unknown,
): RallynetError<SecurityErrorCode> {
  return new RallynetError(code, message, cause === undefined ? undefined : { cause });
}
