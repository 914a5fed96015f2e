import type { Replica, ReplicaManager } from '@rallynet/replica';
import { typeOf } from '@rallynet/replica/internal';
import type { Clock } from '@rallynet/transport';
import { Timelines } from './timelines.ts';

/** Gives what to draw, or with `isNewest` the state that the drawing is heading for. Undefined while it is off. */
export type Override = (isNewest?: boolean) => object | undefined;

/** Chooses what to draw for each entity. */
export class Smoother {
  readonly timelines: Timelines;
  /** Entities that something else, such as prediction, may give the view of. */
  readonly overrides: WeakMap<Replica, Override> = new WeakMap();
  readonly #replicas: ReplicaManager;
  readonly #clock: Clock;
  #frameTimeMs: number | undefined;

  constructor(replicas: ReplicaManager, clock: Clock) {
    this.#replicas = replicas;
    this.#clock = clock;
    this.timelines = new Timelines(replicas, 0);
    // A standby keeps the object of an entity that interest hides, but hears none of its states meanwhile.
    replicas.on('spawn', (entity) => this.timelines.tracks.delete(entity));
    // Old states hold what they referred to, so the tracks of the dead could keep each other for ever.
    replicas.on('despawn', (entity) => clock.defer(() => this.timelines.tracks.delete(entity)));
  }

  viewOf(entity: Replica): object {
    const { timelines } = this;
    const overridden = this.overrides.get(entity)?.();
    const rules = typeOf(entity)?.rules;
    if (overridden || !rules || !entity.networkId) {
      timelines.tracks.delete(entity);
      return overridden ?? entity;
    }
    // What the host simulates changes once a tick, so it is interpolated on the host's own screen too.
    if (entity.hasAuthority && rules.authority === 'owner') {
      // Its new owner starts from an older copy. Ours is kept, to glide from.
      if (rules.transferable) timelines.follow(entity);
      else timelines.tracks.delete(entity);
      return entity;
    }
    const track = timelines.follow(entity);
    return track.showAt(timelines.playheads.get(track.writerId)?.timeAt(this.#frameTime()) ?? track.newest.timeMs);
  }

  /** One reading of the clock serves a whole frame, so that all its entities show the same moment. */
  #frameTime(): number {
    if (this.#frameTimeMs !== undefined) return this.#frameTimeMs;
    this.#clock.defer(() => {
      this.#frameTimeMs = undefined;
    });
    this.#frameTimeMs = this.#replicas.$timeMs;
    return this.#frameTimeMs;
  }
}
