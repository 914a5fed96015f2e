import type { Cluster } from '../cluster/cluster.ts';
import { JOIN_CODE_GRACES, type ServerLimits } from '../config/limits.ts';
import type { Directory } from './directory.ts';
import type { Parcel, RoomRecord, Seat, SeatRecord } from './room.ts';

/** Changes the seats of this instance's own members, here and on every other instance. */
export class Presence {
  readonly #directory: Directory;
  readonly #cluster: Cluster;
  /** The seats whose connection was lost, oldest first. A seat that has a newer record since was resumed. */
  readonly #lost = new Map<SeatRecord, { seat: Seat; atMs: number }>();

  constructor(directory: Directory, cluster: Cluster) {
    this.#directory = directory;
    this.#cluster = cluster;
  }

  put(room: RoomRecord, record: SeatRecord, isResume = false): Seat {
    const seat = this.#directory.put(room, record, isResume);
    this.#cluster.announceSeat(seat, isResume);
    return seat;
  }

  setStatus({ room, record }: Seat, status: string): void {
    if (status !== record.member.status) this.put(room.record, { ...record, member: { ...record.member, status } });
  }

  /** Keeps the seat for a while, in case its member comes back. */
  lose(seat: Seat): void {
    seat.outlet = undefined;
    this.put(seat.room.record, { ...seat.record, online: false });
    this.#lost.set(seat.record, { seat, atMs: performance.now() });
  }

  remove(seat: Seat, isGoodbye: boolean): void {
    seat.outlet = undefined;
    this.#directory.remove(seat, isGoodbye);
    this.#cluster.announceLeave(seat, isGoodbye);
  }

  /** Frees the seats whose grace has run out. */
  expire({ resumeGraceMs, maxRooms }: ServerLimits): void {
    // These seats count against no address, so they make way before the server is full.
    const keepsCodes = 2 * this.#directory.rooms.size <= maxRooms;
    for (const [record, { seat, atMs }] of this.#lost) {
      const lostMs = performance.now() - atMs;
      if (lostMs < resumeGraceMs) return;
      if (keepsCodes && lostMs < JOIN_CODE_GRACES * resumeGraceMs && this.#keepsCode(seat)) continue;
      this.#lost.delete(record);
      if (seat.record === record) this.remove(seat, false);
    }
  }

  /** Passes a parcel to someone in the sender's own room. One for anyone else is dropped: they may have just left. */
  forward(sender: Seat, to: string, parcel: Parcel): void {
    const target = sender.room.seats.get(to);
    const from = sender.record.member.id;
    if (target?.outlet) target.outlet.deliver(from, parcel);
    else if (target?.record.online) this.#cluster.forward(target, from, parcel);
  }

  /** One lost seat keeps a code. More could fill the room, and lock out those who come back under new ids. */
  #keepsCode(seat: Seat): boolean {
    const { record, seats } = seat.room;
    if (!record.settings.joinCode) return false;
    for (const other of seats.values()) if (other !== seat && this.#takesOverCode(other.record)) return false;
    return true;
  }

  /** Two instances must not each leave a code to the other, so of their lost seats the greater instance's keeps it. */
  #takesOverCode({ instance, online }: SeatRecord): boolean {
    const own = this.#cluster.instance;
    return instance === own || (this.#cluster.isInStepWith(instance) && (online || instance > own));
  }
}
