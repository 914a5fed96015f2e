import type { Member } from '../../contract/roster.ts';
import { MAX_STATUS_LENGTH } from '../../protocol/limits.ts';

/** Tabs listed per room. */
export const MAX_TABS = 256;
/** A tab that has been silent for this many heartbeats is asked to speak. */
const QUIET_BEATS = 2;
/** And after this many it is dropped. Beats are counted instead of time, so that waking from sleep drops nobody. */
export const EXPIRY_BEATS = 6;

interface Tab {
  readonly member: Member;
  silentBeats: number;
}

/** The tabs heard in one room, each under a token of its own, since two may claim one id. */
export class TabList {
  /** Of two tabs with one id, only the earlier is a member. */
  members: readonly Member[] = [];
  readonly #tabs = new Map<string, Tab>();

  has(token: string): boolean {
    return this.#tabs.has(token);
  }

  /** The id of the member behind a token, if it is one. */
  idOf(token: string): string | undefined {
    const member = this.#tabs.get(token)?.member;
    return this.members.find((listed) => listed === member)?.id;
  }

  /** Notes that a tab spoke. Anything malformed is ignored. */
  hearTab(token: string, { id, joinedAtMs, status }: Partial<Member>): void {
    if (typeof id !== 'string' || typeof status !== 'string' || !Number.isFinite(joinedAtMs)) return;
    const known = this.#tabs.get(token);
    if (known) known.silentBeats = 0;
    if (known ? known.member.status === status : this.#tabs.size >= MAX_TABS) return;
    const member = {
      id,
      joinedAtMs: joinedAtMs as number,
      status: status.slice(0, MAX_STATUS_LENGTH),
      dedicated: false,
    };
    this.#tabs.set(token, { member, silentBeats: 0 });
    this.#sort();
  }

  remove(token: string): void {
    if (this.#tabs.delete(token)) this.#sort();
  }

  /** Drops the dead. Returns whether any tab should be asked to speak. */
  ageTabs(): boolean {
    let isAnyQuiet = false;
    for (const [token, tab] of this.#tabs) {
      if (++tab.silentBeats >= EXPIRY_BEATS) this.remove(token);
      else if (tab.silentBeats >= QUIET_BEATS) isAnyQuiet = true;
    }
    return isAnyQuiet;
  }

  #sort(): void {
    const all = [...this.#tabs]
      .sort(
        ([tokenA, { member: a }], [tokenB, { member: b }]) =>
          a.joinedAtMs - b.joinedAtMs || ((a.id === b.id ? tokenA < tokenB : a.id < b.id) ? -1 : 1),
      )
      .map(([, { member }]) => member);
    this.members = all.filter((member) => all.find(({ id }) => id === member.id) === member);
  }
}
