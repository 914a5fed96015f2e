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
import { Reel } from './reel.ts';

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

/** An entity of a replay. */
interface Shown {
  readonly entity: Replica;
  readonly type: number;
  /** What its fields were last filled from. */
  stored?: StoredEntity;
  /** The ids that they refer to, whether or not those entities exist. */
  targetIds: number[];
}

/** A recorded match. It has a room's `all` and `smoothed`, so the game's own drawing code can show it. */
export class Replay extends EventEmitter<ReplayEvents> {
  /** The length of the recording. */
  readonly durationMs: number;
  readonly #reel: Reel;
  readonly #world: ReplicaManager;
  readonly #shown = new Map<number, Shown>();
  /** The events that are still to fire. A listener may seek again, or throw, before they have. */
  readonly #untold = new Map<Replica, keyof ReplayEvents>();
  /** Where each network id stands in the current frame, once `all` has asked. */
  #ranks: Map<number, number> | undefined;
  #timeMs = 0;
  /** The end, in the recording, of the frame that the entities show. */
  #shownBits: number | undefined;

  /** @internal */
  constructor(reel: Reel, world: ReplicaManager) {
    super();
    this.durationMs = reel.durationMs;
    this.#reel = reel;
    this.#world = world;
    // A replay writes every owner's entities, which a live world would warn of.
    this.#world.on('warning', () => {});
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
    this.#reel.moveTo(this.#timeMs);
    if (this.#shownBits !== this.#reel.current.endBits) this.#showFrame();
    for (const [entity, event] of this.#untold) {
      this.#untold.delete(entity);
      this.emit(event, entity);
    }
  }

  /** The entities of a type, oldest first, as of the last frame at or before `timeMs`. */
  all<T extends abstract new () => Replica>(Type: T): InstanceType<T>[] {
    // The world lists them as they were made, which after a seek back is not oldest first.
    this.#ranks ??= new Map([...this.#reel.frame.keys()].map((networkId, rank) => [networkId, rank]));
    const rankOf = ({ networkId }: Replica): number => this.#ranks?.get(networkId) as number;
    return this.#world.all(Type).sort((a, b) => rankOf(a) - rankOf(b));
  }

  /** An entity at exactly `timeMs`, between two frames. */
  smoothed<E extends Replica>(entity: E): EntityView<E> {
    const { fields = {} } = typeOf(entity) ?? {};
    const { current, following } = this.#reel;
    const shown = this.#shown.get(entity.networkId);
    const from = shown?.entity === entity ? shown.stored : undefined;
    const to = following?.entities.get(entity.networkId);
    if (!following || !from || to?.type !== from.type || to.teleports !== from.teleports) {
      return entity as unknown as EntityView<E>;
    }
    const share = (this.#timeMs - current.timeMs) / (following.timeMs - current.timeMs);
    return blendState(fields, emptyView(entity), entity as unknown as State, this.#load(to), share) as EntityView<E>;
  }

  #showFrame(): void {
    const { frame, matches, current } = this.#reel;
    const world = this.#world;
    const cameOrWent = new Set<number>();
    this.#ranks = undefined;
    for (const [networkId, { entity, type }] of this.#shown) {
      if (frame.get(networkId)?.type === type) continue;
      this.#shown.delete(networkId);
      world.dereference(entity);
      cameOrWent.add(networkId);
      if (!this.#untold.delete(entity)) this.#untold.set(entity, 'despawn');
    }
    for (const [networkId, { type, owner }] of frame) {
      const match = matches.get(type);
      if (!match || this.#shown.has(networkId)) continue;
      const entity = restoreEntity(world, match.Type, networkId, owner, {});
      this.#shown.set(networkId, { entity, type, targetIds: [] });
      cameOrWent.add(networkId);
      this.#untold.set(entity, 'spawn');
    }
    for (const [networkId, shown] of this.#shown) {
      const stored = frame.get(networkId) as StoredEntity;
      // A reference changes when its target comes or goes, though the stored value does not.
      if (shown.stored === stored && !shown.targetIds.some((id) => cameOrWent.has(id))) continue;
      shown.stored = stored;
      shown.targetIds = [];
      if (shown.entity.owner !== stored.owner) world.setOwner(shown.entity, stored.owner);
      Object.assign(shown.entity, this.#load(stored, shown.targetIds));
    }
    this.#shownBits = current.endBits;
  }

  #load({ type, values }: StoredEntity, targetIds?: number[]): State {
    const { load } = this.#reel.matches.get(type) as Match;
    return load(values, (networkId) => {
      targetIds?.push(networkId);
      return this.#world.get(networkId);
    });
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
