import { createError, type ErrorFactory } from '@rallynet/bitstream/internal';

/** What `noiseSecurity` throws, and what its handshake rejects with. */
export type SecurityErrorCode =
  'invalid-argument' | 'security-mismatch' | 'untrusted-key' | 'key-refused' | 'security-failed' | 'no-answer';

export const securityError: ErrorFactory<SecurityErrorCode> = createError;
