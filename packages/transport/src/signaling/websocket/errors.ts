import type { RallynetError } from '@rallynet/bitstream';
import type { RefusalCode } from '../../protocol/messages.ts';

/** What joining or listing through a signaling server can fail with. */
export type SignalingErrorCode = RefusalCode | 'signaling-unreachable' | 'aborted' | 'closed';

export type SignalingError = RallynetError<SignalingErrorCode>;

export type SignalingErrorFactory = (code: SignalingErrorCode, message: string, cause?: unknown) => SignalingError;

/**
 * A session is given the error class, and must not import it. It loads lazily, so an app with a top-level `await` would
 * need one more chunk, and one more request, to share the class with it.
 */
export function errorFactory(ErrorClass: typeof RallynetError): SignalingErrorFactory {
  return (code, message, cause) => new ErrorClass(code, message, { cause });
}

export function badReply(signalingError: SignalingErrorFactory): SignalingError {
  return signalingError('protocol-error', 'Bad signaling reply. Is the URL a rallynet server?');
}

export function abandoned(signalingError: SignalingErrorFactory): SignalingError {
  return signalingError('closed', 'The request was abandoned.');
}

export function requireLength(value: string, maxLength: number, signalingError: SignalingErrorFactory): void {
  if (value.length > maxLength) throw signalingError('invalid-argument', `Send at most ${maxLength} characters.`);
}
