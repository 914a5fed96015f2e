import { MAX_EPOCH, type Stance, type Standing } from './standing.ts';

/** A member and its standing. Lists of them are in order of seniority. */
export interface Voter extends Standing {
  readonly id: string;
  readonly dedicated: boolean;
}

/**
 * The best claim to host: a vouched-for dedicated host, then the most support, the newest epoch, the most senior. Blank
 * hosts come last, by seniority alone: a dead member that is still listed lends them an epoch and support, but no world.
 */
export function strongestClaim(voters: readonly Voter[], isCandidate: (claim: Voter) => boolean): Voter | undefined {
  // Those who lost an older host are about to follow a newer one, so they count for it already.
  const support = (claim: Voter): number =>
    voters.filter(({ stance, hostId, epoch }) =>
      hostId === claim.id ? stance === 'following' : stance === 'lost' && epoch < claim.epoch,
    ).length;
  const strength = (claim: Voter): number =>
    isBlank(voters, claim) ? -1 : support(claim) * (MAX_EPOCH + 1) + claim.epoch;
  return voters
    .filter((voter) => voter.stance === 'hosting' && isCandidate(voter))
    .sort((a, b) => Number(b.dedicated) - Number(a.dedicated) || strength(b) - strength(a))[0];
}

/** How many members take `stance` towards a host. */
function countVotes(voters: readonly Voter[], stance: Stance, hostId: string): number {
  return voters.filter((voter) => voter.stance === stance && voter.hostId === hostId).length;
}

/**
 * Whether most of a host's players have lost it. One player's bad connection must not unseat everyone's host. A tie
 * will do if the host `isGone`, or one paused guest would hold up the other.
 */
export function isVotedOut(voters: readonly Voter[], hostId: string, isGone?: boolean): boolean {
  return countVotes(voters, 'lost', hostId) - countVotes(voters, 'following', hostId) >= (isGone ? 0 : 1);
}

/** Whether a listed member has a host's world, and is willing to carry on with it. */
export function hasHeir(voters: readonly Voter[], hostId: string): boolean {
  return voters.some((voter) => voter.eligible && voter.stance !== 'new' && voter.hostId === hostId);
}

/** Whether a host started with no world, has no guests, and would yield to someone who brings one. */
export function isBlank(voters: readonly Voter[], claim: Voter): boolean {
  return !claim.hostId && !claim.dedicated && !countVotes(voters, 'following', claim.id);
}

/** How many members have a better right to take over than `id`: the last host's players in order, then the others. */
export function placeInLine(voters: readonly Voter[], players: readonly string[], id: string): number {
  const rank = (voter: Voter): number => {
    const index = players.indexOf(voter.id);
    return voter.stance === 'new' ? players.length + 1 : index < 0 ? players.length : index;
  };
  return voters
    .filter((voter) => voter.eligible && voter.stance !== 'hosting')
    .sort((a, b) => rank(a) - rank(b))
    .findIndex((voter) => voter.id === id);
}
