/** Someone present in a room, connected to us or not. */
export interface Member {
  /** The member's transport address. */
  readonly id: string;
  /** When it first joined, on a clock that all members share. Kept when it reconnects. */
  readonly joinedAtMs: number;
  /** What it last passed to `setStatus`, or ''. Untrusted. */
  readonly status: string;
  /** True if the signaling server vouches for it as the room's dedicated host. */
  readonly dedicated: boolean;
}

/** Hears from a roster. */
export interface RosterListener {
  /** `members` or `online` changed. */
  onChange(): void;
  /** Signaling has ended for good, with a `RallynetError` that says why. Open links carry on. */
  onError(error: Error): void;
}

/** Who is in a room, according to signaling. It may lag: a member can be listed but dead, or alive but missing. */
export interface Roster {
  /** The room's name, which the server picks for a quick match or a join code. */
  readonly room: string;
  /** The short code that others can join with, where the server issues one. */
  readonly joinCode?: string;
  /** Our own address. */
  readonly id: string;
  /** Everyone present, us included, ordered by `joinedAtMs` and then `id`. Frozen in time while offline. */
  readonly members: readonly Member[];
  /** False during a signaling outage. */
  readonly online: boolean;
  /** Publishes up to 256 characters to present and future members. Published again after an outage. */
  setStatus(status: string): void;
  /** Sets the listener, replacing any earlier one. */
  listen(listener: RosterListener): void;
}
