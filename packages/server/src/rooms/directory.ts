import { keyOf, Room, type RoomRecord, roomKey, type Seat, type SeatRecord } from './room.ts';
import { normalizeJoinCode } from './room-names.ts';

type Index = 'name' | 'code' | 'pool' | 'listed';

function indexKeys({ app, name, settings }: RoomRecord): string[] {
  const keys = [keyOf('name', app, name)];
  if (settings.joinCode) keys.push(keyOf('code', app, settings.joinCode));
  if (settings.pool !== undefined) keys.push(keyOf('pool', app, settings.pool));
  if (settings.listed) keys.push(keyOf('listed', app, ''));
  return keys;
}

function supersedes(next: SeatRecord, current: SeatRecord): boolean {
  return next.epoch > current.epoch || (next.epoch === current.epoch && next.instance >= current.instance);
}

/**
 * Every room and seat, on all instances. Changes from here and from other instances go through the same
 * methods, which tell the members connected here.
 */
export class Directory {
  readonly rooms: Map<string, Room> = new Map();
  seatCount = 0;
  /** When clients could first connect. Soon after this, rooms may exist whose members have yet to reconnect. */
  startedAtMs: number = performance.now();
  /** When the oldest instance started whose rooms have been handed down to this one. */
  inheritedFromMs: number = Infinity;
  /** The highest epoch heard from other instances, whose clocks may be ahead. */
  foreignEpoch = 0;
  readonly #indexes = new Map<string, Set<Room>>();

  /** For how long the rooms have been known without a break, here or on the instances before this one. */
  get ageMs(): number {
    return performance.now() - Math.min(this.startedAtMs, this.inheritedFromMs);
  }

  find(index: Index, app: string, value = ''): Room[] {
    return [...(this.#indexes.get(keyOf(index, app, value)) ?? [])];
  }

  findByCode(app: string, typedCode: string): Room | undefined {
    return this.find('code', app, normalizeJoinCode(typedCode))[0];
  }

  seatsOf(instance: string): Seat[] {
    const found: Seat[] = [];
    for (const room of this.rooms.values()) {
      for (const seat of room.seats.values()) if (seat.record.instance === instance) found.push(seat);
    }
    return found;
  }

  /** Adds or updates a seat, unless a newer connection holds it. Returns the seat either way. */
  put(roomRecord: RoomRecord, record: SeatRecord, isResume: boolean): Seat {
    const { member } = record;
    const previous = this.rooms.get(roomKey(roomRecord))?.seats.get(member.id);
    const before = previous?.record;
    if (previous && before) {
      if (!supersedes(record, before)) return previous;
      if (record.epoch !== before.epoch || record.instance !== before.instance) this.#unseat(previous, record);
    }
    const room = this.#merge(roomRecord);
    const seat = previous ?? { room, record };
    seat.record = record;
    if (!previous) this.seatCount++;
    room.seats.set(member.id, seat);
    if (before?.proof !== record.proof || JSON.stringify(before.member) !== JSON.stringify(member)) {
      room.tell(['member', member]);
    }
    if (isResume) room.tell(['resumed', member.id], seat);
    return seat;
  }

  remove(seat: Seat, isGoodbye: boolean): void {
    const { room } = seat;
    const { id } = seat.record.member;
    if (room.seats.get(id) !== seat) return;
    room.seats.delete(id);
    this.seatCount--;
    room.tell(['left', id, isGoodbye]);
    if (room.seats.size > 0) return;
    this.#unindex(room);
    this.rooms.delete(room.key);
  }

  /** Gives a room another record, whatever their ranks. */
  redescribe(room: Room, record: RoomRecord): void {
    const isChanged = JSON.stringify(record.settings) !== JSON.stringify(room.record.settings);
    this.#unindex(room);
    room.record = record;
    this.#index(room);
    if (isChanged) room.tell(['settings', record.settings]);
  }

  #unseat(seat: Seat, successor: SeatRecord): void {
    const { outlet } = seat;
    const isSameMember = successor.proof === seat.record.proof;
    seat.outlet = undefined;
    outlet?.unseat(isSameMember);
    if (!isSameMember) seat.room.tell(['left', successor.member.id, false]);
  }

  #merge(record: RoomRecord): Room {
    const known = this.rooms.get(roomKey(record));
    if (known) {
      if (record.rank < known.record.rank) this.redescribe(known, record);
      return known;
    }
    const room = new Room(record);
    this.rooms.set(room.key, room);
    this.#index(room);
    return room;
  }

  #index(room: Room): void {
    for (const key of indexKeys(room.record)) this.#indexes.set(key, (this.#indexes.get(key) ?? new Set()).add(room));
  }

  #unindex(room: Room): void {
    for (const key of indexKeys(room.record)) {
      const rooms = this.#indexes.get(key);
      rooms?.delete(room);
      if (rooms?.size === 0) this.#indexes.delete(key);
    }
  }
}
