import type { RallynetError } from '@rallynet/bitstream';
import { Peer } from '@rallynet/peer';
import { ReplicaManager } from '@rallynet/replica';
import { type Transport, webRtcTransport } from '@rallynet/transport';
import { demand, roomError } from './errors.ts';
import { GuestDuty } from './membership/guest-duty.ts';
import { carryRejoinKey } from './membership/rejoin-key.ts';
import { type RoomOptions, type Settings, toSettings } from './options.ts';
import { Room } from './room.ts';

/** Connections beyond `maxPlayers`, so that a full room can still say so, and let a returning player in. */
const SPARE_CONNECTIONS = 16;

type RoomTransport = Transport & Required<Pick<Transport, 'enterRoom'>>;

/** Joins the room called `name`, as its host if it has none. Resolves once its world has arrived. */
export async function joinRoom(name: string, options: RoomOptions): Promise<Room> {
  demand(typeof name === 'string' && name, 'A room needs a name.');
  const settings = toSettings(options);
  const { signal, signaling, iceServers, transport = webRtcTransport({ signaling, iceServers }) } = options;
  // What is wrong from the start is found before giving up would close the transport, which may be another room's.
  demand(transport.enterRoom, 'This transport cannot find other players. Use a WebRTC or simulated one.');
  const replicas = new ReplicaManager({
    role: 'client',
    replicas: settings.replicas,
    tickRate: settings.tickRate,
    maxEntitiesPerOwner: options.maxEntitiesPerOwner,
    autoManageConnections: false,
  });
  let isGivenUp = !!signal?.aborted;
  let room: Room | undefined;
  let reject: (error: unknown) => void = () => {};
  const abort = (): void => reject(roomError('aborted', 'The join was aborted.', signal?.reason));
  const deadline = transport.clock.setTimer(settings.joinTimeoutMs, () => reject(explainTimeout(room)));
  signal?.addEventListener('abort', abort);

  try {
    return await new Promise<Room>((resolve, rejectJoin) => {
      reject = (error) => {
        // Closing at once frees the id and the place, for a join that follows straight away.
        // A transport in the wrong state is in use by another room.
        if (!isGivenUp && (error as RallynetError).code !== 'invalid-state') closeNow(room, transport);
        isGivenUp = true;
        rejectJoin(error);
      };
      if (isGivenUp) return abort();
      const onOpen = (opened: Room): void => {
        room = opened;
        const carried = carryRejoinKey(opened.name, transport, options.rejoinKey);
        const onError = (error: Error): void => (opened.status === 'left' ? reject(error) : console.error(error));
        opened.peer.attachPlugin({ onShutdown: () => carried.forget() });
        opened.on('error', onError).once('host', () => {
          opened.off('error', onError);
          carried.claim();
          resolve(opened);
        });
        opened.$membership.start(carried.key);
      };
      openRoom(name, transport as RoomTransport, replicas, settings, () => isGivenUp, onOpen).catch(reject);
    });
  } finally {
    deadline.cancel();
    signal?.removeEventListener('abort', abort);
  }
}

/**
 * Enters signaling and starts listening. The room goes to `onOpen`, since the join could be given up while a promise
 * carried it. Giving up closes the transport, which may then be the next join's, so nothing here touches it again.
 */
async function openRoom(
  name: string,
  transport: RoomTransport,
  replicas: ReplicaManager,
  settings: Settings,
  isGivenUp: () => boolean,
  onOpen: (room: Room) => void,
): Promise<void> {
  const { maxPlayers, timeoutMs } = settings;
  const roster = await transport.enterRoom(name);
  if (isGivenUp()) return;
  const peer = new Peer(transport);
  const maxConnections = Math.floor(maxPlayers) + SPARE_CONNECTIONS;
  await peer.initialize({ maxConnections });
  if (isGivenUp()) return;
  peer.setMaximumIncomingConnections(maxConnections);
  peer.setTimeoutTime(timeoutMs);
  peer.attachPlugin(replicas);
  onOpen(new Room(peer, replicas, roster, settings));
}

function closeNow(room: Room | undefined, transport: Transport): void {
  if (!room) transport.close();
  else {
    room.$membership.stop();
    room.peer.disconnect({ timeoutMs: 0 });
  }
}

function explainTimeout(room: Room | undefined): Error {
  const duty = room?.$membership.duty;
  const cause = duty instanceof GuestDuty ? duty.lastError : undefined;
  let step = 'Signaling did not answer. Check its URL.';
  if (room) step = duty ? 'The host did not send its world. Raise joinTimeoutMs.' : 'Nobody hosts this room.';
  return roomError('join-timeout', `Could not join in time. ${cause?.message ?? step}`, cause);
}
