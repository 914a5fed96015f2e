import type { BitStream } from '@rallynet/bitstream';
import { demand } from '../errors.ts';
import type { ReplicaManager } from '../manager/replica-manager.ts';
import { demandEntity } from '../manager/spawning.ts';
import type { Session } from '../session/session.ts';
import type { ChannelSendParameters, ConstructionMode, SendSerializeResult } from './hook-types.ts';
import type { Replica } from './replica.ts';

/** One remote, as a manager sees it. Extend it, and give the manager `allocConnection`, to override its hooks. */
export class ReplicaConnection {
  /** The remote's id. */
  readonly address: string;
  /** The manager that it belongs to. */
  readonly manager: ReplicaManager;
  /** The most state to send it each second. The default is the manager's option, or else what the link takes. */
  bytesPerSecond: number | undefined;
  /** Where it looks from, in every interest grid. By default it sees around each entity that it owns in the grid. */
  viewpoint: { x: number; y: number; radius?: number } | Replica | undefined;
  /** @internal Also send it what interest hides and what only owners see, so that it can take over as host. */
  $standby = false;
  /** @internal It hosts in our place. It is offered nothing that went with our hosting, so our despawns of those are undone. */
  $succeedsUs = false;
  /** @internal Present while both ends have pushed the connection and their definitions match. */
  $session: Session | undefined;

  constructor(address: string, manager: ReplicaManager) {
    this.address = address;
    this.manager = manager;
  }

  /** Whether the remote is the server, or a mesh's host. */
  get isHost(): boolean {
    return !this.manager.isHost && this.manager.hostId === this.address;
  }

  /** Whether both ends have agreed to replicate. Nothing is sent before. */
  get isValidated(): boolean {
    return this.$session !== undefined;
  }

  /** True until the remote has been sent the whole of its first download. */
  get isFirstConstruction(): boolean {
    return !this.$session?.pages.isUploaded;
  }

  /** Makes a replica from what its `writeAllocationId` wrote. Returning nothing skips it, unless it is a defined type. */
  allocReplica(_allocationId: BitStream, _manager: ReplicaManager): Replica | undefined {
    return undefined;
  }

  /** Whether the remote has `replica`, or is about to. A server takes a client's word for that only if it is the owner. */
  hasReplicaConstructed(replica: Replica): boolean {
    const entity = demandEntity(replica);
    return !!this.$session?.isShared(entity);
  }

  /** Every replica that the remote has, or is about to. */
  getConstructedReplicas(): Replica[] {
    return this.manager.all().filter((replica) => this.hasReplicaConstructed(replica));
  }

  /** How to decide what the remote has. It must always give the same answer. */
  queryConstructionMode(): ConstructionMode {
    return 'query-replica-for-construction-and-destruction';
  }

  /** In the mode 'query-connection-for-replica-list': push onto the lists what the remote should gain and lose. */
  queryReplicaList(_toCreate: Replica[], _toDestroy: Replica[]): void {}

  /** Writes data that arrives before the first replica. */
  serializeOnDownloadStarted(_stream: BitStream): void {}

  /** Reads what `serializeOnDownloadStarted` wrote. */
  deserializeOnDownloadStarted(_stream: BitStream): void {}

  /** Writes data that arrives after the last replica of the first download. */
  serializeOnDownloadComplete(_stream: BitStream): void {}

  /** Reads what `serializeOnDownloadComplete` wrote. */
  deserializeOnDownloadComplete(_stream: BitStream): void {}

  /** Runs the construction and destruction queries now, instead of at the next tick. */
  autoConstructByQuery(): void {
    this.$session?.flush(true);
  }

  /** Creates and destroys replicas on the remote now, without the queries. A replica in both lists is left alone. */
  sendConstruction(toCreate: readonly Replica[], toDestroy: readonly Replica[] = []): void {
    demand([toCreate, toDestroy].every(Array.isArray), 'Expected arrays of replicas.');
    const session = this.#validated();
    session.flush();
    session.audience.applyLists(toCreate, toDestroy);
    session.flush();
  }

  /** Sends channels now, changed or not, to a remote that has `replica`. They arrive in its `deserialize`. */
  sendSerialize(
    replica: Replica,
    channels: readonly (BitStream | undefined)[],
    options: { timestamp?: number; sendParameters?: readonly ChannelSendParameters[] } = {},
  ): SendSerializeResult {
    return this.#validated().channels.sendGiven(demandEntity(replica), channels, options);
  }

  /** Does now, for one replica, what each tick does: asks it, serialises it, and sends the channels that changed. */
  sendSerializeIfChanged(replica: Replica): SendSerializeResult {
    return this.#validated().channels.sendIfChanged(demandEntity(replica));
  }

  #validated(): Session {
    demand(this.$session, 'The connection is not validated yet.', 'invalid-state');
    return this.$session;
  }
}
