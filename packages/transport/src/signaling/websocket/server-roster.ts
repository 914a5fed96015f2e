import type { Member, Roster, RosterListener } from '../../contract/roster.ts';
import { MAX_STATUS_LENGTH } from '../../protocol/limits.ts';
import { requireLength, type SignalingErrorFactory } from './errors.ts';
import type { ServerSocket } from './server-socket.ts';

/** A member, with the relayed bytes that it has yet to acknowledge to us, and we to it. */
export interface Seat {
  member: Member;
  sent: number;
  owed: number;
  /** Known from before an outage, and not yet back on the server's roster. */
  absent?: boolean;
}

/** Our copy of the server's roster. */
export class ServerRoster implements Roster {
  room: string;
  id = '';
  joinCode: string | undefined;
  members: Member[] = [];
  online = false;
  status = '';
  listener: RosterListener | undefined;
  readonly seats: Map<string, Seat> = new Map();
  readonly #send: ServerSocket['send'];
  readonly #signalingError: SignalingErrorFactory;

  constructor(room: string, send: ServerSocket['send'], signalingError: SignalingErrorFactory) {
    this.room = room;
    this.#send = send;
    this.#signalingError = signalingError;
  }

  setStatus(status: string): void {
    requireLength(status, MAX_STATUS_LENGTH, this.#signalingError);
    if (status !== this.status) this.#send(['status', status]);
    this.status = status;
  }

  listen(listener: RosterListener): void {
    this.listener = listener;
  }

  put(member: Member): void {
    this.seats.set(member.id, { sent: 0, owed: 0, ...this.seats.get(member.id), member, absent: false });
  }

  /** Takes the server's list, but keeps those missing from it until `forgetAbsent`. */
  replace(members: Member[]): void {
    for (const seat of this.seats.values()) seat.absent = true;
    for (const member of members) this.put(member);
  }

  forgetAbsent(): void {
    for (const [id, seat] of this.seats) if (seat.absent) this.seats.delete(id);
    this.publish();
  }

  publish(): void {
    this.members = [...this.seats.values()]
      .map((seat) => seat.member)
      .sort((a, b) => a.joinedAtMs - b.joinedAtMs || (a.id < b.id ? -1 : 1));
    this.listener?.onChange();
  }
}
