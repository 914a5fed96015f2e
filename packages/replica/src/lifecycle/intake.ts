import { BitStream } from '@rallynet/bitstream';
import { encodeText, Reader } from '@rallynet/peer/internal';
import { verify } from '../errors.ts';
import { MAX_ENTITIES, MAX_PROBES, SPARE_SLOTS } from '../limits.ts';
import { DESPAWN, LOCAL, PROBE, WITHDRAW, type World } from '../manager/world.ts';
import { type Entity, ownerMayDespawn } from '../model/entity.ts';
import { isEarlier, isFormerLife, livesDiffer } from '../model/epoch.ts';
import { teleport } from '../model/reflection.ts';
import { entityOf, picksItsAudience } from '../model/replica.ts';
import { goesWithTheHost } from '../model/rules.ts';
import { receive, tell } from '../model/sampling.ts';
import type { Session } from '../session/session.ts';
import { MARKS_MASK, META } from '../snapshot/state.ts';
import { CREATE, EXISTING, InTrack } from '../snapshot/tracks.ts';
import { ACCEPT, type Construction, collect, REJECT, REMOVE, readable } from './record-codec.ts';

/** The doubt about a hand-written replica that its sender has let go. Its new owner may have it, with no word from the host. */
const UNSURE = 0;
/** The doubt about an entity that goes unless someone sends it before the answer comes. */
const STRAY = 1;
/** A doubt that arose after the probe left, and so needs another. */
const RENEWED = 2;

/** Acts on one connection's constructions and removals, as far as it has the authority for them. */
export class Intake {
  /** What the remote has bound, by id, whatever we made of it. */
  readonly tracks = new Map<number, InTrack>();
  readonly #world: World;
  readonly #session: Session;
  /** Ids whose probes the host has yet to send back, each with its doubt. */
  readonly #probed = new Map<number, number>();
  /** Entities made or shown since the last batch ended. */
  readonly #shown: Entity[] = [];

  constructor(world: World, session: Session) {
    this.#world = world;
    this.#session = session;
  }

  /** Whether the remote has sent us `entity`. */
  holds(entity: Entity): boolean {
    return this.tracks.get(entity.id)?.entity === entity;
  }

  forget(entity: Entity): void {
    const track = this.tracks.get(entity.id);
    if (track?.entity === entity) track.entity = undefined;
  }

  /** What the remote has sent may be replaced now, and so has to be applied again if it comes to write `entity`. */
  restart(entity: Entity): void {
    const track = this.tracks.get(entity.id);
    if (track) track.isBehind = true;
  }

  construct(record: Construction, tick: number): void {
    const world = this.#world;
    const { connection, snapshotReceiver: receiver, channels } = this.#session;
    const { slot, kind, id } = record;
    const { slots } = receiver;
    const fromHost = connection.isHost;
    if (!fromHost && slot >= 2 * world.settings.maxEntitiesPerOwner + SPARE_SLOTS + world.entities.size) {
      this.#refuse(id);
      return;
    }
    verify(!fromHost || slot <= slots.length);
    const previous = slots[slot];
    if (previous && this.tracks.get(previous.id) === previous) this.#close(previous.id);
    this.#close(id);
    const track = new InTrack(kind, id, record.epoch, tick);
    previous?.free(receiver.slab);
    track.startWith(receiver.slab, tick, record.state);
    slots[slot] = track;
    this.tracks.set(id, track);

    const existing = world.entities.get(id);
    world.references?.relink(existing);
    // A leaver's entity that only waits for the host's word gives way to one that another guest has made with its id.
    const isGuestsOwn = !fromHost && !world.isHost && record.creator === connection.address;
    if (isGuestsOwn && existing && !world.sessionWith(existing.owner)) existing.pendingRemoval?.();
    // A listener may have disconnected.
    if (!this.#session.isOpen) return;
    let entity = world.entities.get(id);
    // A copy that the game made here may not know its life, and takes the host's.
    const isAnother = entity && entity.creator !== world.id && livesDiffer(entity.epoch, record.epoch);
    if (entity && (entity.kind !== kind || isAnother) && fromHost) {
      this.#evict(entity, LOCAL);
      entity = undefined;
    }
    if (!entity) {
      if (record.manner === CREATE) this.#create(record, track);
    } else if (entity.kind !== kind) this.#refuse(id);
    else if (record.manner !== CREATE && !world.guard(() => entity.replica.queryRemoteConstruction(connection))) return;
    else {
      track.entity = entity;
      if (fromHost || entity.owner === connection.address) entity.pendingRemoval = entity.deleter = undefined;
      if (entity.owner === connection.address) entity.isOrphan = false;
      if (fromHost) this.#reconcile(entity, record, track);
      else if (entity.owner === connection.address) receiver.catchUp(track);
      else if (record.manner === CREATE) this.#refuse(id);
      if (record.manner === EXISTING) {
        world.guard(() => entity.replica.deserializeConstructionExisting(readable(record.payload), connection));
      }
    }
    if (fromHost && track.entity) track.entity.awaitsChannels = record.hasChannels;
    if (track.entity?.world && this.#session.isShared(track.entity)) channels.share(track.entity);
  }

  /** Runs what waits for the whole batch of constructions. */
  finishBatch(): void {
    if (this.#shown.length > 0) this.#world.announce(this.#shown.splice(0));
  }

  remove(id: number, epoch: number, reach: number, payload: BitStream | undefined): void {
    const world = this.#world;
    const { connection, address, audience } = this.#session;
    const fromHost = connection.isHost;
    const entity = world.entities.get(id);
    if (reach === PROBE) {
      const doubt = this.#probed.get(id);
      if (world.isHost) this.#answerProbe(id, new Reader(readable(payload).getData()).text());
      else if (this.#probed.delete(id) && entity && (doubt || epoch)) this.removeStrays([entity], doubt === RENEWED);
      return;
    }
    // An owner that may not despawn it can still have been the last to send it.
    const isLeftToHost = entity && !fromHost && (!ownerMayDespawn(entity) || this.#isOutOfStep(entity));
    this.#close(id);
    if (entity && isFormerLife(epoch, entity.epoch)) return;
    if (reach === LOCAL || isLeftToHost) {
      // A new host may not know of it yet, and so send it only after answering the probe.
      if (reach === DESPAWN && entity?.owner === address) world.tombstones.add(entity, address, true);
      if (reach !== LOCAL && entity?.owner === address && ownerMayDespawn(entity)) {
        entity.pendingRemoval = () => this.#agreesToGo(entity, payload) && this.#evict(entity, LOCAL);
      }
      // In a mesh, what only its former owner has sent us may have been despawned before the host knew of us.
      const judge = world.hostSession?.intake;
      if (!judge || !entity || fromHost) return;
      if (isLeftToHost || entity.kind.Type) judge.removeStrays([entity], true);
      else if (!judge.holds(entity)) judge.#probe(entity, UNSURE);
      return;
    }
    if (entity && (fromHost || entity.owner === address)) {
      if (!this.#agreesToGo(entity, payload)) return;
      // An owner in a mesh passes it on, as the host does, since its own constructions may still be on their way.
      // Others take that for the owner's despawn, so it must stand by it before a new host.
      const isOurs = world.role === 'peer' && entity.owner === world.id && ownerMayDespawn(entity);
      if (reach === DESPAWN) world.tombstones.add(entity, fromHost && !isOurs ? undefined : entity.owner);
      else if (fromHost && world.role === 'peer' && !picksItsAudience(entity.replica) && !audience.isByList) {
        // The host sends it to everyone, and so will send it again if it comes back.
        world.tombstones.add(entity, undefined, true);
      }
      this.#evict(entity, world.isHost || isOurs ? reach : LOCAL);
    } else if (!entity && reach === DESPAWN && !world.isHost && world.role === 'peer' && !world.tombstones.get(id)) {
      world.tombstones.add({ id, epoch }, fromHost ? undefined : address);
    }
    const tombstone = world.tombstones.get(id);
    if (tombstone && fromHost) tombstone.echoedBy = address;
  }

  onVerdict(id: number, isAccepted: boolean, payload: BitStream | undefined): void {
    const world = this.#world;
    const { connection } = this.#session;
    const entity = world.entities.get(id);
    if (!connection.isHost || entity?.owner !== world.id) return;
    const { replica, kind } = entity;
    if (isAccepted) {
      world.guard(() => replica.deserializeConstructionRequestAccepted(readable(payload), connection));
      return;
    }
    world.guard(() => replica.deserializeConstructionRequestRejected(readable(payload), connection));
    // In case the id was taken, by chance or on purpose.
    world.reseedIds();
    if (!kind.Type) {
      this.#session.audience.forget(entity, LOCAL);
      return;
    }
    world.warn('spawn-refused', `The host refused a ${kind.name}. See spawnBy and maxEntitiesPerOwner.`);
    this.#evict(entity, WITHDRAW);
  }

  /**
   * Once the host, or else their owner, has downloaded: removes those that nobody has sent us, except what we offer.
   * With `probes`, it first asks the host, whose constructions may be on their way. By default it asks about what a
   * third peer owns, or alone has sent, which may have reached the host since it wrote its download.
   */
  removeStrays(entities: Iterable<Entity>, probes?: boolean): void {
    const world = this.#world;
    const { pageReceiver } = this.#session;
    for (const entity of [...entities]) {
      if (this.holds(entity)) continue;
      if (pageReceiver.isDownloaded) entity.awaitsChannels = false;
      const direct = world.sessionWith(entity.owner);
      // The silence of one of many owners, even the host, says nothing: another may speak for the entity now.
      const isSent = entity.hasManyOwners || direct?.intake.holds(entity);
      if (entity.owner === world.id ? !entity.isWithheld : isSent) continue;
      const isInDoubt = direct ? direct !== this.#session : entity.isHearsay;
      if (this.#probed.has(entity.id)) this.#probed.set(entity.id, RENEWED);
      else if ((probes ?? isInDoubt) && this.#probe(entity, STRAY)) continue;
      else if (pageReceiver.isDownloaded) {
        if (entity.pendingRemoval) entity.pendingRemoval();
        else this.#evict(entity, LOCAL);
      }
    }
  }

  /** Asks the host about `entity`. False if a probe is out for it, or too many are. */
  #probe(entity: Entity, doubt: number): boolean {
    if (this.#probed.has(entity.id) || this.#probed.size >= MAX_PROBES) return false;
    this.#probed.set(entity.id, doubt);
    this.#session.pages.remove(entity, PROBE, new BitStream(encodeText(entity.owner)));
    return true;
  }

  /** On the host. What it has never seen may still be on its way from `owner`, so the answer waits for that. */
  #answerProbe(id: number, owner: string): void {
    const world = this.#world;
    const isRemoved = !!world.tombstones.get(id);
    const isDue = isRemoved || world.entities.has(id) ? undefined : world.sessionWith(owner)?.pages.hearOut();
    // In place of an epoch, the answer says whether the host has removed the entity.
    this.#session.pages.judge(id, REMOVE, undefined, +isRemoved, isDue);
  }

  /** Has the game read the remote's destruction of `entity`. False if it keeps the replica. */
  #agreesToGo(entity: Entity, payload: BitStream | undefined): boolean {
    const world = this.#world;
    const { connection, address, channels } = this.#session;
    const { replica } = entity;
    entity.pendingRemoval = undefined;
    entity.deleter = address;
    if (entity.isHidden) return true;
    if (world.guard(() => replica.deserializeDestruction(readable(payload), connection)) !== false) return true;
    world.guard(() => replica.preDestruction(connection));
    channels.forget(entity);
    return false;
  }

  /** In a mesh: follows the states of `entity` from its authority, if that is another remote. True if they count. */
  #resumeDirect(entity: Entity): boolean {
    const direct = this.#world.sessionWith(entity.writerId);
    if (!direct || direct === this.#session) return false;
    const { intake, snapshotReceiver: receiver, channels } = direct;
    const track = intake.tracks.get(entity.id);
    if (track?.kind !== entity.kind) return false;
    track.entity = entity;
    channels.share(entity);
    if (track.isBehind) channels.askAgain(entity);
    receiver.catchUp(track);
    return receiver.isAuthorised(track);
  }

  #create(record: Construction, track: InTrack): void {
    const world = this.#world;
    const { connection, address, pages, pageReceiver, audience } = this.#session;
    const { id, kind, owner, state } = record;
    const fromHost = connection.isHost;
    const tombstone = world.tombstones.get(id);
    const isRecalled = tombstone && !isFormerLife(tombstone.epoch, record.epoch);
    // A host knows of its own despawns, so what it sends as the owner has come back, and has no other way here.
    if (fromHost && isRecalled && tombstone.by === owner && owner !== address) {
      // Its owner despawned it, and this host has not heard yet.
      const isOurs = owner === world.id;
      const isOursInDownload = isOurs && !pageReceiver.isDownloaded;
      const isUndone =
        isOursInDownload && connection.$succeedsUs && tombstone.isUndoable && goesWithTheHost(kind.fullRules);
      const isStale = !tombstone.echoedBy || (isOursInDownload && tombstone.echoedBy !== address);
      if (isStale && !isUndone) {
        if (isOurs) pages.remove(record, DESPAWN);
        return;
      }
    }
    // In a mesh, an owner sends what it despawned only if the host overruled that, and has given it back.
    const isOverruled =
      isRecalled && tombstone.by === address && !tombstone.echoedBy && !world.isHost && record.epoch > 0;
    const isUntimely = world.isHost
      ? // Offers end with the download. Later, this is the remote binding what we gave it, and have removed since.
        pageReceiver.isDownloaded && (record.epoch > 0 || record.creator !== address)
      : // An owner's copy of what the host has written could be ahead of the host's own, if that is still to be taken.
        kind.fullRules.authority === 'host' &&
        state.data[META] > MARKS_MASK &&
        !tombstone &&
        !world.hostSession?.intake.tracks.has(id);
    // Another's copy of what the host has withdrawn may be older than that.
    const isWithdrawn = world.hostSession && tombstone?.echoedBy && !tombstone.by;
    const isDespawned = tombstone && !tombstone.isRevocable && !isOverruled;
    // A hand-written replica outlasts a refusal, so its owner has to hear of the despawn that it missed.
    if (isDespawned && world.isHost && !kind.Type) pages.remove(record, DESPAWN);
    // Until the remote has our download, we may hold entities of its own that it despawned between pairings.
    const { maxEntitiesPerOwner } = world.settings;
    const mayHoldStale = !(pages.isDownloaded && pageReceiver.isDownloaded) && this.tracks.size <= maxEntitiesPerOwner;
    const isBarred =
      isUntimely ||
      isDespawned ||
      isWithdrawn ||
      owner !== address ||
      world.entities.size >= MAX_ENTITIES ||
      world.ownedBy(address).size >= maxEntitiesPerOwner * (mayHoldStale ? 2 : 1);
    if (!fromHost && isBarred) {
      this.#refuse(id);
      return;
    }
    const entity = world.guard(() => {
      const asks = record.allocation || !kind.Type;
      const replica =
        (asks && connection.allocReplica(readable(record.allocation), world.manager)) || (kind.Type && new kind.Type());
      return replica && entityOf(replica);
    });
    if (entity?.schema !== kind.schema || entity.world) {
      this.#refuse(id);
      return;
    }
    const { replica } = entity;
    Object.assign(entity, { kind, id, owner, epoch: record.epoch, creator: fromHost ? record.creator : address });
    entity.isHidden = fromHost && record.isHidden && world.role === 'client';
    entity.isHearsay = !fromHost && !world.isHost;
    entity.seesSecrets = world.isHost || owner === world.id;
    receive(world, entity, state.data, 0, state.blobs, true);
    const isAllowed = world.guard(
      () =>
        replica.queryRemoteConstruction(connection) &&
        replica.deserializeConstruction(readable(record.payload), connection) !== false,
    );
    if (!isAllowed || world.entities.has(id)) {
      if (world.isHost)
        this.#refuse(
          id,
          collect(world, (stream) => replica.serializeConstructionRequestRejected(stream, connection)),
        );
      world.guard(() => replica.deallocReplica(connection));
      return;
    }
    world.add(entity);
    // Ours from before a reload, perhaps: our timeline has started again, which others must not take for old news.
    if (fromHost && entity.hasAuthority) teleport(replica);
    track.entity = entity;
    track.isBehind = false;
    entity.unannouncedFrom = connection;
    this.#shown.push(entity);
    if (world.hooks.applied && !entity.isHidden && !entity.hasAuthority) tell(world, world.hooks.applied, entity);
    // In a mesh, the authority's own construction may have come first, and been refused.
    this.#resumeDirect(entity);
    if (!world.isHost) return;
    if (entity.hasAuthority) audience.madeThere.add(entity);
    else audience.adoptFromRemote(entity);
    pages.judge(
      id,
      ACCEPT,
      collect(world, (stream) => replica.serializeConstructionRequestAccepted(stream, connection)),
    );
  }

  /** Takes the host's word on an entity that is already here. */
  #reconcile(entity: Entity, { owner, epoch, isHidden, state }: Construction, track: InTrack): void {
    const world = this.#world;
    const { owner: previousOwner, hasAuthority: hadAuthority, epoch: previousEpoch } = entity;
    entity.isHidden = isHidden && world.role === 'client';
    if (entity.isHidden) world.conceal(entity);
    if (!entity.world) return;
    if (entity.isWithheld) for (const { audience } of world.sessions) audience.reconsider(entity);
    entity.isWithheld = entity.isHearsay = false;
    world.assign(entity, owner, epoch);
    track.isBehind = false;
    const isBlank = entity.awaitsChannels && !entity.isAhead;
    // A later epoch means that the host has had it meanwhile, or has just given us a static object.
    entity.isAhead = hadAuthority && entity.hasAuthority && !isBlank && !isEarlier(previousEpoch, epoch);
    const keepsState =
      entity.isAhead || this.#resumeDirect(entity) || this.#session.snapshotReceiver.isOvertaken(entity, state.data, 0);
    if (!keepsState) receive(world, entity, state.data, 0, state.blobs, true);
    if (!entity.isExposed) this.#shown.push(entity);
    else if (owner !== previousOwner) world.emit('owner', entity.replica, previousOwner);
  }

  /**
   * In a mesh: whether the remote and the host have told us of different changes of owner. Then the host may have
   * overruled the remote's despawn, or may have older news on the way that would undo it.
   */
  #isOutOfStep(entity: Entity): boolean {
    const world = this.#world;
    const track = this.tracks.get(entity.id);
    if (!track || world.isHost) return false;
    if (!world.hostSession) return isEarlier(track.epoch, entity.epoch);
    return track.epoch !== (world.hostSession.intake.holds(entity) ? entity.epoch : 0);
  }

  #refuse(id: number, payload?: BitStream): void {
    if (this.#world.isHost) this.#session.pages.judge(id, REJECT, payload);
  }

  #close(id: number): void {
    const track = this.tracks.get(id);
    if (track) track.entity = undefined;
    this.tracks.delete(id);
  }

  #evict(entity: Entity, reach: number): void {
    this.#world.evict(entity, reach, this.#session.connection);
  }
}
