import { demandEntity } from '../manager/spawning.ts';
import type { World } from '../manager/world.ts';
import { DESPAWN, LOCAL, WITHDRAW } from '../manager/world.ts';
import type { Entity } from '../model/entity.ts';
import type { ConstructionState, DestructionState } from '../model/hook-types.ts';
import type { Replica } from '../model/replica.ts';
import type { Session } from '../session/session.ts';
import { CREATE, EXISTING, EXISTING_SILENT, OutTrack } from '../snapshot/tracks.ts';
import { collect } from './record-codec.ts';

const MANNERS: Partial<Record<ConstructionState, number>> = {
  'send-construction': CREATE,
  'already-exists-remotely': EXISTING,
  'already-exists-remotely-do-not-construct': EXISTING_SILENT,
};

/** Decides which entities one connection has. Only those whose answer can still change are asked each tick. */
export class Audience {
  readonly tracks = new Map<Entity, OutTrack>();
  /** Whether the connection's own list decides, as of the last review. */
  isByList = false;
  readonly #world: World;
  readonly #session: Session;
  /** New entities, and those whose owner has changed. */
  readonly #changed: Set<Entity>;
  /** Entities to ask about construction, and about destruction. */
  readonly #candidates = new Set<Entity>();
  readonly #watched = new Set<Entity>();
  /** Entities that the remote made and the host writes, until the remote is told to let go of them. */
  readonly madeThere = new Set<Entity>();
  #isStandby = false;

  constructor(world: World, session: Session) {
    this.#world = world;
    this.#session = session;
    this.#changed = new Set(world.entities.values());
  }

  shows(entity: Entity): boolean {
    return this.tracks.get(entity)?.isHidden === false;
  }

  reconsider(entity: Entity): void {
    this.#changed.add(entity);
  }

  /** Notes that the remote has `entity` because it made it, so that it is not sent back. */
  adoptFromRemote(entity: Entity): void {
    const track = new OutTrack(entity, entity.state, false, CREATE);
    track.isKnown = true;
    this.tracks.set(entity, track);
    this.#watched.add(entity);
  }

  /** Asks the queries: about changed entities only, or about all that are still open if `everything`. */
  review(everything: boolean): void {
    const world = this.#world;
    const { connection, address, intake } = this.#session;
    if (connection.$standby !== this.#isStandby) {
      this.#isStandby = connection.$standby;
      for (const entity of world.entities.values()) this.#changed.add(entity);
    }
    const mode = world.guard(() => connection.queryConstructionMode());
    this.isByList = mode === 'query-connection-for-replica-list';
    const changed = [...this.#changed].filter((entity) => !world.unsampled.has(entity));
    const isServer = world.role === 'server';
    for (const entity of changed) {
      this.#changed.delete(entity);
      const track = this.tracks.get(entity);
      // A host goes by its tracks alone, since a former owner may still be sending.
      const isTheirs = !world.isHost && !entity.hasAuthority && intake.holds(entity);
      if (
        !world.isHost &&
        (entity.isWithheld || (track && track.owner !== entity.owner && entity.owner !== world.id))
      ) {
        this.#drop(entity, LOCAL);
      } else if (this.isByList || track?.isHidden === false || isTheirs) {
        this.#candidates.delete(entity);
      } else if (isServer && typeof entity.kind.fullRules.interest === 'object' && entity.owner !== address) {
        this.#candidates.delete(entity);
        if (!everything) world.grids.get(entity.kind.fullRules.interest)?.offer(this.#session, entity);
      } else {
        this.#candidates.add(entity);
      }
    }
    for (const entity of everything ? this.#candidates : changed) {
      if (this.#candidates.has(entity) && this.query(entity) !== 'no-action') this.#candidates.delete(entity);
    }
    if (everything && this.isByList) {
      const lists: [Replica[], Replica[]] = [[], []];
      world.guard(() => {
        connection.queryReplicaList(...lists);
        this.applyLists(...lists);
      });
    } else if (everything) {
      if (isServer) for (const index of world.grids.values()) index.review(this.#session);
      if (mode === 'query-replica-for-construction') this.#watched.clear();
      for (const entity of this.#watched) this.#queryDestruction(entity);
    }
    for (const entity of changed) {
      // Fields travel on a track, so what the host gave us to write needs one, whatever its query says.
      const isGiven = connection.isHost && entity.hasAuthority && !!entity.kind.Type && intake.holds(entity);
      this.place(entity, isGiven || this.shows(entity));
    }
  }

  /** Asks an entity whether the remote should have it, and acts on the answer. */
  query(entity: Entity): ConstructionState {
    const world = this.#world;
    // A query that throws has decided nothing, and is asked again.
    let answer: ConstructionState = 'no-action';
    try {
      answer = entity.replica.queryConstruction(this.#session.connection, world.manager);
    } catch (error) {
      world.fail(error);
    }
    const manner = MANNERS[answer];
    if (manner !== undefined) {
      this.place(entity, true, manner);
      if (manner === CREATE && entity.world) this.#watched.add(entity);
    }
    return answer;
  }

  applyLists(toCreate: readonly Replica[], toDestroy: readonly Replica[]): void {
    const created = new Set(toCreate);
    const destroyed = new Set(toDestroy);
    for (const replica of created) if (!destroyed.has(replica)) this.place(demandEntity(replica), true);
    for (const replica of destroyed) if (!created.has(replica)) this.place(demandEntity(replica), false);
  }

  /** Makes the remote have `entity` as it is now, or not have it. A standby has it either way. */
  place(entity: Entity, isShown: boolean, manner?: number): void {
    const world = this.#world;
    const { address, connection, pages } = this.#session;
    const old = this.tracks.get(entity);
    if (entity.world !== world || world.unsampled.has(entity)) return;
    if (!isShown) this.#watched.delete(entity);
    if (!isShown && !(this.#isStandby && world.role === 'server' && entity.kind.Type)) {
      if (old) this.#drop(entity, WITHDRAW);
      return;
    }
    const seesSecrets = this.#isStandby || entity.owner === address || connection.isHost;
    const state = seesSecrets ? entity.state : entity.openState;
    if (old?.isHidden === !isShown && old.state === state && old.revision === entity.revision) return;
    const track = new OutTrack(entity, state, !isShown, manner ?? old?.manner ?? CREATE);
    this.tracks.set(entity, track);
    pages.construct(track, old);
  }

  /** Tells the remote, if it needs to know, that `entity` has left the world. */
  forget(entity: Entity, reach: number): void {
    this.#changed.delete(entity);
    this.#drop(entity, reach);
  }

  #queryDestruction(entity: Entity): void {
    const { interest } = entity.kind.fullRules;
    // An interest function may guard a secret, so one that throws hides it.
    let answer: DestructionState = typeof interest === 'function' ? 'send-destruction' : 'no-action';
    try {
      answer = entity.replica.queryDestruction(this.#session.connection, this.#world.manager);
    } catch (error) {
      this.#world.fail(error);
    }
    if (answer === 'no-action') return;
    this.#watched.delete(entity);
    if (answer !== 'send-destruction' || !entity.world) return;
    this.place(entity, false);
    if (typeof interest !== 'object') this.#candidates.add(entity);
  }

  #drop(entity: Entity, reach: number): void {
    const world = this.#world;
    const { address, connection, pages, channels } = this.#session;
    const track = this.tracks.get(entity);
    this.tracks.delete(entity);
    this.#watched.delete(entity);
    this.#candidates.delete(entity);
    if (reach !== LOCAL) channels.forget(entity);
    if (track) pages.cancel(track);
    // The remote can have an entity without our having sent it: one that it made, owns or sent us, or any in a mesh.
    const mayHave =
      this.madeThere.delete(entity) ||
      entity.owner === address ||
      world.role === 'peer' ||
      (reach === DESPAWN && connection.isHost);
    // An owner tells of its despawn wherever it has sent the entity itself, and only we can have sent what was always ours.
    const isHostsOwn = world.isHost && entity.owner === world.id && !entity.epoch;
    const isSpared = pages.isSwamped && (entity.deleter === entity.owner || isHostsOwn);
    if (!track?.isKnown && (reach === LOCAL || !mayHave || isSpared)) return;
    const payload =
      reach === LOCAL ? undefined : collect(world, (stream) => entity.replica.serializeDestruction(stream, connection));
    pages.remove(entity, reach, payload, track);
  }
}
