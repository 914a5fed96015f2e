import { RallynetError } from '@rallynet/bitstream';

/** The codes of the errors that `inspect` throws. */
export type InspectorErrorCode = 'invalid-argument' | 'no-document';

export function inspectorError(code: InspectorErrorCode, message: string): RallynetError<InspectorErrorCode> {
  return new RallynetError(code, message);
}
