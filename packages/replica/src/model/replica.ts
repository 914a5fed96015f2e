import type { BitStream } from '@rallynet/bitstream';
import { demand } from '../errors.ts';
import type { ReplicaManager } from '../manager/replica-manager.ts';
import { bareSchema } from './catalog.ts';
import type { ReplicaType } from './define-replica.ts';
import { Entity } from './entity.ts';
import type {
  ActionOnPopConnection,
  ConstructionState,
  DeserializeParameters,
  DestructionState,
  PeerToPeerMode,
  QuerySerializationResult,
  SerializationResult,
  SerializeParameters,
} from './hook-types.ts';
import type { ReplicaConnection } from './replica-connection.ts';

/** @internal The bookkeeping behind a replica. */
export let entityOf: (replica: Replica) => Entity;

/** The names that an entity adds to `Replica`. If it is generic, the first form fits a literal, the second a generic name. */
type FieldName<E> =
  keyof { [Name in keyof E as Exclude<Name, keyof Replica>]: unknown } | Exclude<keyof E, keyof Replica>;

function serializeIf(condition: boolean): QuerySerializationResult {
  return condition ? 'call-serialize' : 'do-not-call-serialize';
}

/**
 * An object that exists on several peers. `defineReplica` makes subclasses whose fields replicate by themselves, and
 * you can also extend it by hand. Every hook has a default that follows the type's rules. `State` is a defined type's
 * fields.
 */
export class Replica<State = unknown> {
  /** In the type alone, where it tells the fields from what a subclass adds. */
  declare protected readonly '~fields'?: State;
  readonly #entity: Entity = new Entity(this, (this.constructor as Partial<ReplicaType>).$schema ?? bareSchema());

  static {
    entityOf = (replica) => replica.#entity;
  }

  /** The same number on every peer, fixed at spawn. It is 0 before. */
  get networkId(): number {
    return this.#entity.id;
  }

  /** The id of the peer that owns it. */
  get owner(): string {
    return this.#entity.owner;
  }

  /** Whether writes made here are sent to the others. */
  get hasAuthority(): boolean {
    return this.#entity.hasAuthority;
  }

  /** True from its spawn to its despawn. */
  get isSpawned(): boolean {
    return this.#entity.isExposed;
  }

  /** The manager that has it, while one does. */
  get replicaManager(): ReplicaManager | undefined {
    return this.#entity.world?.manager;
  }

  /** The id of the peer that spawned it, whoever owns it now. */
  get creatingSystemGuid(): string {
    return this.#entity.creator;
  }

  /** The id of the connection whose message, or whose leaving, despawned it. */
  get deletingSystemGuid(): string | undefined {
    return this.#entity.deleter;
  }

  /** Calls `listener` when a field's replicated value changes, on the authority too. Returns a function to stop. */
  onChange<E, Name extends FieldName<E> & keyof E & string>(
    this: E,
    name: Name,
    listener: (value: E[Name], previous: E[Name]) => void,
  ): () => void {
    const entity = (this as Replica).#entity;
    const member = entity.schema.allMembers.find((each) => each.name === name);
    demand(member, `There is no field "${name}".`);
    demand(typeof listener === 'function', 'A handler is a function.');
    const watcher = {
      member,
      listener: listener as (value: unknown, previous: unknown) => void,
      endsWithDespawn: entity.isSpawning,
    };
    entity.watchers ??= new Set();
    entity.watchers.add(watcher);
    return () => void entity.watchers?.delete(watcher);
  }

  /** Despawns it everywhere, as the manager's `despawn` does. */
  broadcastDestruction(): void {
    this.replicaManager?.despawn(this);
  }

  /** Writes what the remote's `allocReplica` needs to pick a class. A defined type need write nothing. */
  writeAllocationId(_stream: BitStream, _destination: ReplicaConnection): void {}

  /** Whether `destination`, which does not have it, should now. */
  queryConstruction(destination: ReplicaConnection, manager: ReplicaManager): ConstructionState {
    const { interest } = this.#entity.kind.fullRules;
    if (!manager.isHost && this.owner !== manager.id) return 'never-construct';
    if (typeof interest !== 'function' || manager.role !== 'server') return 'send-construction';
    return this.owner === destination.address || interest(this, destination.address)
      ? 'send-construction'
      : 'no-action';
  }

  /** Whether `destination`, which has it, should lose it. */
  queryDestruction(destination: ReplicaConnection, manager: ReplicaManager): DestructionState {
    const { interest } = this.#entity.kind.fullRules;
    if (typeof interest !== 'function' || manager.role !== 'server') return 'do-not-query-destruction';
    return this.owner === destination.address || interest(this, destination.address) ? 'no-action' : 'send-destruction';
  }

  /** Whether `source` may create it here. Its fields are already filled in. */
  queryRemoteConstruction(source: ReplicaConnection): boolean {
    const { spawnBy } = this.#entity.kind.fullRules;
    return source.isHost || (typeof spawnBy === 'function' ? spawnBy(this, source.address) : spawnBy === 'anyone');
  }

  /** Writes data that is sent only with its construction. */
  serializeConstruction(_stream: BitStream, _destination: ReplicaConnection): void {}

  /** Reads what `serializeConstruction` wrote. Returning false refuses the construction. */
  deserializeConstruction(_stream: BitStream, _source: ReplicaConnection): boolean {
    return true;
  }

  /** Runs once every replica of the same page has been constructed, so that they can refer to each other. */
  postDeserializeConstruction(_source: ReplicaConnection): void {}

  /** Takes the place of `serializeConstruction` after the answer 'already-exists-remotely'. */
  serializeConstructionExisting(_stream: BitStream, _destination: ReplicaConnection): void {}

  /** Reads what `serializeConstructionExisting` wrote. */
  deserializeConstructionExisting(_stream: BitStream, _source: ReplicaConnection): void {}

  /** On the host: writes a reply to a player whose construction it accepted. */
  serializeConstructionRequestAccepted(_stream: BitStream, _requester: ReplicaConnection): void {}

  /** Reads what `serializeConstructionRequestAccepted` wrote. */
  deserializeConstructionRequestAccepted(_stream: BitStream, _host: ReplicaConnection): void {}

  /** On the host: writes a reply to a player whose construction it refused. */
  serializeConstructionRequestRejected(_stream: BitStream, _requester: ReplicaConnection): void {}

  /** Reads what `serializeConstructionRequestRejected` wrote. A defined type then despawns; a hand-written one stays. */
  deserializeConstructionRequestRejected(_stream: BitStream, _host: ReplicaConnection): void {}

  /** Writes data that is sent with its destruction. */
  serializeDestruction(_stream: BitStream, _destination: ReplicaConnection): void {}

  /** Reads what `serializeDestruction` wrote. Returning false keeps it here, cut off from `source`. */
  deserializeDestruction(_stream: BitStream, _source: ReplicaConnection): boolean {
    return true;
  }

  /** Runs when a remote destroys it or its owner leaves, before it is removed. */
  preDestruction(_source: ReplicaConnection): void {}

  /** Runs after a remote has caused its removal, or its construction was refused here: free what it holds. */
  deallocReplica(_source: ReplicaConnection): void {}

  /** What to do now that its owner has gone. On the host, 'do-nothing' makes the host its owner. */
  queryActionOnPopConnection(_dropped: ReplicaConnection): ActionOnPopConnection {
    if (this.#entity.kind.fullRules.onOwnerLeave === 'keep') return 'do-nothing';
    return this.replicaManager?.isHost ? 'delete-replica-and-broadcast-destruction' : 'delete-replica';
  }

  /** Runs after `queryActionOnPopConnection`, whatever that answered. */
  onPoppedConnection(_dropped: ReplicaConnection): void {}

  /** Runs once a tick, before anything is serialised. */
  onUserReplicaPreSerializeTick(): void {}

  /** Whether to send its fields and channels to `destination` in this tick. */
  querySerialization(destination: ReplicaConnection): QuerySerializationResult {
    return serializeIf(this.#entity.flowsTo(destination.address));
  }

  /**
   * Whether to accept channels from `source`. By default it accepts the host; and the owner too, unless
   * `querySerialization` says that state flows the other way.
   */
  queryRemoteSerialization(source: ReplicaConnection): boolean {
    if (source.isHost) return true;
    if (this.querySerialization(source) === 'call-serialize') return false;
    return this.#entity.writerId === source.address || this.#entity.hasManyOwners;
  }

  /** Writes state by hand, in up to 16 channels. A defined type's fields are sent besides. */
  serialize(_parameters: SerializeParameters): SerializationResult {
    return 'do-not-serialize';
  }

  /** Runs for each message of channels that is sent, to count its bytes. */
  onSerializeTransmission(_message: BitStream, _destination: ReplicaConnection): void {}

  /** Reads the channels that `serialize` wrote. */
  deserialize(_parameters: DeserializeParameters): void {}

  /** A preset for `queryConstruction`: its owner sends it, and the server relays it. */
  queryConstructionClientConstruction(_destination: ReplicaConnection): ConstructionState {
    return this.replicaManager?.isHost || this.owner === this.replicaManager?.id
      ? 'send-construction'
      : 'never-construct';
  }

  /** A preset for `queryConstruction`: only the server sends it. */
  queryConstructionServerConstruction(_destination: ReplicaConnection): ConstructionState {
    return this.replicaManager?.isHost ? 'send-construction' : 'never-construct';
  }

  /** A preset for `queryConstruction` in a mesh, with no relay. */
  queryConstructionPeerToPeer(
    _destination: ReplicaConnection,
    mode: PeerToPeerMode = 'single-owner',
  ): ConstructionState {
    if (mode === 'single-owner')
      return this.owner === this.replicaManager?.id ? 'send-construction' : 'never-construct';
    if (mode === 'static-authoritative') return 'already-exists-remotely';
    if (mode === 'static-not-authoritative') return 'already-exists-remotely-do-not-construct';
    return mode === 'multi-owner-authoritative' ? 'send-construction' : 'no-action';
  }

  /** A preset for `queryRemoteConstruction`: anyone may create it. */
  queryRemoteConstructionClientConstruction(_source: ReplicaConnection): boolean {
    return true;
  }

  /** A preset for `queryRemoteConstruction`: only the server may create it. */
  queryRemoteConstructionServerConstruction(source: ReplicaConnection): boolean {
    return source.isHost;
  }

  /** A preset for `queryRemoteConstruction`: any peer may create it. */
  queryRemoteConstructionPeerToPeer(_source: ReplicaConnection): boolean {
    return true;
  }

  /** A preset for `querySerialization`: its owner sends, and the server relays to everyone else. */
  querySerializationClientSerializable(destination: ReplicaConnection): QuerySerializationResult {
    const manager = this.replicaManager;
    return serializeIf(manager?.isHost ? this.owner !== destination.address : this.owner === manager?.id);
  }

  /** A preset for `querySerialization`: only the server sends. */
  querySerializationServerSerializable(_destination: ReplicaConnection): QuerySerializationResult {
    return serializeIf(this.replicaManager?.isHost === true);
  }

  /** A preset for `querySerialization` in a mesh. In any mode but 'single-owner', every peer is trusted to send. */
  querySerializationPeerToPeer(
    _destination: ReplicaConnection,
    mode: PeerToPeerMode = 'single-owner',
  ): QuerySerializationResult {
    this.#entity.hasManyOwners = mode !== 'single-owner';
    return serializeIf(mode === 'single-owner' ? this.owner === this.replicaManager?.id : !mode.includes('-not-'));
  }

  /** A preset for `queryActionOnPopConnection` on a client: delete it. */
  queryActionOnPopConnectionClient(_dropped: ReplicaConnection): ActionOnPopConnection {
    return 'delete-replica';
  }

  /** A preset for `queryActionOnPopConnection` on the server: delete it, and tell the others. */
  queryActionOnPopConnectionServer(_dropped: ReplicaConnection): ActionOnPopConnection {
    return 'delete-replica-and-broadcast-destruction';
  }

  /** A preset for `queryActionOnPopConnection` in a mesh: delete it, as every other peer does. */
  queryActionOnPopConnectionPeerToPeer(_dropped: ReplicaConnection): ActionOnPopConnection {
    return 'delete-replica';
  }
}

/** Whether `replica` decides for itself who is sent it, as a level's own objects do. Then the host may never send it. */
export function picksItsAudience(replica: Replica): boolean {
  return replica.queryConstruction !== Replica.prototype.queryConstruction;
}
