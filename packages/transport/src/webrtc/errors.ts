import type { RallynetError } from '@rallynet/bitstream';
import { createError, type ErrorFactory } from '@rallynet/bitstream/internal';

/** What a WebRTC transport throws and rejects with, besides the errors of its signaling. */
export type WebRtcErrorCode =
  | 'invalid-argument'
  | 'invalid-state'
  | 'closed'
  | 'id-taken'
  | 'signaling-offline'
  | 'no-answer'
  | 'ice-failed'
  | 'webrtc-unavailable'
  | 'address-in-use';

export const webRtcError: ErrorFactory<WebRtcErrorCode> = createError;

export function closedError(): RallynetError<WebRtcErrorCode> {
  return webRtcError('closed', 'The transport was closed.');
}
