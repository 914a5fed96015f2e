import { RallynetError } from '@rallynet/bitstream';
import type { RefusalCode } from '../../protocol/messages.ts';

/** What joining or listing through a signaling server can fail with. */
export type SignalingErrorCode = RefusalCode | 'signaling-unreachable' | 'aborted' | 'closed';

export type SignalingError = RallynetError<SignalingErrorCode>;

export function signalingError(code: SignalingErrorCode, message: string, cause?: unknown): SignalingError {
  return new RallynetError(code, message, { cause });
}

export function badReply(): SignalingError {
  return signalingError('protocol-error', 'Bad signaling reply. Is the URL a rallynet server?');
}

export function abandoned(): SignalingError {
  return signalingError('closed', 'The request was abandoned.');
}

export function requireLength(value: string, maxLength: number): void {
  if (value.length > maxLength) throw signalingError('invalid-argument', `Send at most ${maxLength} characters.`);
}
