import type { IncomingHttpHeaders } from 'node:http';
import type { JoinRequest, ListRequest, RoomListing } from '@rallynet/transport/protocol';
import type { Quota } from '../admission/address-quotas.ts';
import { authorize, identify } from '../admission/identity.ts';
import { refusal } from '../errors.ts';
import { listRooms } from '../rooms/listing.ts';
import { unknownCode } from '../rooms/matchmaker.ts';
import type { Seat } from '../rooms/room.ts';
import { joinCodeOf, poolOf } from '../rooms/room-names.ts';
import type { Services } from './services.ts';

/** A client that has yet to be let in. */
export interface Caller {
  readonly address: string;
  readonly headers: IncomingHttpHeaders;
  readonly quota: Quota;
  isWaiting(): boolean;
}

export async function answerList(services: Services, caller: Caller, request: ListRequest): Promise<RoomListing[]> {
  const { address, headers } = caller;
  await authorize(services.config, { action: 'list', app: request.app ?? '', auth: request.auth, address, headers });
  return listRooms(services.directory, request);
}

/** Seats a caller that is still waiting and calls `onSeated` in the same turn, or rejects with a refusal. */
export async function answerJoin(
  { config, matchmaker, seating, presence }: Services,
  caller: Caller,
  request: JoinRequest,
  onSeated: (seat: Seat) => void,
): Promise<void> {
  const { address, headers, quota } = caller;
  const { app = '', auth, id, resume } = request;
  const joinCode = joinCodeOf(request);
  const name = joinCode === undefined ? request.room : await matchmaker.lookUp(app, joinCode);
  if (name === undefined) throw unknownCode();
  const grant = await authorize(config, {
    action: 'join',
    app,
    room: poolOf(name) ?? name,
    auth,
    id,
    address,
    headers,
  });
  await matchmaker.place(request, identify(config, request, grant), name, (application) => {
    if (!caller.isWaiting()) return;
    // Guesses sent all at once got past the limit on connections before any of them was charged.
    if (quota.connects.spend(0) < 0) throw refusal('rate-limited', 'Too many wrong guesses. Wait a moment.');
    // A resume is never refused for its password, but the room that it lands in would give a wrong one away.
    if (resume && seating.missesPassword(application)) quota.chargeGuess();
    const [room, record] = seating.decide(application);
    onSeated(presence.put(room, record, resume !== undefined));
  });
}
