import type { RallynetError } from '@rallynet/bitstream';
import { checkOptionNames } from '@rallynet/bitstream/internal';
import type { Rpc, RpcOptions } from '@rallynet/peer';
import {
  checkDeadline,
  type Deadline,
  decodeValue,
  encodeValue,
  isThenable,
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
import { type Answer, type Call, defineEnvelope, EVERYONE, emptyAnswer, relayedTravel, travelOf } from './envelope.ts';

/** The options of a call on an entity. */
export interface EntityCallOptions {
  /** The peer to run it on. The default is the entity's authority. */
  to?: string;
  /** How long to wait for the reply: 10 s by default. */
  timeoutMs?: number;
  /** Abandons the call. */
  signal?: AbortSignal;
}

interface Handler {
  readonly Type: abstract new () => Replica;
  readonly rpc: Rpc<unknown, unknown>;
  readonly nameHash: number;
  readonly run: (entity: Replica, args: unknown, context: { from: string }) => unknown;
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
    this.#envelope = defineEnvelope(manager.worldId);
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
    if (options) checkOptionNames(options, ['to', 'timeoutMs', 'signal']);
    const { to = entity.writerId, timeoutMs, signal } = options ?? {};
    demand(
      to === undefined || (typeof to === 'string' && to !== EVERYONE),
      "`to` must be a peer's id. To reach everyone, call broadcast.",
    );
    const call = this.#callOf(entity, rpc, args as Args, options?.to === undefined);
    const deadline = { timeoutMs, signal };
    const { failure, data } = await (to === world.id
      ? this.#runOwn(call, rpc.name, deadline)
      : this.#route(entity, call, world.id, to, deadline));
    if (failure === undefined) return decodeReply(rpc, data, to);
    if (failure === 'definition') throw malformed(rpc.name, to);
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
    this.#spread(entity, this.#callOf(entity, rpc, args as Args, false), world.id);
  }

  #callOf<Args>({ id }: Entity, rpc: Rpc<Args, unknown>, args: Args, isForAuthority: boolean): Call {
    return {
      id,
      nameHash: this.#hashOf(rpc),
      isForAuthority,
      travel: travelOf(rpc),
      data: encodeValue(rpc.args, args),
    };
  }

  #hashOf(rpc: { readonly name: string }): number {
    demand(typeof rpc?.name === 'string', 'Expected an RPC from defineRpc.');
    const hash = hashText(rpc.name);
    if (!this.#names.has(hash)) this.#names.set(hash, rpc.name);
    return hash;
  }

  /** Not `async`: the peer limits pending handlers, and a stall can release any number of calls in one go. */
  #onCall(call: Call, sender: string): Answer | Promise<Answer> {
    const world = this.#world;
    const connection = world.manager.getConnection(sender);
    const entity = world.entities.get(call.id);
    if (!entity || !connection?.$session || !this.#mayCall(connection.$session, entity)) return emptyAnswer('object');
    const from = world.role === 'client' ? (call.from ?? sender) : sender;
    if (call.to !== EVERYONE) {
      const to = (call.isForAuthority ? entity.writerId : call.to) ?? world.id;
      if (world.role === 'server' && to !== world.id) return this.#forward(entity, call, sender, to);
      if (call.isForAuthority && !entity.hasAuthority) return emptyAnswer('authority');
      return this.#run(call, from);
    }
    if (connection.isHost || entity.owner === sender) this.#spread(entity, call, from);
    return emptyAnswer();
  }

  /** A client may not learn of, or act on, an entity that it has not been shown. */
  #mayCall(session: Session, entity: Entity): boolean {
    if (this.#world.role !== 'server' || entity.owner === session.address || session.audience.shows(entity))
      return true;
    // The call may have come with the hello, before we have decided what to show.
    session.flush();
    return session.audience.shows(entity);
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
      if (code === 'not-connected' || code === 'disconnected' || code === 'queue-full') return emptyAnswer('gone');
      throw code === 'rpc-failed' ? replicaError(code, `${cause ?? ''}`) : error;
    } finally {
      peer?.off('disconnect', onDisconnect);
    }
  }

  #route(entity: Entity, call: Call, from: string, to: string | undefined, deadline: Deadline): Promise<Answer> {
    const world = this.#world;
    const next = world.role === 'client' ? world.hostId : to;
    const session = next === undefined ? undefined : world.manager.getConnection(next)?.$session;
    demand(session, `There is no connection to ${to ?? 'the host'}.`, 'not-connected');
    this.#bringUpToDate(session, entity);
    const onward = to === next || call.isForAuthority ? undefined : to;
    return session.peer.rpc(this.#envelope, ...this.#hop(session, call, from, onward, deadline));
  }

  #spread(entity: Entity, call: Call, from: string): void {
    const world = this.#world;
    for (const session of from === world.id || world.role === 'server' ? world.sessions : []) {
      this.#bringUpToDate(session, entity);
      if (session.address === from || !session.isShared(entity)) continue;
      const [passed, options] = this.#hop(session, call, from, EVERYONE, {});
      session.peer.rpc(this.#envelope, passed, Object.assign(options, { reply: false } as const));
    }
    this.#runAsync(call, from).then(
      ({ failure }) =>
        failure === 'definition' && world.report('error', malformed(this.#names.get(call.nameHash), from)),
      (error) => world.fail(error),
    );
  }

  /** What to send a neighbour of a call by `from`, and how. It runs for each receiver: spreads would double its time. */
  #hop(
    { address }: Session,
    call: Call,
    from: string,
    to: string | undefined,
    { timeoutMs, signal }: Deadline,
  ): [Call, RpcOptions & { to: string }] {
    const { id, nameHash, isForAuthority, travel, data } = call;
    const isForwarded = from !== this.#world.id;
    const isToServer = this.#world.role === 'client';
    const { reliability, priority, channel } = (isForwarded ? relayedTravel(travel) : travel) ?? {};
    return [
      {
        id,
        nameHash,
        isForAuthority,
        from: isForwarded ? from : undefined,
        to,
        timeoutMs: isToServer ? timeoutMs : undefined,
        travel: isToServer ? travel : undefined,
        data,
      },
      { to: address, reliability, priority, channel, timeoutMs, signal, isPortChannel: true, isForwarded },
    ];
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
      this.#runAsync(call, id).then(resolve, ({ message }: RallynetError) =>
        reject(replicaError('rpc-failed', `"${name}" failed at "${id}": ${message}`, message)),
      );
    }).finally(stopWatching);
  }

  async #runAsync(call: Call, from: string): Promise<Answer> {
    return this.#run(call, from);
  }

  /** Gives a promise only if the handler does. */
  #run({ id, nameHash, data }: Call, from: string): Answer | Promise<Answer> {
    const replica = this.#world.find(id);
    const handler = [...this.#handlers].findLast((each) => each.nameHash === nameHash && replica instanceof each.Type);
    if (!replica || !handler) return emptyAnswer(replica ? 'handler' : 'object');
    const answer = (reply: unknown): Answer => ({ data: encodeValue(handler.rpc.reply, reply) });
    let args: unknown;
    try {
      args = decodeValue(handler.rpc.args, data);
    } catch {
      return emptyAnswer('definition');
    }
    try {
      const result = handler.run(replica, args, { from });
      return isThenable(result) ? Promise.resolve(result).then(answer).catch(throwFailure) : answer(result);
    } catch (error) {
      return throwFailure(error);
    }
  }
}

function decodeReply<Reply>(rpc: Rpc<unknown, Reply>, data: Uint8Array, from: string | undefined): Reply {
  try {
    return decodeValue(rpc.reply, data);
  } catch (cause) {
    throw malformed(rpc.name, from, cause);
  }
}

function malformed(name: string | undefined, remote: string | undefined, cause?: unknown): RallynetError {
  return replicaError('rpc-malformed', `"${name}" has another definition at "${remote}".`, cause);
}

function throwFailure(error: unknown): never {
  throw replicaError('rpc-failed', `${(error as Error)?.message ?? error}`, error);
}
