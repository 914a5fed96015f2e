import { checkOptionNames } from '@rallynet/bitstream/internal';
import type { Rpc, RpcContext, RpcOptions } from '@rallynet/peer';
import { roomError } from '../errors.ts';
import type { Membership } from '../membership/membership.ts';

/** The options of `Room.call`. */
export interface CallOptions extends Pick<RpcOptions, 'timeoutMs' | 'signal'> {
  /** The player to call. The default is the host, even if that is us. */
  to?: string;
}

/** Runs RPCs among a room's members, and only among them. */
export class RoomCalls {
  readonly #membership: Membership;
  /** Each caller's latest call that waits for the news of its joining. Later calls must not overtake it. */
  readonly #waiting = new Map<string, RpcContext>();

  constructor(membership: Membership) {
    this.#membership = membership;
  }

  handle<Args>(rpc: Rpc<Args, unknown>, handler: (args: Args, context: RpcContext) => unknown): () => void {
    return this.#membership.peer.registerAsRemoteProcedureCall(rpc, (args, context) => {
      const { from } = context;
      const wasMember = this.#membership.isMember(from);
      if (wasMember && !this.#waiting.has(from)) return handler(args, context);
      this.#waiting.set(from, context);
      return this.#membership.awaitMember(from).then((isMember) => {
        if (this.#waiting.get(from) === context) this.#waiting.delete(from);
        // A call ahead of this one may have got its sender kicked.
        if ((wasMember || isMember) && !this.#membership.hasKicked(from)) return handler(args, context);
        throw roomError('not-a-player', 'Only members of the room may call this.');
      });
    });
  }

  call<Args, Reply>(rpc: Rpc<Args, Reply>, args: Args, options?: CallOptions): Promise<Reply> {
    const { peer, hostId } = this.#membership;
    if (options) checkOptionNames(options, ['to', 'timeoutMs', 'signal']);
    return peer.rpc(rpc, args, { ...options, ...laneOf(rpc), to: options?.to ?? hostId });
  }

  /** Calls one member and asks for no reply. */
  send<Args, Reply>(rpc: Rpc<Args, Reply>, args: Args, to: string = this.#membership.hostId): void {
    this.#membership.peer.rpc(rpc, args, { ...laneOf(rpc), to, reply: false });
  }

  broadcast<Args, Reply>(rpc: Rpc<Args, Reply>, args: Args): void {
    const { hostId, players } = this.#membership;
    for (const member of new Set([hostId, ...players])) this.send(rpc, args, member);
  }
}

/** Unless an RPC picks its own way, it keeps its order with spawns, despawns and joins, so it can refer to them. */
function laneOf(rpc: Pick<RpcOptions, 'channel' | 'reliability'>): RpcOptions {
  return { isPortChannel: (rpc.channel ?? rpc.reliability) === undefined };
}
