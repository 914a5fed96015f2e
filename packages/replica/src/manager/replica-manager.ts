import { checkInteger, checkOneOf, checkOptionNames } from '@rallynet/bitstream/internal';
import type { Peer, PeerPlugin } from '@rallynet/peer';
import { EventEmitter } from 'eventemitter3';
import type { Output } from '../channels/channels.ts';
import { demand } from '../errors.ts';
import type { Selection } from '../lifecycle/page-sender.ts';
import { DEFAULT_MAX_ENTITIES_PER_OWNER, MAX_ENTITIES, MAX_TICK_RATE, MAX_WORLD_ID } from '../limits.ts';
import { Catalog } from '../model/catalog.ts';
import type { ReplicaState, ReplicaType } from '../model/define-replica.ts';
import type { Entity } from '../model/entity.ts';
import type { ReplicaRole } from '../model/hook-types.ts';
import type { Replica } from '../model/replica.ts';
import { ReplicaConnection } from '../model/replica-connection.ts';
import { sampleAll } from '../model/sampling.ts';

import { Switchboard } from '../session/switchboard.ts';
import type { ReplicaManagerEvents } from './events.ts';
import type { ReplicaManagerOptions, ReplicaStatistics } from './options.ts';
import { Orphans } from './orphans.ts';
import { demandOwner, release, transfer } from './ownership.ts';
import { demandEntity, despawn, enrol, instantiate } from './spawning.ts';
import { Ticker } from './ticker.ts';
import { type Hooks, LOCAL, World } from './world.ts';

/** A world of replicas, kept the same on every connected peer. Attach it to a `Peer` as a plugin. */
export class ReplicaManager extends EventEmitter<ReplicaManagerEvents> implements PeerPlugin {
  /** The defined types. */
  readonly replicas: readonly ReplicaType[];
  /** Snapshots a second. */
  readonly tickRate: number;
  /** Which of its peer's worlds this is. */
  readonly worldId: number;
  /** @internal */
  readonly $hooks: Hooks;
  readonly #world: World;
  readonly #orphans: Orphans;
  readonly #ticksItself: boolean;
  readonly #managesConnections: boolean;
  readonly #allocConnection: (address: string, manager: ReplicaManager) => ReplicaConnection;
  #switchboard: Switchboard | undefined;
  #ticker: Ticker | undefined;
  #isTicking = false;

  constructor(options: ReplicaManagerOptions) {
    super();
    checkOptionNames(options, [
      'role',
      'replicas',
      'tickRate',
      'worldId',
      'bytesPerSecond',
      'maxEntitiesPerOwner',
      'autoTick',
      'autoManageConnections',
      'allocConnection',
      'hostId',
    ]);
    const { replicas = [], tickRate = 20, worldId = 0, bytesPerSecond = Infinity } = options;
    const { maxEntitiesPerOwner = DEFAULT_MAX_ENTITIES_PER_OWNER } = options;
    checkInteger('tickRate', tickRate, 1, MAX_TICK_RATE);
    checkInteger('worldId', worldId, 0, MAX_WORLD_ID);
    checkInteger('maxEntitiesPerOwner', maxEntitiesPerOwner, 0, MAX_ENTITIES / 2);
    demand(bytesPerSecond > 0, 'bytesPerSecond must be above 0.');
    this.replicas = replicas;
    this.tickRate = tickRate;
    this.worldId = worldId;
    this.#world = new World(this, new Catalog(replicas), { tickRate, maxEntitiesPerOwner, bytesPerSecond });
    this.$hooks = this.#world.hooks;
    this.#orphans = new Orphans(this.#world);

    this.#ticksItself = options.autoTick ?? true;
    this.#managesConnections = options.autoManageConnections ?? true;
    this.#allocConnection = options.allocConnection ?? ((address) => new ReplicaConnection(address, this));
    this.setRole(options.role, { hostId: options.hostId });
  }

  /** What this manager is to the others. */
  get role(): ReplicaRole {
    return this.#world.role;
  }

  /** Its peer's id, or '' until that is initialised. Entities spawned before then follow. */
  get id(): string {
    return this.#world.id;
  }

  /** The id of the server, or of a mesh's host, if there is one. */
  get hostId(): string | undefined {
    return this.#world.hostId;
  }

  /** Whether this is the server, or a mesh's host. */
  get isHost(): boolean {
    return this.#world.isHost;
  }

  /** The connections that have been pushed. */
  get connections(): ReplicaConnection[] {
    return this.#switchboard?.connections ?? [];
  }

  /** @internal */
  get $internals(): World {
    return this.#world;
  }

  /** @internal Now, on the timeline on which tick n is at n × 1000 ÷ tickRate. */
  get $timeMs(): number {
    return this.#ticksItself && this.#ticker ? this.#ticker.timeMs : (this.#world.tick * 1000) / this.tickRate;
  }

  /** Creates an entity, here at once and elsewhere from the next tick. Only the host may name another `owner`. */
  spawn<E extends Replica>(Type: new () => E, values?: Partial<ReplicaState<E>>, options?: { owner?: string }): E;
  /** The same, for a `Type` that is one of several. */
  spawn<T extends new () => Replica>(
    Type: T,
    values?: Partial<ReplicaState<InstanceType<T>>>,
    options?: { owner?: string },
  ): InstanceType<T>;
  spawn(Type: new () => Replica, values: object = {}, options: { owner?: string } = {}): Replica {
    const replica = instantiate(Type, values);
    this.reference(replica, options);
    return replica;
  }

  /** Spawns a replica that you made yourself. A static object has the same `networkId` given on every peer. */
  reference(replica: Replica, options: { networkId?: number; owner?: string } = {}): void {
    enrol(this.#world, replica, options?.networkId, options?.owner ?? this.id, true);
  }

  /** Removes an entity everywhere. Its owner or the host may. Harmless if it has already gone. */
  despawn(entity: Replica): void {
    despawn(this.#world, demandEntity(entity));
  }

  /** Removes a replica here only. Other peers keep their copies. */
  dereference(replica: Replica): void {
    this.#world.remove(demandEntity(replica), LOCAL);
  }

  /** A new array of the entities of a class, or of all of them, oldest first. */
  all<T extends abstract new (...args: never[]) => Replica = typeof Replica<unknown>>(Type?: T): InstanceType<T>[] {
    const { catalog, entities } = this.#world;
    const found: InstanceType<T>[] = [];
    demand(!Type || Type.prototype, 'Expected a replica class.');
    for (const { replica, isHidden } of (
      catalog.find((Type as Partial<ReplicaType>)?.$schema)?.entities ?? entities
    ).values()) {
      if (!isHidden && (!Type || replica instanceof Type)) found.push(replica as InstanceType<T>);
    }
    return found;
  }

  /** The entity with a network id, if it is here. */
  get(networkId: number): Replica | undefined {
    return this.#world.find(networkId);
  }

  /** On the host: gives an entity to another peer. Whatever its former owner sends afterwards is ignored. */
  setOwner(entity: Replica, owner: string): void {
    demand(this.isHost, 'Only the host can set an owner.', 'not-authority');
    demand(demandEntity(entity).world === this.#world, 'The entity is not spawned.', 'invalid-state');
    demandOwner(owner);
    transfer(this.#world, demandEntity(entity), owner);
  }

  /** Applies `onOwnerLeave` to the entities of a peer that has gone. */
  releaseOwner(id: string): void {
    release(this.#world, this.#world.ownedBy(id), this.getConnection(id) ?? this.#allocConnection(id, this));
  }

  /**
   * Changes role, keeping every entity and its owner, but for those of a mesh's leavers. Each connection starts again, as
   * if it had just been pushed.
   */
  setRole(role: ReplicaRole, options: { hostId?: string } = {}): void {
    checkOneOf('role', role, ['server', 'client', 'peer']);
    checkOptionNames(options ?? {}, ['hostId']);
    this.#switchboard?.unpairAll();
    this.#world.setIdentity(role, this.id, options?.hostId);
    this.#orphans.review();
    for (const connection of this.connections) this.#switchboard?.push(connection);
  }

  /**
   * Starts replicating with a connected peer, once it has pushed us too. Entities that both have are kept. Those of
   * our own that the host lacks are offered to it, except where `offer` returns false.
   */
  pushConnection(address: string, options: { offer?: (entity: Replica) => boolean } = {}): ReplicaConnection {
    const world = this.#world;
    const switchboard = this.#switchboard;
    demand(switchboard?.peer.isConnected(address), `There is no connection to ${address}.`, 'invalid-state');
    const connection = this.getConnection(address) ?? this.#allocConnection(address, this);
    const offer = options?.offer;
    if (offer || this.role === 'client') {
      for (const entity of world.ownedBy(this.id)) entity.isWithheld = offer?.(entity.replica) === false;
    }
    if (this.role === 'client' && world.sessions.size === 0) world.setIdentity('client', this.id, address);
    switchboard?.push(connection);
    world.emit('connection', connection);
    return connection;
  }

  /** Stops replicating with a peer. Every entity stays as it is: see `releaseOwner`. */
  popConnection(address: string): void {
    this.#pop(address, false);
  }

  /** The connection to a peer, if it has been pushed. */
  getConnection(address: string): ReplicaConnection | undefined {
    return this.#switchboard?.get(address);
  }

  /** Runs one tick now. */
  update(): void {
    this.#tick(0);
  }

  /**
   * @internal Sends pending spawns, despawns and changes of owner now, to one remote or to all. What is `urgent` passes
   * their full windows.
   */
  $flush(address?: string, onlyForSpawns?: boolean, urgent?: Selection): void {
    const world = this.#world;
    if (onlyForSpawns && world.membershipTick !== world.tick) return;
    // In a mesh nobody relays, and the remote may name our spawn to a third peer.
    for (const session of world.sessions)
      if (!address || world.role === 'peer' || session.address === address)
        session.flush(false, !address || session.address === address ? urgent : undefined);
  }

  /** Counts and bytes by type name. Hand-written replicas are together under 'Replica'. */
  getStatistics(): Record<string, ReplicaStatistics> {
    const kinds = this.#world.catalog.kinds.filter(
      (kind) => kind.Type || kind.entities.size + kind.bytesSent + kind.bytesReceived,
    );
    return Object.fromEntries(
      kinds.map(({ name, entities, bytesSent, bytesReceived }) => [
        name,
        { count: [...entities].filter((entity) => !entity.isHidden).length, bytesSent, bytesReceived },
      ]),
    );
  }

  /** Called by the peer. */
  onAttach(peer: Peer): void {
    demand(!this.#switchboard, 'The manager is already attached.', 'invalid-state');
    this.#switchboard = new Switchboard(this.#world, peer, this.worldId, this.#managesConnections);
    this.#world.setPeer(peer);
    if (!peer.isActive()) return;
    this.onInitialize();
    for (const id of peer.getConnectionList()) this.onConnect({ id });
  }

  /** Called by the peer. */
  onDetach(): void {
    for (const { address } of this.connections) this.popConnection(address);
    this.onShutdown();
    this.#world.setPeer(undefined);
    this.#switchboard?.port.close();
    this.#switchboard = undefined;
  }

  /** Called by the peer. */
  onInitialize(): void {
    const { peer } = this.#switchboard as Switchboard;
    const world = this.#world;
    this.onShutdown();
    world.setIdentity(world.role, peer.getInternalId(), world.hostId);
    this.#ticker = new Ticker(peer.clock, this.tickRate, world.tick);
    if (this.#ticksItself) this.#ticker.run(world.tick, (tick) => this.#tick(tick));
  }

  /** Called by the peer. */
  onShutdown(): void {
    this.#ticker?.stop();
    this.#orphans.review(true);
  }

  /** Called by the peer. */
  onConnect({ id }: { id: string }): void {
    if (this.#managesConnections) this.pushConnection(id);
  }

  /** Called by the peer. */
  onDisconnect({ id }: { id: string }): void {
    const world = this.#world;
    const connection = this.getConnection(id);
    const wasServer = this.role === 'client' && world.hostId === id;
    this.#pop(id, true);
    const strays = [...(wasServer ? world.entities.values() : world.ownedBy(id))];
    if (connection && this.#managesConnections) this.#orphans.release(strays, connection);
    // The host cannot remove or take over what never reached it.
    else world.hostSession?.intake.removeStrays(strays, true);
  }

  #pop(address: string, isGone: boolean): void {
    this.#switchboard?.pop(address, isGone);
    if (this.role === 'client' && this.hostId === address) this.#world.setIdentity('client', this.id, undefined);
  }

  #tick(dueTick: number): void {
    const world = this.#world;
    demand(!this.#isTicking, 'update() cannot run inside a tick.', 'invalid-state');
    this.#isTicking = true;
    try {
      world.tick = Math.max(world.tick + 1, dueTick);
      this.#orphans.tick();
      world.references?.follow(true);
      world.emit('tick', world.tick);
      for (const { replica } of world.handWritten) world.guard(() => replica.onUserReplicaPreSerializeTick());
      sampleAll(world);
      world.references?.follow(true);
      world.guard(() => world.hooks.ticked?.((world.tick * 1000) / this.tickRate));
      const shared = new Map<Entity, Output>();
      for (const session of world.sessions) {
        session.flush(true);
        if (session.isOpen && session.tick(shared)) this.#switchboard?.port.requestPull(session.address);
      }
    } finally {
      this.#isTicking = false;
    }
  }
}
