import type { IncomingHttpHeaders } from 'node:http';
import type { JoinRequest, ListRequest, RoomListing } from '@rallynet/transport/protocol';
import type { Quota } from '../admission/address-quotas.ts';
import { authorize, identify } from '../admission/identity.ts';
import { listRooms } from '../rooms/listing.ts';
import { type Matchmaker, unknownCode } from '../rooms/matchmaker.ts';
import type { Seat } from '../rooms/room.ts';
import { isQuickMatch, joinCodeOf, poolOf } from '../rooms/room-names.ts';
import type { Services } from './services.ts';

/** A client that has yet to be let in. */
export interface Caller {
  readonly address: string;
  readonly headers: IncomingHttpHeaders;
  readonly quota: Quota;
  isWaiting(): boolean;
}

export async function answerList(services: Services, caller: Caller, request: ListRequest): Promise<RoomListing[]> {
  const { address, headers, quota } = caller;
  const { app = '', auth } = request;
  await quota.judge(() => authorize(services.config, { action: 'list', app, auth, address, headers }));
  return listRooms(services.directory, services.cluster, request);
}

/** A code is charged until it is found, since a guesser can tell a miss by the wait, and need not sit it out. */
async function redeem(matchmaker: Matchmaker, quota: Quota, app: string, joinCode: string): Promise<string> {
  await matchmaker.awaitReturnOf(app, joinCode);
  quota.requireCredit();
  quota.chargeGuess();
  const name = await matchmaker.lookUp(app, joinCode);
  if (name === undefined) throw unknownCode();
  quota.refundGuess();
  return name;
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
  const name = joinCode === undefined ? request.room : await redeem(matchmaker, quota, app, joinCode);
  const identity = await quota.judge(async () => {
    const room = isQuickMatch(request) ? name : (poolOf(name) ?? name);
    return identify(
      config,
      request,
      await authorize(config, { action: 'join', app, room, auth, id, address, headers }),
    );
  });
  await matchmaker.place(request, identity, name, (application) => {
    if (!caller.isWaiting()) return;
    quota.requireCredit();
    if (seating.isGuess(application)) quota.chargeGuess();
    const [room, record] = seating.decide(application);
    onSeated(presence.put(room, record, resume !== undefined));
  });
}
