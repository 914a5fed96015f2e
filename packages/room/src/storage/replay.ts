import { checkNumber, checkOptionNames } from '@rallynet/bitstream/internal';
import { type Replica, ReplicaManager, type ReplicaType } from '@rallynet/replica';
import { blendState, restoreEntity, typeOf } from '@rallynet/replica/internal';
import { EventEmitter } from 'eventemitter3';
import { roomError } from '../errors.ts';
import { type EntityView, emptyView } from '../smoothing/view.ts';
import type { State } from '../state.ts';
import { type Catalogue, type Match, matchTypes, reading } from './catalogue.ts';
import { unseal } from './envelope.ts';
import type { StoredEntity } from './frame.ts';
import { RECORDING } from './recorder.ts';
import { type Cut, Reel } from './reel.ts';

/** The options of `openReplay`. */
export interface ReplayOptions {
  /** The game's entity types. */
  replicas: readonly ReplicaType[];
  /** Leaves out entities of types that are not listed, instead of refusing the recording. */
  skipUnknownTypes?: boolean;
}

/** The events of a `Replay`. They fire at the end of a `seek`. */
export interface ReplayEvents {
  /** An entity exists at the new moment, and did not at the old. */
  spawn: (entity: Replica) => void;
  /** An entity existed at the old moment, and does not at the new. */
  despawn: (entity: Replica) => void;
}

/** A recorded match. It has a room's `all` and `smoothed`, so the game's own drawing code can show it. */
export class Replay extends EventEmitter<ReplayEvents> {
  /** The length of the recording. */
  readonly durationMs: number;
  readonly #reel: Reel;
  readonly #world: ReplicaManager;
  /** What each entity's fields were last filled from. */
  readonly #filledFrom = new Map<Replica, StoredEntity>();
  /** The events that are still to fire. A listener may seek again, or throw, before they have. */
  readonly #untold = new Map<Replica, keyof ReplayEvents>();
  /** Where each network id stands in the current frame, once `all` has asked. */
  #ranks: Map<number, number> | undefined;
  #timeMs = 0;
  #cuts: [Cut, Cut | undefined];

  /** @internal */
  constructor(reel: Reel, world: ReplicaManager) {
    super();
    this.durationMs = reel.durationMs;
    this.#reel = reel;
    this.#world = world;
    // A replay writes every owner's entities, which a live world would warn of.
    this.#world.on('warning', () => {});
    this.#cuts = reel.around(0);
    this.seek(0);
  }

  /** The moment that the entities show. */
  get timeMs(): number {
    return this.#timeMs;
  }

  /** Moves to a moment, forward or back, kept within the recording. To play, call it every frame. */
  seek(timeMs: number): void {
    checkNumber('timeMs', timeMs, -Infinity, Infinity);
    this.#timeMs = Math.max(0, Math.min(this.durationMs, timeMs));
    const [previous] = this.#cuts;
    this.#cuts = this.#reel.around(this.#timeMs);
    const [{ frame }] = this.#cuts;
    if (frame !== previous.frame) this.#ranks = undefined;
    const world = this.#world;

    const gone = [...this.#filledFrom].filter(([{ networkId }, { type }]) => frame.get(networkId)?.type !== type);
    for (const [entity] of gone) {
      this.#filledFrom.delete(entity);
      world.dereference(entity);
    }
    const fresh: Replica[] = [];
    for (const [networkId, { type, owner }] of frame) {
      const match = this.#reel.matches.get(type);
      if (match && !world.get(networkId)) fresh.push(restoreEntity(world, match.Type, networkId, owner, {}));
    }
    for (const [networkId, stored] of frame) {
      const entity = world.get(networkId);
      // A reference changes when its target comes or goes, though the stored value does not.
      if (!entity || (this.#filledFrom.get(entity) === stored && fresh.length + gone.length === 0)) continue;
      this.#filledFrom.set(entity, stored);
      if (entity.owner !== stored.owner) world.setOwner(entity, stored.owner);
      Object.assign(entity, this.#load(stored));
    }
    const untold = this.#untold;
    for (const [entity] of gone) if (!untold.delete(entity)) untold.set(entity, 'despawn');
    for (const entity of fresh) untold.set(entity, 'spawn');
    for (const [entity, event] of untold) {
      untold.delete(entity);
      this.emit(event, entity);
    }
  }

  /** The entities of a type, oldest first, as of the last frame at or before `timeMs`. */
  all<T extends abstract new () => Replica>(Type: T): InstanceType<T>[] {
    // The world lists them as they were made, which after a seek back is not oldest first.
    this.#ranks ??= new Map([...this.#cuts[0].frame.keys()].map((networkId, rank) => [networkId, rank]));
    const rankOf = ({ networkId }: Replica): number => this.#ranks?.get(networkId) as number;
    return this.#world.all(Type).sort((a, b) => rankOf(a) - rankOf(b));
  }

  /** An entity at exactly `timeMs`, between two frames. */
  smoothed<E extends Replica>(entity: E): EntityView<E> {
    const { fields = {} } = typeOf(entity) ?? {};
    const [current, following] = this.#cuts;
    const from = this.#filledFrom.get(entity);
    const to = following?.frame.get(entity.networkId);
    if (!following || !from || to?.type !== from.type || to === from || to.teleports !== from.teleports) {
      return entity as unknown as EntityView<E>;
    }
    const share = (this.#timeMs - current.timeMs) / (following.timeMs - current.timeMs);
    return blendState(fields, emptyView(entity), entity as unknown as State, this.#load(to), share) as EntityView<E>;
  }

  #load({ type, values }: StoredEntity): State {
    const { load } = this.#reel.matches.get(type) as Match;
    return load(values, (networkId) => this.#world.get(networkId));
  }
}

/** Opens what `record` made, at its start. It needs no room and no network. */
export function openReplay(recording: ArrayBuffer | ArrayBufferView, options: ReplayOptions): Replay {
  if (!Array.isArray(options?.replicas)) {
    throw roomError('invalid-argument', "List the game's entity types: openReplay(bytes, { replicas: [Player] }).");
  }
  checkOptionNames(options, ['replicas', 'skipUnknownTypes']);
  const { replicas, skipUnknownTypes } = options;
  // Made first, so that a mistake in the list of types is not blamed on the file.
  const world = new ReplicaManager({ role: 'server', replicas, autoTick: false });
  const payload = unseal(RECORDING, recording);
  const match = (catalogue: Catalogue, type: number): Match | undefined =>
    matchTypes(catalogue, [type], replicas, skipUnknownTypes).get(type);
  return new Replay(
    reading(RECORDING, () => new Reel(payload, match)),
    world,
  );
}
