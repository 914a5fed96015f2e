import { RallynetError } from '@rallynet/bitstream';

/** The codes of the errors that rooms raise themselves. Those of the layers beneath pass through unchanged. */
export type RoomErrorCode =
  | 'invalid-argument'
  | 'aborted'
  | 'join-timeout'
  | 'room-full'
  | 'room-mismatch'
  | 'kicked'
  | 'left'
  | 'not-host'
  | 'not-a-player'
  | 'not-authority'
  | 'host-conflict'
  | 'disconnected'
  | 'rpc-failed'
  | 'callback-failed'
  | 'damaged-file'
  | 'newer-file'
  | 'incompatible-file'
  | 'recording-full';

export function roomError(code: RoomErrorCode, message: string, cause?: unknown): RallynetError<RoomErrorCode> {
  return new RallynetError(code, message, cause === undefined ? undefined : { cause });
}

/** Throws unless `value` is a number from `min` to `max`. */
export function requireRange(name: string, value: number, min: number, max: number): void {
  if (typeof value !== 'number' || !(value >= min && value <= max)) {
    throw roomError('invalid-argument', `${name} must be a number from ${min} to ${max}, not ${String(value)}.`);
  }
}
