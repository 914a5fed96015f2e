import { createError, type Demand, demandThat, type ErrorFactory } from '@rallynet/bitstream/internal';

/** The codes of the errors that rooms raise themselves. Those of the layers beneath pass through unchanged. */
export type RoomErrorCode =
  | 'invalid-argument'
  | 'invalid-state'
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

export const roomError: ErrorFactory<RoomErrorCode> = createError;

export const demand: Demand<RoomErrorCode> = demandThat;

/** Refuses anything but a room, such as the promise of one. */
export function checkRoom(room: { readonly $feed?: unknown } | undefined): void {
  demand(room?.$feed, 'Expected a room. Did you await joinRoom()?');
}

/** Refuses an optional callback that is given, and is no function. */
export function checkCallback(name: string, value: unknown): void {
  demand(!value || typeof value === 'function', `${name} must be a function.`);
}
