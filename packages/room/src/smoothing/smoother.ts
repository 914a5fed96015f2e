import type { Replica, ReplicaManager } from '@rallynet/replica';
import { typeOf } from '@rallynet/replica/internal';
import { Timelines } from './timelines.ts';

/** Chooses what to draw for each entity. */
export class Smoother {
  readonly timelines: Timelines;
  /** Entities that something else, such as prediction, may give the view of. */
  readonly overrides: WeakMap<Replica, () => object | undefined> = new WeakMap();
  readonly #replicas: ReplicaManager;

  constructor(replicas: ReplicaManager) {
    this.#replicas = replicas;
    this.timelines = new Timelines(replicas, 0);
  }

  view(entity: Replica): object {
    const { timelines } = this;
    const overridden = this.overrides.get(entity)?.();
    const authority = typeOf(entity)?.rules.authority;
    // What the host simulates changes once a tick, so it is interpolated on the host's own screen too.
    if (overridden || !authority || !entity.networkId || (entity.hasAuthority && authority === 'owner')) {
      timelines.tracks.delete(entity);
      return overridden ?? entity;
    }
    const track = timelines.follow(entity);
    return track.show(timelines.playheads.get(track.source)?.timeAt(this.#replicas.timeMs) ?? track.newest.timeMs);
  }
}
