import { setTimeout as sleep } from 'node:timers/promises';
import type { JoinRequest } from '@rallynet/transport/protocol';
import type { Identity } from '../admission/identity.ts';
import type { Cluster } from '../cluster/cluster.ts';
import type { Config } from '../config/config.ts';
import { refusal } from '../errors.ts';
import type { Directory } from './directory.ts';
import { LockLines } from './lock-lines.ts';
import { keyOf, type Room, roomKey, type SeatRecord } from './room.ts';
import { isQuickMatch, joinCodeOf, randomPoolRoomName } from './room-names.ts';
import { type Application, lockOf } from './seating.ts';

const POLL_MS = 25;
/** How long an unknown join code is waited for, in case another instance has just issued it. */
const CODE_WAIT_MS = 250;

/** A join that waits for a lock. */
interface Waiter {
  request: JoinRequest;
  identity: Identity;
  /** Never throws, so that one refusal does not hold up the rest of a batch. */
  seat(name: string, pool?: string): void;
}

function isOnlineHost({ member, online }: SeatRecord): boolean {
  return member.dedicated && online;
}

/** Finds the room that a join is for, and keeps newcomers out of rooms whose members are still reconnecting. */
export class Matchmaker {
  readonly #directory: Directory;
  readonly #cluster: Cluster;
  readonly #config: Config;
  readonly #roomLines: LockLines<() => void>;
  readonly #poolLines: LockLines<Waiter>;

  constructor(directory: Directory, cluster: Cluster, config: Config) {
    this.#directory = directory;
    this.#cluster = cluster;
    this.#config = config;
    this.#roomLines = new LockLines(cluster, (tasks) => {
      for (const task of tasks) task();
    });
    this.#poolLines = new LockLines(cluster, (waiters) => this.#match(waiters));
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
  place(
    request: JoinRequest,
    identity: Identity,
    name: string,
    seat: (application: Application) => void,
  ): Promise<void> {
    const { app = '' } = request;
    const joinCode = joinCodeOf(request);
    return new Promise((resolve, reject) => {
      const seatIn: Waiter['seat'] = (name, pool) => {
        try {
          // The room may have ended since its code was looked up, and another may have its name by now.
          if (joinCode !== undefined && this.#directory.findByCode(app, joinCode)?.record.name !== name) {
            throw unknownCode();
          }
          resolve(seat({ request, identity, name, pool }));
        } catch (error) {
          reject(error);
        }
      };
      const waiter = { request, identity, seat: seatIn };
      (isQuickMatch(request) ? this.#waitForPool(waiter) : this.#waitForRoom(waiter, name)).catch(reject);
    });
  }

  async #waitForRoom({ request, seat }: Waiter, name: string): Promise<void> {
    const { app = '', resume } = request;
    const key = roomKey({ app, name, lock: lockOf(request) });
    while (!resume && this.#isSettling(this.#directory.rooms.get(key))) await sleep(POLL_MS);
    await this.#roomLines.wait(keyOf('room', app, name), () => seat(name));
  }

  async #waitForPool(waiter: Waiter): Promise<void> {
    const { app = '', room: pool } = waiter.request;
    while (!waiter.identity.dedicated && this.#isSettling(undefined) && !this.#pick(waiter)) await sleep(POLL_MS);
    await this.#poolLines.wait(keyOf('pool', app, pool), waiter);
  }

  /** Seats the waiters for one pool in turn, under its lock. */
  async #match(waiters: Waiter[]): Promise<void> {
    const { app = '', room: pool } = waiters[0].request;
    let next = 0;
    const fill = (name: string): void => {
      do waiters[next++].seat(name, pool);
      while (next < waiters.length && this.#pick(waiters[next])?.record.name === name);
    };
    while (next < waiters.length) {
      const room = this.#pick(waiters[next]);
      // A new room needs no lock of its own, since it is filled before anyone else can hear its name.
      if (!room) fill(randomPoolRoomName(pool));
      else {
        const { name } = room.record;
        await this.#roomLines.wait(keyOf('room', app, name), () =>
          fill(this.#suits(waiters[next])(room) ? name : randomPoolRoomName(pool)),
        );
      }
    }
  }

  #pick(waiter: Waiter): Room | undefined {
    const { app = '', room: pool } = waiter.request;
    // A dedicated host offers a room of its own to the pool.
    if (waiter.identity.dedicated) return undefined;
    const rooms = this.#directory
      .find('pool', app, pool)
      .filter(this.#suits(waiter))
      .sort((a, b) => b.seats.size - a.seats.size);
    // So none ever comes to a room that lacks one, and players who wait there must not draw newcomers in.
    const hosted = rooms.filter((room) => room.hasSeat(isOnlineHost));
    const isReachableHost = (seat: SeatRecord): boolean => isOnlineHost(seat) && this.#cluster.canReach(seat);
    return hosted.find((room) => room.hasSeat(isReachableHost)) ?? hosted[0] ?? rooms[0];
  }

  #suits({ request, identity }: Waiter): (room: Room) => boolean {
    const lock = lockOf(request);
    return (room) =>
      room.record.lock === lock &&
      room.hasFreeSeat &&
      // A dedicated host may soon be in reach again, whereas a new room would never get one.
      room.hasSeat((seat) => this.#cluster.canReach(seat) || isOnlineHost(seat)) &&
      !room.seats.has(identity.id) &&
      !this.#isSettling(room);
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
