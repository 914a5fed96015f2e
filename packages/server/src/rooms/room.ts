import type { Member, RoomSettings, ServerMessage } from '@rallynet/transport/protocol';

/** What one member passes to another. */
export type Parcel =
  [kind: 'signal', message: string] | [kind: 'ack', bytes: number] | [kind: 'relay', data: Uint8Array];

/** A member's connection, as rooms see it. */
export interface Outlet {
  /** Sends a server message that is already JSON. */
  send(frame: string): void;
  /** The same for a `member` message, which a later one about that member may replace. */
  sendMember(id: string, frame: string): void;
  deliver(from: string, parcel: Parcel): void;
  /** Another member has resumed or left, so what was on its way to it may never arrive. */
  onBreak(id: string): void;
  /** The seat has gone to another connection: the member's own newer one, or else someone with a better claim. */
  unseat(isSameMember: boolean): void;
}

/** A room as instances describe it to each other. */
export interface RoomRecord {
  app: string;
  name: string;
  /**
   * A hash of the password, or ''. It is part of the room's identity, so whoever reaches a restarted server first
   * can neither get into a locked room nor lock its members out.
   */
  lock: string;
  settings: RoomSettings;
  /** Of two settings for one room, those with the lower rank win. */
  rank: number;
  /** How many members are on their way back, if a resuming member brought the room into being. */
  expected: number;
}

/** A member as instances describe it to each other. */
export interface SeatRecord {
  member: Member;
  proof: string;
  /** The instance that has, or last had, the member's connection. Only it may change the seat. */
  instance: string;
  /** Rises with each connection, so that all instances agree on which is the latest. */
  epoch: number;
  online: boolean;
}

export interface Seat {
  readonly room: Room;
  record: SeatRecord;
  /** Set while the member is connected to this instance. */
  outlet?: Outlet;
}

/** Joins texts into a map key that no other texts give. */
export function keyOf(...parts: string[]): string {
  return JSON.stringify(parts);
}

export function roomKey({ app, name, lock }: Pick<RoomRecord, 'app' | 'name' | 'lock'>): string {
  return keyOf(app, name, lock);
}

/** A room, with the seats of its members on every instance. */
export class Room {
  readonly key: string;
  readonly seats: Map<string, Seat> = new Map();
  readonly createdAtMs: number = performance.now();
  record: RoomRecord;

  constructor(record: RoomRecord) {
    this.key = roomKey(record);
    this.record = record;
  }

  get members(): Member[] {
    return Array.from(this.seats.values(), (seat) => seat.record.member);
  }

  get hasFreeSeat(): boolean {
    return this.seats.size < this.record.settings.capacity;
  }

  hasSeat(isWanted: (seat: SeatRecord) => boolean): boolean {
    for (const { record } of this.seats.values()) if (isWanted(record)) return true;
    return false;
  }

  /** Tells the members that are connected to this instance. */
  tell(message: ServerMessage, except?: Seat): void {
    const frame = JSON.stringify(message);
    for (const seat of this.seats.values()) {
      if (seat === except) continue;
      if (message[0] === 'resumed' || message[0] === 'left') seat.outlet?.onBreak(message[1]);
      if (message[0] === 'member') seat.outlet?.sendMember(message[1].id, frame);
      else seat.outlet?.send(frame);
    }
  }
}
