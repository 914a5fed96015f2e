import { type JoinRequest, MAX_ROOM_SIZE, type RoomSettings } from '@rallynet/transport/protocol';
import { digest, type Identity } from '../admission/identity.ts';
import type { ServerLimits } from '../config/limits.ts';
import { refusal } from '../errors.ts';
import type { Directory } from './directory.ts';
import { type Room, type RoomRecord, roomKey, type SeatRecord } from './room.ts';
import { joinCodeOf, poolOf, randomJoinCode } from './room-names.ts';

/** For how long after a start a resuming member's settings beat a newcomer's: past a client's longest back-off. */
const RECOVERY_MS = 15_000;
/** How far ahead of this instance's clock another's may have been. */
const MAX_CLOCK_SKEW_MS = 60_000;

/** A checked request to sit in one named room. */
export interface Application {
  request: JoinRequest;
  identity: Identity;
  name: string;
  /** Set if the room is to be made for a quick match. */
  pool?: string;
}

export function lockOf({ app = '', password }: JoinRequest): string {
  return password ? digest('password', app, password) : '';
}

/** The rules on who may sit where. Nothing here changes the directory. */
export class Seating {
  readonly #directory: Directory;
  readonly #limits: ServerLimits;
  readonly #instance: string;

  constructor(directory: Directory, limits: ServerLimits, instance: string) {
    this.#directory = directory;
    this.#limits = limits;
    this.#instance = instance;
  }

  /** Whether the answer rules a password or a code out. A resume or a quick match is told by the room that it gets. */
  isGuess(application: Application): boolean {
    const { request, identity, name, pool } = application;
    const { app = '', resume } = request;
    const lock = lockOf(request);
    if (identity.dedicated) return false;
    if (this.#missesPassword(application)) return true;
    if (this.#directory.rooms.has(roomKey({ app, name, lock }))) return false;
    if (pool !== undefined) {
      const locks = this.#directory.find('pool', app, pool).map((room) => room.record.lock);
      return lock !== '' && !locks.includes(lock) && locks.some((other) => other !== '');
    }
    // A room that is brought back keeps its code only if no other has it.
    return resume?.settings.joinCode !== undefined && !this.#isRecovering;
  }

  /** Returns the records that would seat the applicant, or throws a refusal. */
  decide(application: Application): [RoomRecord, SeatRecord] {
    const { request, identity, name } = application;
    const place = { app: request.app ?? '', name, lock: lockOf(request) };
    const room = this.#directory.rooms.get(roomKey(place));
    if (!request.resume && !identity.dedicated && this.#missesPassword(application)) {
      throw refusal('wrong-password', "The password is not the room's. Ask whoever made the room.");
    }
    if (!room && this.#directory.rooms.size >= this.#limits.maxRooms) {
      throw refusal('server-busy', 'The server has all the rooms it can hold. Try again later.');
    }
    const seat = this.#seatIn(room, application);
    if (room && !this.#describesRoom(application)) return [room.record, seat];
    // The oldest member's settings win, and over those the newest dedicated host's.
    const rank = identity.dedicated ? Math.min(-Date.now(), (room?.record.rank ?? 0) - 1) : seat.member.joinedAtMs;
    const expected = room?.record.expected ?? request.resume?.size ?? 0;
    return [{ ...place, settings: this.#settingsFor(room, application), rank, expected }, seat];
  }

  get #isRecovering(): boolean {
    return performance.now() - this.#directory.startedAtMs < RECOVERY_MS;
  }

  /** Whether the room's name is known, but only with other passwords. A code picks one of the rooms with a name. */
  #missesPassword({ request, name }: Application): boolean {
    const { app = '' } = request;
    const joinCode = joinCodeOf(request);
    const lock = lockOf(request);
    if (joinCode !== undefined) return this.#directory.findByCode(app, joinCode)?.record.lock !== lock;
    const namesakes = this.#directory.find('name', app, name);
    return namesakes.length > 0 && !namesakes.some((room) => room.record.lock === lock);
  }

  /** An instance that starts beside older ones learns the rooms from them, and need not take a member's word. */
  #describesRoom({ request, identity }: Application): boolean {
    return identity.dedicated || (request.resume !== undefined && this.#directory.ageMs < RECOVERY_MS);
  }

  #seatIn(room: Room | undefined, { request, identity }: Application): SeatRecord {
    const { id, proof, dedicated } = identity;
    const holder = room?.seats.get(id)?.record;
    const isOwn = holder?.proof === proof;
    if (holder && !isOwn) {
      const outranks = dedicated === holder.member.dedicated ? identity.isVouched && !holder.online : dedicated;
      if (!outranks) throw refusal('id-taken', 'Someone in the room has this id. Pick another, or claim none.');
    }
    if (room && !holder && (dedicated ? room.seats.size >= MAX_ROOM_SIZE : !room.hasFreeSeat)) {
      throw refusal('room-full', 'The room is full. Try another.');
    }
    const joinedAtMs = holder && isOwn ? holder.member.joinedAtMs : this.#joinTime(room, request);
    return {
      member: { id, joinedAtMs, status: request.status ?? '', dedicated },
      proof,
      instance: this.#instance,
      // Others may still hold this member's seat on a dead instance, which we never knew or have given up.
      epoch: Math.max(Date.now(), (holder?.epoch ?? 0) + 1, this.#directory.foreignEpoch + 1),
      online: true,
    };
  }

  #joinTime(room: Room | undefined, { resume }: JoinRequest): number {
    if (resume) return Math.min(resume.joinedAtMs, Date.now() + MAX_CLOCK_SKEW_MS);
    // A newcomer sorts last even within one millisecond, or on an instance whose clock is behind.
    return Math.max(Date.now(), ...(room?.members ?? []).map((member) => member.joinedAtMs + 1));
  }

  #settingsFor(room: Room | undefined, { request, name, pool }: Application): RoomSettings {
    const { maxRoomSize } = this.#limits;
    const remembered = request.resume?.settings;
    const { capacity = maxRoomSize, listed = false, metadata = {} } = remembered ?? request;
    if (capacity > maxRoomSize && !remembered) {
      throw refusal('invalid-argument', `capacity must be at most ${maxRoomSize}, the server's maxRoomSize.`);
    }
    let joinCode = remembered?.joinCode ?? room?.record.settings.joinCode;
    if (!remembered && request.issueJoinCode) joinCode ??= randomJoinCode();
    while (joinCode && this.#directory.find('code', request.app ?? '', joinCode).some((other) => other !== room)) {
      joinCode = randomJoinCode();
    }
    return {
      capacity: Math.min(capacity, maxRoomSize),
      listed,
      metadata,
      joinCode,
      // The auth hook was asked about the pool in the room's name, so a resume cannot pick another.
      pool: remembered?.pool === undefined ? (pool ?? room?.record.settings.pool) : poolOf(name),
    };
  }
}
