import type { Parcel, Seat, SeatRecord } from '../rooms/room.ts';

/** The other instances of a server, as one of them sees them. */
export interface Cluster {
  /** This instance's id. */
  readonly instance: string;
  /** How many instances are known, this one included. */
  readonly size: number;
  /** Undefined without Redis. */
  readonly isRedisUp?: boolean;
  /** Whether the directory has all of another instance's seats, and is hearing of their changes. */
  isInStepWith(instance: string): boolean;
  /** Whether a signal to this seat would arrive, as far as this instance can tell. */
  canReach(seat: SeatRecord): boolean;
  announceSeat(seat: Seat, isResume: boolean): void;
  announceLeave(seat: Seat, isGoodbye: boolean): void;
  forward(target: Seat, from: string, parcel: Parcel): void;
  /** Runs `task` once the directory shows all that earlier tasks with the same key did, on whichever instance. */
  exclusively(key: string, task: () => void | Promise<void>): Promise<void>;
  close(): Promise<void>;
}

/** A server with no Redis, which has nobody to tell or to wait for. */
export function singleInstance(): Cluster {
  return {
    instance: '',
    size: 1,
    isInStepWith: () => false,
    canReach: (seat) => seat.online,
    announceSeat: () => {},
    announceLeave: () => {},
    forward: () => {},
    exclusively: async (_key, task) => task(),
    close: async () => {},
  };
}
