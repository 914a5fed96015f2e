import { setTimeout as sleep } from 'node:timers/promises';
import type { JoinRequest } from '@rallynet/transport/protocol';
import type { Identity } from '../admission/identity.ts';
import type { Cluster } from '../cluster/cluster.ts';
import type { Config } from '../config/config.ts';
import { refusal } from '../errors.ts';
import type { Directory } from './directory.ts';
import { keyOf, type Room, roomKey } from './room.ts';
import { isQuickMatch, joinCodeOf, randomPoolRoomName } from './room-names.ts';
import { type Application, lockOf } from './seating.ts';

const POLL_MS = 25;
/** How long an unknown join code is waited for, in case another instance has just issued it. */
const CODE_WAIT_MS = 250;

/** Finds the room that a join is for, and keeps newcomers out of rooms whose members are still reconnecting. */
export class Matchmaker {
  readonly #directory: Directory;
  readonly #cluster: Cluster;
  readonly #config: Config;

  constructor(directory: Directory, cluster: Cluster, config: Config) {
    this.#directory = directory;
    this.#cluster = cluster;
    this.#config = config;
  }

  /** For how long members that are not in the room may still be on their way back to it. */
  incompleteMs(room: Room): number {
    const sinceMs = room.record.expected ? room.createdAtMs : this.#directory.startedAtMs;
    return Math.max(0, Math.ceil(sinceMs + this.#config.limits.resumeGraceMs - performance.now()));
  }

  /** Waits while a code's room may still be on its way back after a start. */
  async awaitReturnOf(app: string, typedCode: string): Promise<void> {
    while (this.#isSettling(undefined) && !this.#directory.findByCode(app, typedCode)) await sleep(POLL_MS);
  }

  /** The name of the room that has a join code, if there is one. */
  async lookUp(app: string, typedCode: string): Promise<string | undefined> {
    const find = (): Room | undefined => this.#directory.findByCode(app, typedCode);
    const giveUpAtMs = performance.now() + CODE_WAIT_MS;
    while (!find() && performance.now() < giveUpAtMs) await sleep(POLL_MS);
    return find()?.record.name;
  }

  /** Picks the room, and calls `seat` while no other instance can be seating anyone there. */
  async place(
    request: JoinRequest,
    identity: Identity,
    name: string,
    seat: (application: Application) => void,
  ): Promise<void> {
    const { app = '', resume } = request;
    const joinCode = joinCodeOf(request);
    const isByCode = joinCode !== undefined;
    if (isQuickMatch(request)) return this.#quickMatch(request, identity, seat);
    const key = roomKey({ app, name, lock: lockOf(request) });
    while (!resume && this.#isSettling(this.#directory.rooms.get(key))) await sleep(POLL_MS);
    await this.#cluster.exclusively(keyOf('room', app, name), () => {
      // The room may have ended since its code was looked up, and another may have its name by now.
      if (isByCode && this.#directory.findByCode(app, joinCode)?.record.name !== name) throw unknownCode();
      seat({ request, identity, name });
    });
  }

  async #quickMatch(request: JoinRequest, identity: Identity, seat: (application: Application) => void): Promise<void> {
    const { app = '', room: pool } = request;
    const lock = lockOf(request);
    const suits = (room: Room): boolean =>
      room.record.lock === lock &&
      room.hasFreeSeat &&
      room.hasOnlineMember &&
      !room.seats.has(identity.id) &&
      !this.#isSettling(room);
    const pick = (): Room | undefined => {
      // A dedicated host offers a room of its own to the pool.
      if (identity.dedicated) return undefined;
      const rooms = this.#directory
        .find('pool', app, pool)
        .filter(suits)
        .sort((a, b) => b.seats.size - a.seats.size);
      // So none ever comes to a room that lacks one, and players who wait there must not draw newcomers in.
      return rooms.find((room) => room.hasOnlineDedicatedHost) ?? rooms[0];
    };
    while (!identity.dedicated && this.#isSettling(undefined) && !pick()) await sleep(POLL_MS);
    await this.#cluster.exclusively(keyOf('pool', app, pool), async () => {
      const room = pick();
      const seatAnew = (): void => seat({ request, identity, name: randomPoolRoomName(pool), pool });
      if (!room) return seatAnew();
      const { name } = room.record;
      await this.#cluster.exclusively(keyOf('room', app, name), () =>
        suits(room) ? seat({ request, identity, name, pool }) : seatAnew(),
      );
    });
  }

  /** A room that is unknown just after a start may yet come back, and one that came back may still lack members. */
  #isSettling(room: Room | undefined): boolean {
    if (room && room.seats.size >= room.record.expected) return false;
    return performance.now() - (room?.createdAtMs ?? this.#directory.startedAtMs) < this.#config.settleMs;
  }
}

export function unknownCode(): Error {
  return refusal('room-not-found', 'No room has this join code. Check it: a code ends when its room empties.');
}
