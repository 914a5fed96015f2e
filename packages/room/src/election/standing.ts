/** `new` has no world yet; `following` is with a host or on its way there; `lost` has a world but cannot reach it. */
export type Stance = 'new' | 'following' | 'lost' | 'hosting';

/** What a member publishes through signaling, so that everyone can work out who should host. */
export interface Standing {
  readonly stance: Stance;
  /** Counts the room's hosts. Nobody follows a host of an older epoch than their own. */
  readonly epoch: number;
  /** Whether the member is willing to host. */
  readonly eligible: boolean;
  /** A host names itself, unless it started with no world and would yield to someone who brings one. */
  readonly hostId: string;
}

/** Epochs stop here, so that a member who claims a huge one cannot make the next unreadable. */
export const MAX_EPOCH = 999_999_999;

/** How a member counts before its first standing arrives, which is what lets two who join at once agree. */
export const NEWCOMER: Standing = { stance: 'new', epoch: 0, eligible: true, hostId: '' };

export function formatStanding({ stance, epoch, eligible, hostId }: Standing): string {
  return `${stance} ${epoch} ${Number(eligible)} ${hostId}`;
}

export function parseStanding(status: string): Standing {
  const match = /^(new|following|lost|hosting) (\d{1,9}) ([01]) (.*)$/s.exec(status);
  if (!match) return NEWCOMER;
  return { stance: match[1] as Stance, epoch: Number(match[2]), eligible: match[3] === '1', hostId: match[4] };
}
