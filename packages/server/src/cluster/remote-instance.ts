import type { Directory } from '../rooms/directory.ts';
import { type Room, type RoomRecord, roomKey, type Seat, type SeatRecord } from '../rooms/room.ts';
import type { Cluster } from './cluster.ts';
import { type Announcement, type Direct, type PackedSeat, unpackParcel } from './cluster-messages.ts';

/** Keeps the directory's copy of one other instance's seats up to date. */
export class RemoteInstance {
  /** How many announcements it had made when last heard. */
  count = -1;
  /** Our own beats heard since anything from it. Counting those, and not time, spares it while Redis is down. */
  silentBeats = 0;
  /** Our own beats since we asked for its seats or last got some. Undefined while our copy is whole. */
  awaitedBeats: number | undefined;
  /** Whether we have asked it for the seats of instances that we never heard, and have yet to get them all. */
  owesOrphans = false;
  readonly #id: string;
  readonly #directory: Directory;
  readonly #cluster: Cluster;
  readonly #remotes: ReadonlyMap<string, RemoteInstance>;
  /** During a transfer, the seats that it has yet to confirm. */
  #unconfirmed: Set<Seat> | undefined;

  constructor(id: string, directory: Directory, cluster: Cluster, remotes: ReadonlyMap<string, RemoteInstance>) {
    this.#remotes = remotes;
    this.#cluster = cluster;
    this.#id = id;
    this.#directory = directory;
  }

  /** Notes that we have missed something, and have asked for all its seats. */
  startOver(): void {
    this.awaitedBeats = 0;
    this.#unconfirmed = undefined;
  }

  apply(message: Announcement | Direct): void {
    const directory = this.#directory;
    switch (message[0]) {
      case 'seat':
        this.#put(message[1], message[2], message[3]);
        break;
      case 'leave': {
        const seat = directory.rooms.get(message[1])?.seats.get(message[2]);
        if (seat) this.#remove([seat], message[3]);
        break;
      }
      case 'parcel':
        directory.rooms.get(message[1])?.seats.get(message[2])?.outlet?.deliver(message[3], unpackParcel(message[4]));
        break;
      case 'seats-begin':
        directory.inheritedFromMs = Math.min(directory.inheritedFromMs, performance.now() - (message[1] ?? 0));
        directory.foreignEpoch = Math.max(directory.foreignEpoch, message[2] ?? 0);
        this.#unconfirmed = new Set(directory.seatsOf(this.#id));
        break;
      case 'seats':
        if (this.#unconfirmed) this.awaitedBeats = 0;
        // Signals between its members and ours may have been lost, which to them is the same as a resume.
        for (const [room, seat] of message[1]) this.#put(room, seat, seat.online);
        break;
      case 'seats-end':
        if (!this.#unconfirmed) break;
        this.#remove(this.#unconfirmed, false);
        this.#unconfirmed = this.awaitedBeats = undefined;
        break;
      case 'orphans-end':
        this.owesOrphans = false;
        break;
    }
  }

  /**
   * Takes another instance's word for its seats, unless it has spoken for itself. One that has counted less silence may
   * not have counted the members as lost yet, so it only fills gaps.
   */
  adopt(seats: PackedSeat[], silentBeats: number): void {
    if (this.count !== -1) return;
    const isBehind = silentBeats < this.silentBeats;
    if (!isBehind) this.silentBeats = silentBeats;
    for (const [room, seat] of seats) {
      const isKnown = this.#directory.rooms.get(roomKey(room))?.seats.has(seat.member.id);
      if (!(isBehind && isKnown)) this.#put(room, seat, false);
    }
  }

  /**
   * Frees the seats that were already lost, and counts the rest as lost from now on. Returns whether there are any:
   * a machine that hangs closes no socket, so its members take a while to notice.
   */
  loseMembers(): boolean {
    const seats = this.#directory.seatsOf(this.#id);
    const online = seats.filter((seat) => seat.record.online);
    for (const seat of seats) if (!seat.record.online) this.#directory.remove(seat, false);
    for (const { room, record } of online) this.#directory.put(room.record, { ...record, online: false }, false);
    // Our copy now differs from its own, so if it speaks again we must ask for its seats.
    this.count = -1;
    return online.length > 0;
  }

  /** Frees the seats of members that have not moved to another instance. */
  expire(): void {
    this.#remove(this.#directory.seatsOf(this.#id), false);
  }

  #put(room: RoomRecord, record: SeatRecord, isResume: boolean): void {
    this.#directory.foreignEpoch = Math.max(this.#directory.foreignEpoch, record.epoch);
    const known = this.#directory.rooms.get(roomKey(room));
    const holder = known?.seats.get(record.member.id)?.record.instance;
    // The room that we know may have ended unheard, and its older settings must not outrank those of a new one.
    if (known && this.#mayHaveEnded(known)) this.#directory.redescribe(known, room);
    const seat = this.#directory.put(room, record, isResume);
    this.#unconfirmed?.delete(seat);
    // A late word of ours on this seat may reach others after its member has left, and nobody else would retract it.
    if (holder === this.#cluster.instance && seat.record === record) this.#cluster.announceLeave(seat, false);
  }

  #mayHaveEnded(room: Room): boolean {
    for (const seat of room.seats.values()) {
      const owner = this.#remotes.get(seat.record.instance);
      if (!owner) return false;
      if (!owner.#mayHaveFreed(seat)) return false;
    }
    return true;
  }

  /** Whether we have missed some of its messages, and it has not confirmed this seat since. */
  #mayHaveFreed(seat: Seat): boolean {
    return this.count === -1 || (this.awaitedBeats !== undefined && (this.#unconfirmed?.has(seat) ?? true));
  }

  #remove(seats: Iterable<Seat>, isGoodbye: boolean): void {
    for (const seat of seats) if (seat.record.instance === this.#id) this.#directory.remove(seat, isGoodbye);
  }
}
