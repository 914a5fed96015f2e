import {
  BitStream,
  type BitType,
  bool,
  bytes,
  f64,
  optional,
  type RallynetError,
  struct,
  u32,
  utf8,
  varUint,
} from '@rallynet/bitstream';
import { defineRpc, type Rpc } from '@rallynet/peer';
import {
  checkDeadline,
  type Deadline,
  type RpcArguments,
  type RpcResult,
  watchDeadline,
} from '@rallynet/peer/internal';
import { hashText } from '../coding/hash.ts';
import { demand, type ReplicaErrorCode, replicaError } from '../errors.ts';
import type { ReplicaManager } from '../manager/replica-manager.ts';
import { demandEntity } from '../manager/spawning.ts';
import type { World } from '../manager/world.ts';
import type { Entity } from '../model/entity.ts';
import type { Replica } from '../model/replica.ts';
import type { Session } from '../session/session.ts';

/** The options of a call on an entity. */
export interface EntityCallOptions {
  /** The peer to run it on. The default is the entity's authority. */
  to?: string;
  /** How long to wait for the reply: 10 s by default. */
  timeoutMs?: number;
  /** Abandons the call. */
  signal?: AbortSignal;
}

/** One call, as it travels inside the world's single peer RPC. A server forwards it without knowing its types. */
interface Call {
  id: number;
  nameHash: number;
  /** It is meant for the entity's authority, whoever that is when it arrives. */
  isForAuthority: boolean;
  /** Set by a server that passes on a client's call. */
  from?: string;
  /** Another peer that it is meant for, or '' for everyone. */
  to?: string;
  /** How long a server should wait for that peer. */
  timeoutMs?: number;
  data: Uint8Array;
}

/** A reply's bytes, or why there was nobody to give one. */
interface Answer {
  failure?: string;
  data: Uint8Array;
}

interface Handler {
  readonly Type: abstract new () => Replica;
  readonly rpc: Rpc<unknown, unknown>;
  readonly nameHash: number;
  readonly run: (entity: Replica, args: unknown, context: { from: string }) => unknown;
}

const EVERYONE = '';

function emptyAnswer(failure?: string): Answer {
  return { failure, data: new Uint8Array() };
}

export function encode<T>(type: BitType<T> | undefined, value: T): Uint8Array {
  const stream = new BitStream();
  if (type) stream.write(type, value);
  return stream.getData();
}

function decode<T>(type: BitType<T> | undefined, data: Uint8Array): T {
  return (type && new BitStream(data).read(type)) as T;
}

/** Runs RPCs on entities, wherever they are: here, on a neighbour, or on another client by way of the server. */
export class EntityRpcs {
  readonly #world: World;
  readonly #envelope: Rpc<Call, Answer>;
  readonly #handlers = new Set<Handler>();
  /** The RPCs that are called or handled here, by hash. */
  readonly #names = new Map<number, string>();

  /** Make one for each manager that calls, serves or forwards entity RPCs. So a server always needs one. */
  constructor(manager: ReplicaManager) {
    const world = manager?.$internals;
    demand(world, 'Expected a ReplicaManager, such as room.replicas.');
    demand(!world.onPeer, 'This manager already has an EntityRpcs: use that one.', 'invalid-state');
    this.#world = world;
    this.#envelope = defineRpc(`replica/${manager.worldId}`, {
      args: struct({
        id: varUint,
        nameHash: u32,
        isForAuthority: bool,
        from: optional(utf8),
        to: optional(utf8),
        timeoutMs: optional(f64),
        data: bytes,
      }),
      reply: struct({ failure: optional(utf8), data: bytes }),
    });
    this.#envelope.$countAs = ({ nameHash }) => this.#names.get(nameHash);
    world.onPeer = (peer) => {
      world.peer?.unregisterAsRemoteProcedureCall(this.#envelope);
      peer?.registerAsRemoteProcedureCall(this.#envelope, (call, { from }) => this.#onCall(call, from));
    };
    world.onPeer(world.peer);
  }

  /** Serves `rpc` for the entities of a class. Any peer that has the entity can call it. Returns a function to stop. */
  handle<
    T extends abstract new (
      ...args: never[]
    ) => Replica,
    Args,
    Reply,
    Run extends (entity: InstanceType<T>, args: Args, context: { from: string }) => RpcResult<Reply>,
  >(Type: T, rpc: Rpc<Args, Reply>, run: Run): () => void {
    demand(Type?.prototype && typeof run === 'function', 'Expected a replica class, an RPC and a function.');
    const handler = { Type, rpc, run, nameHash: this.#hashOf(rpc) } as unknown as Handler;
    for (const old of this.#handlers) {
      if (old.nameHash !== handler.nameHash) continue;
      demand(old.rpc.name === rpc.name, `Rename the RPC "${rpc.name}": its hash is that of "${old.rpc.name}".`);
      if (old.Type === Type) this.#handlers.delete(old);
    }
    this.#handlers.add(handler);
    return () => void this.#handlers.delete(handler);
  }

  /** Runs `rpc` on an entity, at its authority unless `to` names another peer, and resolves with the reply. */
  async call<Args, Reply>(
    replica: Replica,
    rpc: Rpc<Args, Reply>,
    ...[args, options]: RpcArguments<Args, [options?: EntityCallOptions]>
  ): Promise<Reply> {
    const entity = demandEntity(replica);
    const world = this.#world;
    demand(entity.world === world, 'The entity is not spawned.', 'rpc-no-object');
    const { to = entity.writerId, timeoutMs, signal } = options ?? {};
    demand(to !== EVERYONE, "`to` must be a peer's id. To reach everyone, call broadcast.");
    const isForAuthority = options?.to === undefined;
    const call = { id: entity.id, nameHash: this.#hashOf(rpc), isForAuthority, data: encode(rpc.args, args as Args) };
    const travel = { ...travelOf(rpc), timeoutMs, signal };
    const { failure, data } = await (to === world.id
      ? this.#runOwn(call, rpc.name, travel)
      : this.#route(entity, call, world.id, to, travel));
    if (failure === undefined) return decode(rpc.reply, data);
    demand(failure !== 'authority', `"${rpc.name}" came while its ${entity.kind.name} changed hands.`, 'not-authority');
    demand(failure !== 'gone', `Lost "${to}" before it answered "${rpc.name}".`, 'disconnected');
    const code: ReplicaErrorCode = failure === 'handler' ? 'rpc-unknown' : 'rpc-no-object';
    throw replicaError(code, `"${rpc.name}" found no ${failure === 'handler' ? failure : entity.kind.name} at ${to}.`);
  }

  /** Runs `rpc` on an entity wherever it exists, here too, with no reply. Its owner or the host may. */
  broadcast<Args>(replica: Replica, rpc: Rpc<Args, unknown>, ...[args]: RpcArguments<Args, []>): void {
    const entity = demandEntity(replica);
    const world = this.#world;
    demand(entity.world === world, 'The entity is not spawned.', 'rpc-no-object');
    demand(world.isHost || entity.owner === world.id, 'Only the owner or the host can broadcast.', 'not-authority');
    const call = {
      id: entity.id,
      nameHash: this.#hashOf(rpc),
      isForAuthority: false,
      data: encode(rpc.args, args as Args),
    };
    this.#spread(entity, { ...call, to: EVERYONE }, world.id, travelOf(rpc));
  }

  #hashOf(rpc: { readonly name: string }): number {
    demand(typeof rpc?.name === 'string', 'Expected an RPC from defineRpc.');
    const hash = hashText(rpc.name);
    if (!this.#names.has(hash)) this.#names.set(hash, rpc.name);
    return hash;
  }

  async #onCall(call: Call, sender: string): Promise<Answer> {
    const world = this.#world;
    const connection = world.manager.getConnection(sender);
    const entity = world.entities.get(call.id);
    // A client may not learn of, or act on, an entity that it has not been shown.
    const isKnown =
      entity &&
      connection?.$session &&
      (world.role !== 'server' || connection.$session.audience.shows(entity) || entity.owner === sender);
    if (!isKnown) return emptyAnswer('object');
    const from = world.role === 'client' ? (call.from ?? sender) : sender;
    if (call.to !== EVERYONE) {
      const to = (call.isForAuthority ? entity.writerId : call.to) ?? world.id;
      if (world.role === 'server' && to !== world.id) return this.#forward(entity, call, sender, to);
      if (call.isForAuthority && !entity.hasAuthority) return emptyAnswer('authority');
      return this.#run(call, from);
    }
    if (connection.isHost || entity.owner === sender) this.#spread(entity, call, from, {});
    return emptyAnswer();
  }

  /** On a server: passes a client's call to another, and waits no longer than that client stays. */
  async #forward(entity: Entity, call: Call, from: string, to: string): Promise<Answer> {
    const { peer } = this.#world;
    const stop = new AbortController();
    const onDisconnect = ({ id }: { id: string }): void => {
      if (id === from) stop.abort();
    };
    peer?.on('disconnect', onDisconnect);
    try {
      return await this.#route(entity, call, from, to, { timeoutMs: call.timeoutMs, signal: stop.signal });
    } catch (error) {
      // The caller is told what it would be if there were one hop.
      const { code, cause } = error as RallynetError;
      if (code === 'rpc-unknown') return emptyAnswer('handler');
      if (code === 'disconnected' || code === 'queue-full') return emptyAnswer('gone');
      throw code === 'rpc-failed' ? replicaError(code, `${cause ?? ''}`) : error;
    } finally {
      peer?.off('disconnect', onDisconnect);
    }
  }

  #route(
    entity: Entity,
    call: Call,
    from: string,
    to: string | undefined,
    options: Omit<EntityCallOptions, 'to'>,
  ): Promise<Answer> {
    const world = this.#world;
    const next = world.role === 'client' ? world.hostId : to;
    const session = next === undefined ? undefined : world.manager.getConnection(next)?.$session;
    demand(session, `There is no connection to ${to ?? 'the host'}.`, 'invalid-state');
    this.#bringUpToDate(session, entity);
    const onward = {
      to: to === next || call.isForAuthority ? undefined : to,
      timeoutMs: world.role === 'client' ? options.timeoutMs : undefined,
    };
    const passed = { ...call, from: from === world.id ? undefined : from, ...onward };
    return session.peer.rpc(this.#envelope, passed, { ...options, ...this.#addressed(session, from) });
  }

  #spread(entity: Entity, call: Call, from: string, options: object): void {
    const world = this.#world;
    const passed = { ...call, from: from === world.id ? undefined : from };
    for (const session of from === world.id || world.role === 'server' ? world.sessions : []) {
      this.#bringUpToDate(session, entity);
      if (session.address === from || !session.isShared(entity)) continue;
      session.peer.rpc(this.#envelope, passed, { ...options, ...this.#addressed(session, from), reply: false });
    }
    this.#run(call, from).catch((error) => world.fail(error));
  }

  #addressed({ address }: Session, from: string): { to: string; isPortChannel: boolean; isForwarded: boolean } {
    return { to: address, isPortChannel: true, isForwarded: from !== this.#world.id };
  }

  /** Sends a remote what is pending, and `entity` if it has come within its sight since the last tick. */
  #bringUpToDate(session: Session, entity: Entity): void {
    const { role, grids } = this.#world;
    const { interest } = entity.kind.fullRules;
    const { audience } = session;
    session.flush();
    if (role !== 'server' || typeof interest !== 'object' || audience.isByList || audience.shows(entity)) return;
    grids.get(interest)?.offer(session, entity);
  }

  /** Runs a call of our own, which fails as it would elsewhere. */
  #runOwn(call: Call, name: string, deadline: Deadline): Promise<Answer> {
    const { id, peer } = this.#world;
    let stopWatching: (() => void) | undefined;
    checkDeadline(deadline);
    return new Promise<Answer>((resolve, reject) => {
      stopWatching = watchDeadline(peer?.clock, name, id, deadline, reject);
      this.#run(call, id).then(resolve, ({ message }: RallynetError) =>
        reject(replicaError('rpc-failed', `"${name}" failed at "${id}": ${message}`, message)),
      );
    }).finally(stopWatching);
  }

  async #run({ id, nameHash, data }: Call, from: string): Promise<Answer> {
    const replica = this.#world.find(id);
    const handler = [...this.#handlers].findLast((each) => each.nameHash === nameHash && replica instanceof each.Type);
    if (!replica || !handler) return emptyAnswer(replica ? 'handler' : 'object');
    try {
      return { data: encode(handler.rpc.reply, await handler.run(replica, decode(handler.rpc.args, data), { from })) };
    } catch (error) {
      throw replicaError('rpc-failed', `${(error as Error)?.message ?? error}`, error);
    }
  }
}

/** A call follows the entity's construction on ordering channel 0, unless its definition names another. */
function travelOf({ reliability, priority, channel = 0 }: Rpc<unknown, unknown>): object {
  return { reliability, priority, channel };
}
