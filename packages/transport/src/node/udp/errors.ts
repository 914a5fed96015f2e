import type { RallynetError } from '@rallynet/bitstream';
import { createError, type ErrorFactory } from '@rallynet/bitstream/internal';

/** What the UDP transport throws and rejects with. */
export type UdpErrorCode =
  | 'invalid-argument'
  | 'invalid-state'
  | 'address-in-use'
  | 'bind-failed'
  | 'host-not-found'
  | 'no-answer'
  | 'full'
  | 'protocol-version'
  | 'closed';

export const udpError: ErrorFactory<UdpErrorCode> = createError;

export function closedError(): RallynetError<UdpErrorCode> {
  return udpError('closed', 'The transport was closed.');
}
