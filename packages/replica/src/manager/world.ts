import type { RallynetError } from '@rallynet/bitstream';
import type { Peer } from '@rallynet/peer';
import { Coder } from '../coding/coder.ts';
import { type ReplicaErrorCode, replicaError } from '../errors.ts';
import type { GridIndex, InterestGrid } from '../interest/interest-grid.ts';
import { FIRST_GENERATED_ID } from '../limits.ts';
import type { Catalog, Kind } from '../model/catalog.ts';
import type { Entity } from '../model/entity.ts';
import type { ReplicaRole } from '../model/hook-types.ts';
import type { References } from '../model/references.ts';
import { Replica } from '../model/replica.ts';
import type { ReplicaConnection } from '../model/replica-connection.ts';
import { expose, exposeAfresh, notifyWatchers, type StateHook } from '../model/sampling.ts';
import type { Session } from '../session/session.ts';
import { MARKS_MASK, META, VERSION } from '../snapshot/state.ts';
import type { ReplicaManagerEvents } from './events.ts';
import type { ReplicaManager } from './replica-manager.ts';
import { Tombstones } from './tombstones.ts';

/** How far a removal reaches: everywhere for good, everywhere until it is offered again, or only here. */
export const DESPAWN = 0;
export const WITHDRAW = 1;
export const LOCAL = 2;
/** In place of a reach: removes nothing, and the host sends it back behind all that it has to say of the entity. */
export const PROBE = 3;

export interface Hooks {
  applied?: StateHook;
  sampled?: StateHook;
  ticked?: (timeMs: number) => void;
}

export interface WorldSettings {
  readonly tickRate: number;
  readonly maxEntitiesPerOwner: number;
  readonly bytesPerSecond: number;
}

const WARNINGS = {
  'value-clamped': 'is outside its range or length, and is clamped.',
  'value-invalid': 'is NaN or of the wrong type, so its last good value is sent.',
  'not-authority': 'was set without authority, so the write is not sent.',
};

/** The entities of one manager, and who has authority over each. */
export class World {
  readonly manager: ReplicaManager;
  readonly catalog: Catalog;
  readonly settings: WorldSettings;
  readonly tickRate: number;
  readonly entities = new Map<number, Entity>();
  /** Entities that override a serialisation hook, and so are asked every tick. */
  readonly handWritten = new Set<Entity>();
  /** The entities that this peer has authority over. */
  readonly writtenHere = new Set<Entity>();
  /** Our entities that have no state yet. */
  readonly unsampled = new Set<Entity>();
  readonly sessions = new Set<Session>();
  readonly grids = new Map<InterestGrid, GridIndex>();
  readonly tombstones = new Tombstones();
  readonly hooks: Hooks = {};
  // Snapshots and pages have a coder each, since a callback in the middle of one can start the other.
  readonly snapshotEncoder = new Coder(false);
  readonly pageEncoder = new Coder(false);
  readonly decoder = new Coder(true);
  role: ReplicaRole = 'client';
  id = '';
  hostId: string | undefined;
  isHost = false;
  tick = 0;
  /** Grows with each new state, and each change of membership or owner. */
  changes = 0;
  /** The last tick in or after which an entity was added or removed. */
  membershipTick = 0;
  isFlushing = false;
  /** Made when the first entity with a reference joins, so that a game with none does not ship it. */
  references: References | undefined;
  peer: Peer | undefined;
  /** Told just before `peer` changes. */
  onPeer: ((peer: Peer | undefined) => void) | undefined;
  readonly #owned = new Map<string, Set<Entity>>();
  readonly #warned = new Set<string>();
  #nextId = 0;

  constructor(manager: ReplicaManager, catalog: Catalog, settings: WorldSettings) {
    this.manager = manager;
    this.catalog = catalog;
    this.settings = settings;
    this.tickRate = settings.tickRate;
    this.reseedIds();
    for (const { fullRules: rules } of catalog.kinds) {
      const grid = rules.interest;
      if (typeof grid === 'object' && !this.grids.has(grid)) this.grids.set(grid, grid.index(this));
    }
  }

  /** The session with the host, where that is another peer. */
  get hostSession(): Session | undefined {
    return this.sessionWith(this.hostId);
  }

  sessionWith(address: string | undefined): Session | undefined {
    return this.manager.getConnection(address as string)?.$session;
  }

  readonly find = (id: number): Replica | undefined => {
    const entity = this.entities.get(id);
    return entity?.isHidden ? undefined : entity?.replica;
  };

  /** Ids count up from a random point among 2^51, so peers need not agree on them and neighbours compress well. */
  reseedIds(): void {
    // The transport's randomness where there is one, so that a simulated run can be repeated.
    const random = this.peer?.transport.randomBytes(8) ?? crypto.getRandomValues(new Uint8Array(8));
    const [high, low] = new Uint32Array(new Uint8Array(random).buffer);
    this.#nextId = FIRST_GENERATED_ID + (high >>> 13) * 2 ** 32 + low;
  }

  setPeer(peer: Peer | undefined): void {
    this.onPeer?.(peer);
    this.peer = peer;
    this.reseedIds();
  }

  newId(): number {
    while (this.entities.has(this.#nextId)) this.#nextId++;
    return this.#nextId++;
  }

  ownedBy(owner: string): ReadonlySet<Entity> {
    return this.#owned.get(owner) ?? new Set();
  }

  /** Sets who and what this peer is, and works out every entity's authority again. */
  setIdentity(role: ReplicaRole, id: string, hostId: string | undefined): void {
    const oldId = this.id;
    this.role = role;
    this.id = id;
    this.hostId = role === 'server' ? id : hostId;
    this.isHost = role !== 'client' && this.hostId === id;
    for (const entity of this.entities.values()) {
      if (entity.creator === oldId) entity.creator = id;
      this.assign(entity, entity.owner === oldId ? id : entity.owner, entity.epoch);
    }
    if (!this.isHost) return;
    const hidden = [...this.entities.values()].filter((entity) => entity.isHidden);
    for (const entity of hidden) entity.isHidden = false;
    this.announce(hidden);
  }

  add(entity: Entity): void {
    const { replica } = entity;
    const base = Replica.prototype;
    entity.world = this;
    this.entities.set(entity.id, entity);
    this.membershipTick = this.tick;
    this.tombstones.delete(entity.id);
    entity.kind.entities.add(entity);
    entity.schema.Links?.join(this, entity);
    if (entity.state.data[VERSION] === 0) this.unsampled.add(entity);
    if (
      replica.serialize !== base.serialize ||
      replica.querySerialization !== base.querySerialization ||
      replica.onUserReplicaPreSerializeTick !== base.onUserReplicaPreSerializeTick
    ) {
      this.handWritten.add(entity);
    }
    entity.writerId = this.#writerOf(entity);
    this.assign(entity, entity.owner, entity.epoch, true);
  }

  /** Gives an entity its owner and epoch, and the authority that follows from them. */
  assign(entity: Entity, owner: string, epoch: number, isNew = false): void {
    const { writerId, hasAuthority, seesSecrets, exposedState } = entity;
    const isMoved = isNew || owner !== entity.owner || epoch !== entity.epoch;
    if (isMoved) {
      this.#unlist(entity);
      this.#owned.set(owner, (this.#owned.get(owner) ?? new Set<Entity>()).add(entity));
    }
    entity.owner = owner;
    entity.epoch = epoch;
    entity.writerId = this.#writerOf(entity);
    entity.hasAuthority = entity.kind.fullRules.authority === 'host' ? this.isHost : owner === this.id;
    if (entity.hasAuthority && entity.world) this.writtenHere.add(entity);
    else this.writtenHere.delete(entity);
    entity.seesSecrets = this.isHost || owner === this.id;
    if (entity.hasAuthority && !hasAuthority) entity.needsSample = true;
    if (!isMoved && writerId === entity.writerId && seesSecrets === entity.seesSecrets) return;
    if (writerId !== entity.writerId) {
      // The state's stamp is on the former authority's timeline.
      entity.state.data[META] &= MARKS_MASK;
      entity.openState.data[META] &= MARKS_MASK;
    }
    const isSampled = entity.state.data[VERSION] !== 0;
    if (isSampled && hasAuthority && !entity.hasAuthority) {
      exposeAfresh(this, entity);
    } else if (isSampled && !hasAuthority && (entity.hasAuthority || seesSecrets !== entity.seesSecrets)) {
      expose(this, entity);
    }
    entity.revision++;
    this.changes++;
    for (const session of this.sessions) session.restart(entity);
    if (entity.isExposed && exposedState !== entity.exposedState) notifyWatchers(this, entity, exposedState);
  }

  /** Tells the game of those of `entities` that are new to it, by their hook, and then `spawn` once references to them work. */
  announce(entities: readonly Entity[]): void {
    for (const entity of entities) {
      const source = entity.unannouncedFrom;
      this.references?.onPresence(entity);
      if (!source || entity.isHidden || !entity.world) continue;
      entity.unannouncedFrom = undefined;
      this.guard(() => entity.replica.postDeserializeConstruction(source));
    }
    this.references?.follow();
    for (const entity of entities) this.showToGame(entity);
  }

  showToGame(entity: Entity): void {
    if (entity.isExposed || entity.isHidden || !entity.world) return;
    entity.isExposed = entity.isSpawning = true;
    this.references?.onPresence(entity);
    this.emit('spawn', entity.replica);
    entity.isSpawning = false;
  }

  /** Fires `despawn`, if the game knows of `entity`. */
  conceal(entity: Entity): void {
    if (!entity.isExposed) return;
    entity.isExposed = false;
    this.references?.onPresence(entity);
    for (const watcher of entity.watchers ?? []) if (watcher.endsWithDespawn) entity.watchers?.delete(watcher);
    this.emit('despawn', entity.replica);
  }

  /** Takes an entity out of the world. `reach` is `DESPAWN`, `WITHDRAW` or `LOCAL`. */
  remove(entity: Entity, reach: number): void {
    if (this.entities.get(entity.id) !== entity) return;
    this.entities.delete(entity.id);
    this.membershipTick = this.tick;
    for (const session of this.sessions) session.forget(entity, reach);
    for (const set of [entity.kind.entities, this.handWritten, this.writtenHere, this.unsampled, this.references])
      set?.delete(entity);
    this.#unlist(entity);
    this.changes++;
    entity.world = undefined;
    entity.hasAuthority = false;
    this.conceal(entity);
  }

  /** Removes an entity because of a remote, and runs the hooks for that. */
  evict(entity: Entity, reach: number, connection: ReplicaConnection): void {
    if (!entity.world) return;
    entity.deleter = connection.address;
    if (!entity.unannouncedFrom) this.guard(() => entity.replica.preDestruction(connection));
    this.remove(entity, reach);
    this.guard(() => entity.replica.deallocReplica(connection));
  }

  /** Runs the game's code. If that throws, the error is reported and the result is undefined. */
  guard<T>(callback: () => T): T | undefined {
    try {
      return callback();
    } catch (error) {
      this.fail(error);
      return undefined;
    }
  }

  fail(cause: unknown): void {
    this.report(
      'error',
      replicaError('callback-failed', `A replication callback threw: ${(cause as Error)?.message ?? cause}`, cause),
    );
  }

  emit<Name extends keyof ReplicaManagerEvents>(name: Name, ...values: ReplicaManagerEvents[Name]): void {
    this.guard(() => (this.manager.emit as (name: Name, ...values: unknown[]) => boolean)(name, ...values));
  }

  report(event: 'warning' | 'error', error: RallynetError): void {
    try {
      if (!this.manager.emit(event, error)) console[event === 'error' ? event : 'warn'](error);
    } catch (thrown) {
      console.error(thrown);
    }
  }

  warn(code: ReplicaErrorCode, message: string): void {
    this.report('warning', replicaError(code, message));
  }

  warnOnce(code: keyof typeof WARNINGS, kind: Kind, fieldName: string): void {
    const message = `${kind.name}.${fieldName} ${WARNINGS[code]}`;
    if (this.#warned.has(message)) return;
    this.#warned.add(message);
    this.warn(code, message);
  }

  #writerOf(entity: Entity): string | undefined {
    return entity.kind.fullRules.authority === 'host' ? this.hostId : entity.owner;
  }

  #unlist(entity: Entity): void {
    const owned = this.#owned.get(entity.owner);
    if (owned?.delete(entity) && owned.size === 0) this.#owned.delete(entity.owner);
  }
}
