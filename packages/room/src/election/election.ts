import type { Clock, Roster, Timer } from '@rallynet/transport';
import type { HostPolicy } from '../options.ts';
import { hasHeir, isBlank, isVotedOut, placeInLine, strongestClaim, type Voter } from './ballot.ts';
import { formatStanding, MAX_EPOCH, NEWCOMER, parseStanding, type Standing } from './standing.ts';

/** How long each member in line gets to announce itself, before the next takes it for dead. */
const TURN_MS = 1000;
/** The most time that a member who was itself cut off gives a listed host to be heard again. */
const MAX_RECOVERY_MS = 5000;

/** What an election needs from its room, and tells it. */
export interface ElectionListener {
  /** The last known players, in order of succession. */
  players(): readonly string[];
  isConnected(id: string): boolean;
  /** Whether this member has yet to get the world of the host that it follows. */
  isBehind(): boolean;
  /** This member is now the host. The `rivals` still claim to be, but are dead or outranked. */
  onHost(rivals: readonly string[]): void;
  /** This member should connect to `hostId`, and stop hosting if it was. */
  onFollow(hostId: string): void;
  /** This member hosts for good, but the players prefer `rivalId`. */
  onConflict(rivalId: string): void;
}

/**
 * Decides who hosts, from the standings in the roster alone. Every member applies the same rules to the same list,
 * so the first join, a race, a crash and a healed partition all end with one host.
 */
export class Election {
  standing: Standing;
  readonly #roster: Roster;
  readonly #clock: Clock;
  readonly #policy: HostPolicy;
  readonly #listener: ElectionListener;
  #vacantSinceMs: number | undefined;
  /** Since when signaling has not echoed our standing, or Infinity if it has. */
  #unheardSinceMs = Infinity;
  #recoveredAtMs = 0;
  #turnTimer: Timer | undefined;
  #reportedRivalId: string | undefined;
  #wasFollowed = false;
  #stopped = false;

  constructor(roster: Roster, clock: Clock, policy: HostPolicy, listener: ElectionListener) {
    this.#roster = roster;
    this.#clock = clock;
    this.#policy = policy;
    this.#listener = listener;
    this.standing = { ...NEWCOMER, eligible: policy !== 'never' };
    roster.setStatus(formatStanding(this.standing));
  }

  /** Says whether the host that we follow can be heard. This ends being `new`, so call it only with a world. */
  setHostHeard(heard: boolean): void {
    if (this.standing.stance === 'hosting') return;
    this.#publish({ stance: heard ? 'following' : 'lost' });
    this.review();
  }

  /** Applies the rules. Call it whenever the roster changes. */
  review(): void {
    const { online, members } = this.#roster;
    const nowMs = this.#clock.now();
    const vacantSinceMs = Math.min(this.#vacantSinceMs ?? nowMs, nowMs);
    this.#turnTimer?.cancel();
    this.#vacantSinceMs = undefined;
    // Without signaling, a member cannot tell whether the host is gone or it is cut off itself.
    if (!online) this.#unheardSinceMs = -Infinity;
    if (this.#stopped || !online) return;
    // Signaling takes seconds to notice an outage, so only an echo shows that we are not the one who is cut off.
    if (members.some(({ id, status }) => id === this.#roster.id && status === formatStanding(this.standing))) {
      const recoveryMs = Math.min(nowMs - this.#unheardSinceMs, MAX_RECOVERY_MS);
      this.#recoveredAtMs = Math.max(this.#recoveredAtMs, nowMs + recoveryMs);
      this.#unheardSinceMs = Infinity;
    } else this.#unheardSinceMs = Math.min(this.#unheardSinceMs, nowMs);
    const voters = members.map(({ id, dedicated, status }) => ({
      ...(id === this.#roster.id ? this.standing : parseStanding(status)),
      id,
      dedicated,
    }));
    if (this.standing.stance === 'hosting') this.#defend(voters);
    else if (this.#policy === 'always') this.#takeOver(voters);
    else if (this.#findHost(voters)) this.#awaitTurn(voters, vacantSinceMs);
  }

  stop(): void {
    this.#stopped = true;
    this.#turnTimer?.cancel();
  }

  #defend(voters: readonly Voter[]): void {
    this.#wasFollowed ||= voters.some(({ hostId }) => hostId === this.#roster.id);
    const strongest = strongestClaim(voters, ({ epoch }) => epoch >= this.standing.epoch);
    if (!strongest) return;
    if (strongest.id === this.#roster.id) {
      // A rival only yields to an epoch as new as its own. A dead host cannot catch up, so it is never yielded to.
      this.#publish({ epoch: Math.max(...voters.map(({ epoch }) => epoch)) });
    } else if (this.#policy !== 'always') this.#follow(strongest);
    else if (this.#reportedRivalId !== strongest.id) {
      this.#reportedRivalId = strongest.id;
      this.#listener.onConflict(strongest.id);
    }
  }

  /** Follows the best host, if that is a change. Returns whether the post is vacant. */
  #findHost(voters: readonly Voter[]): boolean {
    const { stance, epoch, hostId } = this.standing;
    if (stance === 'following') {
      const host = voters.find(({ id }) => id === hostId);
      if (host?.stance === 'hosting' && host.epoch > epoch) this.#publish({ epoch: host.epoch });
      return false;
    }
    const isGone = !voters.some(({ id }) => id === hostId) && !this.#listener.isConnected(hostId);
    const isOut = stance === 'lost' && isVotedOut(voters, hostId, isGone);
    // A blank host may be ours after a reload, and then only its players have the world.
    const awaitsHeir = stance === 'lost' && hasHeir(voters, hostId);
    const isPassedOver = (claim: Voter): boolean =>
      claim.id === hostId ? isOut : awaitsHeir && isBlank(voters, claim);
    const strongest = strongestClaim(voters, (claim) => claim.epoch >= epoch && !isPassedOver(claim));
    if (strongest) {
      if (strongest.id !== hostId) this.#follow(strongest);
      return false;
    }
    // A host that has lost only its signaling is missing from the roster, but its players still name it.
    return stance === 'lost'
      ? isOut
      : voters.every((voter) => voter.stance !== 'following' || isVotedOut(voters, voter.hostId));
  }

  #awaitTurn(voters: readonly Voter[], vacantSinceMs: number): void {
    const place = placeInLine(voters, this.#listener.players(), this.#roster.id);
    const isContested = voters.some(({ stance }) => stance === 'hosting');
    if (place < 0 || (isContested && this.#unheardSinceMs < Infinity)) return;
    const startMs = Math.max(vacantSinceMs, isContested ? this.#recoveredAtMs : 0);
    // One who has yet to notice may have a newer world.
    const turns = place + Number(voters.some(({ stance }) => stance === 'following'));
    // One who never got in goes by an older list, and may share its place with someone who has the newer world.
    const waitMs = startMs + (turns + Number(this.#listener.isBehind()) / 2) * TURN_MS - this.#clock.now();
    if (waitMs < 1) {
      this.#takeOver(voters);
      return;
    }
    this.#vacantSinceMs = startMs;
    this.#turnTimer = this.#clock.setTimer(waitMs, () => this.review());
  }

  #takeOver(voters: readonly Voter[]): void {
    const hostId = this.standing.stance === 'new' && this.#policy !== 'always' ? '' : this.#roster.id;
    // A blank host that yielded in vain comes back at its own epoch. A newer one would outrank the world's host.
    const epoch = Math.max(1, ...voters.map(({ stance, epoch }) => epoch + Number(stance !== 'new')));
    this.#publish({ stance: 'hosting', hostId, epoch: Math.min(epoch, MAX_EPOCH) });
    this.#listener.onHost(voters.filter(({ stance }) => stance === 'hosting').map(({ id }) => id));
  }

  #follow({ id, epoch }: Voter): void {
    // A host that never had a world or a guest is a newcomer again, or it could succeed a host with nothing to show.
    const isNew = this.standing.stance === 'new' || !(this.standing.hostId || this.#wasFollowed);
    // A newcomer takes on no epoch until it is in, so that a dead claim cannot blind it to the live host.
    this.#publish(isNew ? { stance: 'new', hostId: id } : { stance: 'following', hostId: id, epoch });
    this.#listener.onFollow(id);
  }

  #publish(change: Partial<Standing>): void {
    const before = formatStanding(this.standing);
    this.standing = { ...this.standing, ...change };
    const after = formatStanding(this.standing);
    if (after !== before) this.#roster.setStatus(after);
  }
}
