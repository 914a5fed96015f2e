import type { ListRequest, RoomListing } from '@rallynet/transport/protocol';
import type { Cluster } from '../cluster/cluster.ts';
import { DEFAULT_LISTED_ROOMS } from '../config/limits.ts';
import type { Directory } from './directory.ts';

/** An app's listed rooms: those with a free seat first, and then the fullest first. */
export function listRooms(directory: Directory, cluster: Cluster, request: ListRequest): RoomListing[] {
  const wanted = Object.entries(request.where ?? {});
  return directory
    .find('listed', request.app ?? '')
    .filter((room) => room.hasSeat((seat) => cluster.canReach(seat)))
    .filter((room) => wanted.every(([key, value]) => room.record.settings.metadata[key] === value))
    .sort((a, b) => Number(b.hasFreeSeat) - Number(a.hasFreeSeat) || b.seats.size - a.seats.size)
    .slice(0, request.limit ?? DEFAULT_LISTED_ROOMS)
    .map(({ record, members }) => ({
      name: record.name,
      members: members.length,
      capacity: record.settings.capacity,
      hasPassword: record.lock !== '',
      dedicated: members.some((member) => member.dedicated),
      metadata: record.settings.metadata,
    }));
}
