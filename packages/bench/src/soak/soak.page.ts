import { joinRoom } from 'rallynet';
import { Member, replicas, type Snapshot } from './game.ts';

let member: Member;

export async function join(isFounder: boolean): Promise<void> {
  member = new Member(await joinRoom('soak', { replicas, rejoinGraceMs: 5000 }), Math.random);
  if (isFounder) member.stock();
}

export function setPaused(isPaused: boolean): void {
  member.isPaused = isPaused;
}

export function snapshot(): Snapshot {
  return member.snapshot();
}
