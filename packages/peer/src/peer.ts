import type { ConnectionStatistics } from './connection/statistics.ts';
import { checkConditions, type SimulatedConditions } from './connection/wire.ts';
import { check } from './errors.ts';
import { MessagingPeer } from './face/messaging-peer.ts';
import { type ToAll, type ToOne, toMode } from './messages/options.ts';
import type { PeerPlugin } from './plugin.ts';
import type { Port, PortHandler } from './ports/port.ts';
import type { RouterInterface } from './routing/router-interface.ts';
import type { CallOptions } from './rpc/caller.ts';
import type {
  NetworkIdLookup,
  Rpc,
  RpcContext,
  RpcOptions,
  RpcOutcome,
  RpcResult,
  RpcStatistics,
} from './rpc/definition.ts';

/** One end of any number of connections, over any transport: messages, time and remote procedure calls. */
export class Peer extends MessagingPeer {
  /**
   * Answers calls of `rpc`, in place of any earlier handler. What the handler throws rejects the caller's promise. Returns
   * a function that removes this handler, and no later one.
   */
  registerAsRemoteProcedureCall<Args, Reply, Handler extends (args: Args, context: RpcContext) => RpcResult<Reply>>(
    rpc: Rpc<Args, Reply>,
    handler: Handler,
  ): () => void {
    return this.$core.engineFor(rpc).callee.register({ rpc, handler });
  }

  /** The same, for calls that name an object, found in `objects` or else through `setNetworkIdManager`. */
  registerClassMemberRpc<
    Target,
    Args,
    Reply,
    Handler extends (target: Target, args: Args, context: RpcContext) => RpcResult<Reply>,
  >(
    rpc: Rpc<Args, Reply>,
    handler: Handler & ((target: Target, ...rest: never[]) => unknown),
    objects?: NetworkIdLookup<Target>,
  ): () => void {
    return this.$core.engineFor(rpc).callee.register({ rpc, handler, isMethod: true, objects });
  }

  /** Stops answering a function or a method. Safe while connected. */
  unregisterAsRemoteProcedureCall(rpc: { readonly name: string } | string): void {
    this.$core.rpc?.callee.unregister(rpc);
  }

  /** Sets where methods find their objects. */
  setNetworkIdManager(manager: NetworkIdLookup | undefined): void {
    this.$core.networkIds = manager;
  }

  /** Calls one peer, and resolves to its handler's reply. */
  rpc<Args, Reply>(
    rpc: Rpc<Args, Reply>,
    args: NoInfer<Args>,
    options: ToOne & RpcOptions & { reply?: true },
  ): Promise<Reply>;
  /** Calls every connected peer, and resolves once each has replied or failed. */
  rpc<Args, Reply>(
    rpc: Rpc<Args, Reply>,
    args: NoInfer<Args>,
    options: ToAll & RpcOptions & { reply: true },
  ): Promise<RpcOutcome<Reply>[]>;
  /** Calls without waiting for a reply. Returns whether any queue took the call. */
  rpc<Args, Reply>(
    rpc: Rpc<Args, Reply>,
    args: NoInfer<Args>,
    options: ((ToOne & { reply: false }) | (ToAll & { reply?: false })) & RpcOptions,
  ): boolean;
  rpc(rpc: Rpc<unknown, unknown>, args: unknown, options: CallOptions): Promise<unknown> | boolean {
    const { $core: core } = this;
    // Async, so that whatever is wrong with a call that gives a promise rejects that promise.
    const ask = async (): Promise<unknown> => core.engineFor(rpc).caller.ask(rpc, args, options);
    return (options?.reply ?? !options?.broadcast) ? ask() : core.engineFor(rpc).caller.tell(rpc, args, options);
  }

  /** The indices that a connected peer has given to the names that we have called. */
  getRpcMap(id: string): ReadonlyMap<string, number> | undefined {
    return this.$core.connectionsById.get(id)?.rpcMap;
  }

  /** A snapshot of the traffic of each procedure, by name, over all connections. */
  getRpcStatistics(): Map<string, RpcStatistics> {
    return this.$core.rpc?.ledger.copy() ?? new Map();
  }

  /** A snapshot of one connection's ping, loss, traffic and queues. */
  getStatistics(id: string): ConnectionStatistics | undefined {
    return this.$core.connectionsById.get(id)?.statistics();
  }

  /** Adds a plugin, unless it is attached already. If its `onAttach` throws, so does this, and it is left out. */
  attachPlugin(plugin: PeerPlugin): void {
    const { $core: core } = this;
    if (core.plugins.includes(plugin)) return;
    plugin.onAttach?.(this);
    core.plugins = [...core.plugins, plugin];
  }

  /** Removes a plugin. */
  detachPlugin(plugin: PeerPlugin): void {
    const { $core: core } = this;
    if (!core.plugins.includes(plugin)) return;
    core.plugins = core.plugins.filter((other) => other !== plugin);
    plugin.onDetach?.(this);
  }

  /** Gives `send` and `rpc` a way to peers that we are not connected to, in place of any earlier router. */
  setRouterInterface(router: RouterInterface): void {
    const { $core: core } = this;
    const { post } = core;
    check(router?.attach, 'Pass a router, such as new Router(options).');
    if (post.router) this.removeRouterInterface(post.router);
    router.attach(this, {
      receive: (from, message, options) =>
        core.deliver(from, message[0], message.subarray(1), toMode(options), options.timestamp),
      unreachable: (id) => this.isConnected(id) || core.rpc?.caller.abandon(id),
    });
    post.router = router;
  }

  /** Removes the router, if it is this one. */
  removeRouterInterface(router: RouterInterface): void {
    const { post } = this.$core;
    if (post.router !== router) return;
    post.router = undefined;
    router.detach();
  }

  /** Worsens every present and future connection, in place of any earlier conditions. Pass nothing to stop. */
  applyNetworkSimulator(conditions?: SimulatedConditions): void {
    this.$core.settings.conditions = conditions && checkConditions(conditions);
  }

  /** Whether `applyNetworkSimulator` is in force. */
  isNetworkSimulatorActive(): boolean {
    return !!this.$core.settings.conditions;
  }

  /** The conditions that `applyNetworkSimulator` put in force, with their defaults filled in. */
  getNetworkSimulator(): Required<SimulatedConditions> | undefined {
    const { conditions } = this.$core.settings;
    return conditions && { ...conditions };
  }

  /** @internal */
  $openPort(port: number, handler: PortHandler): Port {
    return this.$core.openPort(port, handler);
  }

  /** @internal Bytes not yet sent once on the ports' first ordering channel. */
  $getPortBacklog(id: string): number {
    return this.$core.connectionsById.get(id)?.portBacklogBytes ?? 0;
  }

  /** @internal How long since the remote was heard, leaving out our own stalls. */
  $getSilenceMs(id: string): number {
    return this.$core.connectionsById.get(id)?.liveness.silentMs ?? Infinity;
  }

  /** @internal */
  $reportError(error: unknown): void {
    this.$core.report(error);
  }

  /** @internal Has plugins send one neighbour what they are holding for their next tick. */
  $flushPlugins(to: string): void {
    this.$core.flushPlugins(to);
  }
}
