import { RallynetError } from '@rallynet/bitstream';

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

export function webRtcError(code: WebRtcErrorCode, message: string, cause?: unknown): RallynetError<WebRtcErrorCode> {
  return new RallynetError(code, message, cause ? { cause } : undefined);
}

export function closedError(): RallynetError<WebRtcErrorCode> {
  return webRtcError('closed', 'The transport was closed.');
}
