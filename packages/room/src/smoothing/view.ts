import type { Replica, ReplicaFields } from '@rallynet/replica';
import type { State } from '../state.ts';

/** An entity's fields at one moment, for drawing or testing against. It may be reused, so copy what you keep. */
export type EntityView<E extends Replica> = Readonly<ReplicaFields<E> & Pick<Replica, 'networkId' | 'owner'>>;

/** A view with no fields yet. Like the entity, it spreads to its fields alone. */
export function emptyView(entity: Replica): State {
  return Object.defineProperties({}, { networkId: { value: entity.networkId }, owner: { get: () => entity.owner } });
}
