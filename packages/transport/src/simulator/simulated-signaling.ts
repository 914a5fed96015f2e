import type { Member, Roster, RosterListener } from '../contract/roster.ts';
import type { Fabric } from './fabric.ts';
import type { Machine } from './machine.ts';

/** How long signaling goes on listing a member that has crashed or been cut off. */
const PRESENCE_TIMEOUT_MS = 10_000;

/** One member's view of its room, which trails the server's by the member's latency. */
export class SimulatedRoster implements Roster {
  readonly room: string;
  readonly id: string;
  readonly machine: Machine;
  members: readonly Member[] = [];
  online = true;
  hasLeft = false;
  /** The member as it describes itself. */
  self: Member;
  /** The member as the server knows it, while the server lists it. */
  listed: Member | undefined;
  unreachableSinceMs = Infinity;
  /** When the latest view arrives. A drop in latency must not let a newer view overtake it. */
  viewDueMs = 0;
  listener: RosterListener | undefined;
  readonly #signaling: SimulatedSignaling;

  constructor(signaling: SimulatedSignaling, room: string, self: Member, machine: Machine) {
    this.#signaling = signaling;
    this.room = room;
    this.id = self.id;
    this.self = self;
    this.machine = machine;
  }

  setStatus(status: string): void {
    this.self = { ...this.self, status };
    this.#signaling.refreshSoon(this.id);
  }

  listen(listener: RosterListener): void {
    this.listener = listener;
  }
}

/** Stands in for a signaling server: it tracks who is in which room, and tells them. */
export class SimulatedSignaling {
  up = true;
  /** Endpoints that a partition keeps from reaching signaling. */
  readonly cutOff: Set<string> = new Set();
  readonly #fabric: Fabric;
  readonly #rosters = new Set<SimulatedRoster>();

  constructor(fabric: Fabric) {
    this.#fabric = fabric;
  }

  reaches(address: string): boolean {
    return this.up && !this.cutOff.has(address);
  }

  /** The delay between an endpoint and signaling, which is taken to sit halfway along each route. */
  delayMs(address: string): number {
    return this.#fabric.conditionsOf(address, '').latencyMs / 2;
  }

  enter(room: string, id: string, dedicated: boolean, machine: Machine): SimulatedRoster {
    const self: Member = { id, joinedAtMs: this.#fabric.time.now(), status: '', dedicated };
    const roster = new SimulatedRoster(this, room, self, machine);
    for (const older of this.#rosters) if (older.id === id) this.#rosters.delete(older);
    this.#rosters.add(roster);
    this.refresh();
    return roster;
  }

  leave(roster: SimulatedRoster): void {
    roster.listener = undefined;
    roster.hasLeft = true;
    if (!this.reaches(roster.id) || roster.machine.crashed) return;
    this.#rosters.delete(roster);
    this.refreshSoon(roster.id);
  }

  refreshSoon(changedBy: string): void {
    this.#fabric.time.setTimer(this.delayMs(changedBy), () => this.refresh());
  }

  /** Brings the server's lists up to date, and sends each member its view. */
  refresh(): void {
    const rooms = new Map<string, Member[]>();
    for (const roster of this.#rosters) {
      this.#updateListing(roster);
      if (roster.listed) rooms.set(roster.room, [...(rooms.get(roster.room) ?? []), roster.listed]);
    }
    for (const members of rooms.values()) members.sort((a, b) => a.joinedAtMs - b.joinedAtMs || (a.id < b.id ? -1 : 1));
    for (const roster of this.#rosters) this.#sendView(roster, rooms.get(roster.room) ?? []);
  }

  #updateListing(roster: SimulatedRoster): void {
    const { time } = this.#fabric;
    const isGone = roster.machine.crashed || roster.hasLeft;
    if (this.reaches(roster.id) && !isGone) {
      roster.listed = roster.self;
      roster.unreachableSinceMs = Infinity;
    } else if (roster.unreachableSinceMs === Infinity) {
      roster.unreachableSinceMs = time.now();
      time.setTimer(PRESENCE_TIMEOUT_MS + 1, () => this.refresh());
    } else if (time.now() - roster.unreachableSinceMs >= PRESENCE_TIMEOUT_MS) {
      roster.listed = undefined;
      if (isGone) this.#rosters.delete(roster);
    }
  }

  #sendView(roster: SimulatedRoster, members: Member[]): void {
    const online = this.reaches(roster.id);
    const nowMs = this.#fabric.time.now();
    roster.viewDueMs = Math.max(roster.viewDueMs, nowMs + this.delayMs(roster.id));
    roster.machine.setTimer(roster.viewDueMs - nowMs, () => {
      const known = roster.members;
      const isSame = known.length === members.length && known.every((member, index) => member === members[index]);
      if (roster.online === online && (!online || isSame)) return;
      roster.online = online;
      if (online) roster.members = members;
      roster.listener?.onChange();
    });
  }
}
