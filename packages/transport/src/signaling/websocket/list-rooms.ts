import { RallynetError } from '@rallynet/bitstream';
import { refuseUnknownOptions } from '../../contract/option-names.ts';
import type { RoomListing } from '../../protocol/messages.ts';
import { type Check, isBoolean, isCount, listOf, shape, text } from '../../protocol/shape.ts';
import { errorFactory } from './errors.ts';
import type { ListRoomsOptions } from './options.ts';
import { openSocket } from './server-socket.ts';

const LIST_TIMEOUT_MS = 10_000;

const OPTION_NAMES: Record<keyof ListRoomsOptions, 1> = {
  app: 1,
  auth: 1,
  WebSocket: 1,
  where: 1,
  limit: 1,
  signal: 1,
};

const isMetadata: Check = (value) =>
  shape({})(value) && Object.values(value as object).every((entry) => typeof entry !== 'object');

/** Asks a signaling server for an app's listed rooms: those with a free seat first, and then the fullest first. */
export async function listRooms(url: string, options: ListRoomsOptions = {}): Promise<RoomListing[]> {
  refuseUnknownOptions('listRooms', options, OPTION_NAMES);
  const { where, limit, signal } = options;
  const isListing = shape({
    name: text(256),
    members: isCount,
    capacity: isCount,
    hasPassword: isBoolean,
    dedicated: isBoolean,
    metadata: isMetadata,
  });
  const signalingError = errorFactory(RallynetError);
  const aborted = (): Error => signalingError('aborted', 'The listing was aborted.', signal?.reason);
  return new Promise((resolve, reject) => {
    if (signal?.aborted) throw aborted();
    const finish = (outcome: RoomListing[] | Error): void => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', abort);
      socket.close();
      if (Array.isArray(outcome)) resolve(outcome);
      else reject(outcome);
    };
    const abort = (): void => finish(aborted());
    const socket = openSocket(
      url,
      options,
      'list',
      { where, limit },
      { rooms: [listOf(isListing, limit ?? 100)] },
      (message) => message[0] === 'rooms' && finish(message[1]),
      finish,
      signalingError,
    );
    const timer = setTimeout(socket.drop, LIST_TIMEOUT_MS);
    signal?.addEventListener('abort', abort);
  });
}
