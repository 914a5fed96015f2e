import { RallynetError } from '@rallynet/bitstream';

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

export function udpError(code: UdpErrorCode, message: string, cause?: unknown): RallynetError<UdpErrorCode> {
  return new RallynetError(code, message, cause === undefined ? undefined : { cause });
}

export function closedError(): RallynetError<UdpErrorCode> {
  return udpError('closed', 'The transport was closed.');
}
