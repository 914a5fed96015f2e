import { checkOneOf, checkOptionNames } from '@rallynet/bitstream/internal';
import { demand } from '../errors.ts';
import type { InterestGrid } from '../interest/interest-grid.ts';
import type { Replica } from './replica.ts';

/** Who may do what with the entities of a type, and who sees them. `Entity` is the type's instance. */
export interface ReplicaRules<Entity = Replica> {
  /** When the owner leaves: 'despawn' (the default), or 'keep', which passes the entity to the host. */
  onOwnerLeave?: 'despawn' | 'keep';
  /** Who writes the state: its 'owner' (the default), or the 'host' whoever owns it. */
  authority?: 'owner' | 'host';
  /** Who may spawn one. The default is 'anyone', or 'host' if that is the authority. A function vets players' spawns. */
  spawnBy?: 'anyone' | 'host' | { check(entity: Entity, from: string): boolean }['check'];
  /** Whether players in a room may ask to own one. The default is false. */
  transferable?: boolean;
  /** How often it is sent, relative to others, when a connection cannot carry everything. The default is 1. */
  priority?: number | { weigh(entity: Entity, viewer: string): number }['weigh'];
  /** Which clients have it: a grid, or a filter that the server asks every tick. An owner always has its own. */
  interest?: InterestGrid | { check(entity: Entity, viewer: string): boolean }['check'];
}

/** Rules with their defaults filled in. */
export type FullRules = Readonly<Required<Omit<ReplicaRules, 'interest'>> & Pick<ReplicaRules, 'interest'>>;

/** Whether a host's entities of a type are the world's and not its own, so that its successor has the last word on them. */
export function goesWithTheHost(rules: FullRules): boolean {
  return rules.authority === 'host' || rules.onOwnerLeave === 'keep';
}

export function completeRules(rules: ReplicaRules): FullRules {
  checkOptionNames(rules, ['onOwnerLeave', 'authority', 'spawnBy', 'transferable', 'priority', 'interest']);
  const { onOwnerLeave = 'despawn', authority = 'owner', transferable = false, priority = 1, interest } = rules;
  const { spawnBy = authority === 'host' ? 'host' : 'anyone' } = rules;
  checkOneOf('onOwnerLeave', onOwnerLeave, ['despawn', 'keep']);
  checkOneOf('authority', authority, ['owner', 'host']);
  if (typeof spawnBy !== 'function') checkOneOf('spawnBy', spawnBy, ['anyone', 'host']);
  demand(typeof priority === 'function' || priority > 0, 'priority must be above 0, or a function.');
  demand(
    interest === undefined || typeof interest === 'function' || interest?.index,
    'interest must be a grid or a function.',
  );
  return { onOwnerLeave, authority, spawnBy, transferable, priority, interest };
}
