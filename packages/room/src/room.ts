import { RallynetError } from '@rallynet/bitstream';
import type { Peer, Rpc, RpcContext } from '@rallynet/peer';
import type { RpcArguments, RpcResult } from '@rallynet/peer/internal';
import type { Replica, ReplicaManager, ReplicaState } from '@rallynet/replica';
import { teleport } from '@rallynet/replica/internal';
import type { Roster } from '@rallynet/transport';
import { EventEmitter } from 'eventemitter3';
import { type CallOptions, RoomCalls } from './calls/room-calls.ts';
import { demand, roomError } from './errors.ts';
import type { ViewReport } from './lag/lag-compensation.ts';
import type { HostDuty } from './membership/host-duty.ts';
import { Membership, type RoomStatus } from './membership/membership.ts';
import type { Settings } from './options.ts';
import { Ownership } from './ownership/ownership.ts';
import { Smoother } from './smoothing/smoother.ts';
import type { EntityView } from './smoothing/view.ts';

/** How long a member that leaves waits for its last messages to be acknowledged. */
const LEAVE_TIMEOUT_MS = 2000;

/** A broadcast that a member has no handler for, as a dedicated host may not, and a stranger's call. */
const NOT_THE_GAMES_FAULT = ['rpc-unknown', 'not-a-player'];

/** A room's events. What was already there when `joinRoom` resolved fires none: read `players` and `all`. */
export interface RoomEvents {
  /** A player came in. Their game is already listening, so they can be called. */
  join: (playerId: string) => void;
  /** A player left, timed out or was kicked. */
  leave: (playerId: string) => void;
  /** The room has a new host, and its world. Check `isHost`. */
  host: (hostId: string) => void;
  /** `status` changed. */
  status: (status: RoomStatus) => void;
  /** An entity appeared here: it was spawned, or came into interest. */
  spawn: (entity: Replica) => void;
  /** An entity went from here. */
  despawn: (entity: Replica) => void;
  /** An entity changed hands. */
  owner: (entity: Replica, previousOwner: string) => void;
  /** Runs `tickRate` times a second on every member, just before its state is sent. */
  tick: (tick: number) => void;
  /** Something went wrong. If it ended our stay, `status` is 'left'. With no listener, it goes to the console. */
  error: (error: RallynetError) => void;
}

/** @internal What prediction, lag compensation and recording listen to. */
export interface FeedEvents {
  /** An entity has a new state, whether received or sampled here. */
  state: NonNullable<ReplicaManager['$hooks']['applied']>;
  /** A tick's state has been sampled. */
  ticked: () => void;
  /** A player has said what it sees. */
  viewReport: (report: ViewReport, from: string) => void;
  /** Just before `left`, while prediction still runs. */
  leaving: () => void;
  left: () => void;
}

/** A shared world and the players in it. `joinRoom` makes one. */
export class Room extends EventEmitter<RoomEvents> {
  /** This player's id. */
  readonly id: string;
  /** The room's name. After a quick match or a join by code, it is the one that the server chose. */
  readonly name: string;
  /** The connections underneath, for raw messages, pings and statistics. */
  readonly peer: Peer;
  /** The replication underneath, for interest, budgets and RPCs on entities. */
  readonly replicas: ReplicaManager;
  /** @internal */
  readonly $membership: Membership;
  /** @internal */
  readonly $calls: RoomCalls;
  /** @internal */
  readonly $smoother: Smoother;
  /** @internal */
  readonly $feed: EventEmitter<FeedEvents> = new EventEmitter();
  readonly #ownership: Ownership;
  #left: Promise<void> | undefined;

  /** @internal */
  constructor(peer: Peer, replicas: ReplicaManager, roster: Roster, settings: Settings) {
    super();
    this.id = roster.id;
    this.name = roster.room;
    this.peer = peer;
    this.replicas = replicas;
    this.$membership = new Membership(peer, replicas, roster, settings, {
      onPlayer: (event, playerId) => this.#tell(event, playerId),
      onHost: (hostId) => this.#tell('host', hostId),
      onStatus: (status) => this.#tell('status', status),
      onError: (error) => this.$report(error),
      onFailure: (error) => {
        this.leave();
        this.$report(error);
      },
    });
    this.$calls = new RoomCalls(this.$membership);
    this.$smoother = new Smoother(replicas, peer.clock);
    this.#ownership = new Ownership(this.$membership);

    replicas.$hooks.applied = replicas.$hooks.sampled = (entity, timeMs, settled, restedUntilMs) => {
      this.$smoother.timelines.recordState(entity, timeMs, settled, restedUntilMs);
      this.$feed.emit('state', entity, timeMs, settled, restedUntilMs);
    };
    replicas.$hooks.ticked = () => this.$feed.emit('ticked');
    replicas.on('spawn', (entity) => this.#tell('spawn', entity));
    replicas.on('despawn', (entity) => this.#tell('despawn', entity));
    replicas.on('owner', (entity, previousOwner) => this.#tell('owner', entity, previousOwner));
    replicas.on('tick', (tick) => this.#tell('tick', tick));
    peer.on('error', (error) => NOT_THE_GAMES_FAULT.includes((error as RallynetError).code) || this.$report(error));
  }

  /** The short code that others can join with, if the signaling server issued one. */
  get joinCode(): string | undefined {
    return this.$membership.roster.joinCode;
  }

  /** The secret that gets this player's entities back, when passed to a later `joinRoom` within the grace period. */
  get rejoinKey(): string {
    return this.$membership.keys.get(this.id) as string;
  }

  /** Whether this member hosts. That can change: see the `host` event. */
  get isHost(): boolean {
    return this.hostId === this.id && this.status !== 'left';
  }

  /** The host's id. A dedicated host is not among `players`. */
  get hostId(): string {
    return this.$membership.hostId;
  }

  /** A number that rises with each change of host. */
  get epoch(): number {
    return this.$membership.election.standing.epoch;
  }

  /** The players' ids, this one's included, in the order in which they would take over as host. */
  get players(): readonly string[] {
    return this.$membership.players;
  }

  /** 'reconnecting' while the host cannot be heard or is being replaced. 'left' is final. */
  get status(): RoomStatus {
    return this.$membership.status;
  }

  /** Makes an entity that everyone sees. It is this player's, unless the host names another `owner`. */
  spawn<E extends Replica>(Type: new () => E, values?: Partial<ReplicaState<E>>, options?: { owner?: string }): E;
  /** The same, for a `Type` that is one of several. */
  spawn<T extends new () => Replica>(
    Type: T,
    values?: Partial<ReplicaState<InstanceType<T>>>,
    options?: { owner?: string },
  ): InstanceType<T>;
  spawn(Type: new () => Replica, values?: object, options?: { owner?: string }): Replica {
    this.#requirePresent();
    if (options?.owner !== undefined && options.owner !== this.id) this.#requireHostAndPlayer(options.owner);
    return this.replicas.spawn(Type, values, options);
  }

  /** Removes an entity everywhere. Only its owner or the host may. */
  despawn(entity: Replica): void {
    this.replicas.despawn(entity);
  }

  /** The entities of a type, in their newest state. */
  all<T extends abstract new () => Replica>(Type: T): InstanceType<T>[] {
    return this.replicas.all(Type);
  }

  /** What to draw for an entity now: others' are interpolated a little in the past, and one's own show no delay. */
  smoothed<E extends Replica>(entity: E): EntityView<E> {
    return this.$smoother.viewOf(entity) as EntityView<E>;
  }

  /** Marks this tick's change to an entity as a jump, so that `smoothed` does not glide through it. */
  teleport(entity: Replica): void {
    demand(entity?.hasAuthority, 'Only the member that writes an entity may teleport it.', 'not-authority');
    teleport(entity);
  }

  /** Answers an RPC from the room's members, replacing any earlier handler. Returns a function that stops it. */
  handle<Args, Reply, Handler extends (args: Args, context: RpcContext) => RpcResult<Reply>>(
    rpc: Rpc<Args, Reply>,
    handler: Handler,
  ): () => void {
    return this.$calls.handle(rpc, handler);
  }

  /** Calls an RPC on the host, or `to` any player, and resolves with the reply. It always settles. */
  async call<Args, Reply>(
    rpc: Rpc<Args, Reply>,
    ...[args, options]: RpcArguments<Args, [options?: CallOptions]>
  ): Promise<Reply> {
    this.#requirePresent();
    return this.$calls.call(rpc, args as Args, options);
  }

  /** Runs an RPC on every member that can be reached, this one included, and asks for no replies. */
  broadcast<Args, Reply>(rpc: Rpc<Args, Reply>, ...[args]: RpcArguments<Args, []>): void {
    this.#requirePresent();
    this.$calls.broadcast(rpc, args as Args);
  }

  /** Asks the host for an entity of a `transferable` type. True means that it is now this player's to write. */
  requestOwnership(entity: Replica): Promise<boolean> {
    return this.#ownership.request(entity);
  }

  /** Hands an entity back to the host, for anyone to request. Does nothing if it is no longer this player's. */
  releaseOwnership(entity: Replica): Promise<void> {
    return this.#ownership.release(entity);
  }

  /** Sets the rule that this member applies to requests when it hosts. By default, what nobody holds is granted. */
  decideOwnership(decide: (entity: Replica, playerId: string) => boolean): void {
    this.#ownership.decide = decide;
  }

  /** Gives an entity to a player, asked or not. Host only. */
  setOwner(entity: Replica, playerId: string): void {
    this.#requireHostAndPlayer(playerId);
    this.replicas.setOwner(entity, playerId);
  }

  /** Removes a player, who gets a `kicked` error with `message`. Host only. */
  kick(playerId: string, message?: string): void {
    this.#requireHostAndPlayer(playerId);
    demand(playerId !== this.id, 'The host cannot kick itself. Call leave().');
    (this.$membership.duty as HostDuty).kick(playerId, message);
  }

  /** Leaves for good, after delivering the messages already sent. If this member hosts, another takes over. */
  leave(): Promise<void> {
    if (this.status !== 'left') {
      this.$membership.stop();
      this.$feed.emit('leaving');
      this.$feed.emit('left');
      this.#ownership.sendKept();
      this.replicas.$flush(undefined, false, true);
      this.#left = this.peer.disconnect({ timeoutMs: LEAVE_TIMEOUT_MS });
    }
    // A listener may call this from within the first call, which has yet to start disconnecting.
    return Promise.resolve().then(() => this.#left);
  }

  /** @internal Tells the game of an error, its own callbacks' included. */
  $report(caught: unknown): void {
    const error =
      caught instanceof RallynetError ? caught : roomError('callback-failed', `A callback threw ${caught}`, caught);
    try {
      if (!this.emit('error', error)) console.error(error);
    } catch (thrown) {
      console.error(thrown);
    }
  }

  /** @internal Runs the game's code. What it throws is reported, and stops nothing else. */
  $guard<T>(run: () => T): T | undefined {
    try {
      return run();
    } catch (error) {
      this.$report(error);
      return undefined;
    }
  }

  #tell<Name extends keyof RoomEvents>(name: Name, ...args: EventEmitter.EventArgs<RoomEvents, Name>): void {
    if (!this.#left) this.$guard(() => this.emit(name, ...args));
  }

  #requirePresent(): void {
    demand(this.status !== 'left', 'This room has been left. Call joinRoom again.', 'left');
  }

  #requireHostAndPlayer(playerId: string): void {
    demand(this.isHost, 'Only the host may do this. Check room.isHost.', 'not-host');
    if (!this.$membership.isMember(playerId)) {
      throw roomError('not-a-player', `${JSON.stringify(playerId)} is not in this room. Check room.players.`);
    }
  }
}
