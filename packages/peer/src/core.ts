import type { Transport } from '@rallynet/transport';
import { DROP_TIMEOUT_MS } from './connection/close-notice.ts';
import type { Connection } from './connection/connection.ts';
import { Settings } from './connection/settings.ts';
import { Switchboard } from './connection/switchboard.ts';
import type { PartialMessage } from './delivery/inbox.ts';
import { MAX_WRAPPER_BYTES } from './delivery/limits.ts';
import { check, messageOf } from './errors.ts';
import type { DisconnectReason, Packet, PeerEvents } from './events.ts';
import { toMode } from './messages/options.ts';
import { PacketQueue } from './messages/packet-queue.ts';
import { type Arrival, checkMessageSize, HAS_TIMESTAMP, Post } from './messages/post.ts';
import { Offline } from './offline/offline.ts';
import type { Peer } from './peer.ts';
import type { PeerPlugin } from './plugin.ts';
import { RPC_PORT, STATIC_DATA_PORT, USER_PORT, WRAPPED_PORT } from './ports/numbers.ts';
import type { Port, PortHandler } from './ports/port.ts';
import type { NetworkIdLookup, Rpc } from './rpc/definition.ts';
import type { RpcEngine } from './rpc/engine.ts';
import { refuseCall } from './rpc/refusal.ts';
import { EMPTY, Reader, requireWellFormed } from './wire/bytes.ts';
import { type Frame, USER_CHANNELS } from './wire/frame.ts';

export const MAX_STATIC_DATA_BYTES = 1 << 16;

/** Joins a peer's parts: it hears from connections, and passes each thing to the port, plugin or listener it is for. */
export class Core {
  readonly peer: Peer;
  readonly transport: Transport;
  readonly settings = new Settings();
  readonly board: Switchboard = new Switchboard(this);
  readonly connectionsById = this.board.connectionsById;
  readonly packets = new PacketQueue();
  readonly post: Post = new Post(this);
  readonly offline: Offline = new Offline(this);
  /** Replaced and never changed, so that a hook may attach or detach. */
  plugins: readonly PeerPlugin[] = [];
  /** Absent until this peer first registers or calls an RPC. */
  rpc: RpcEngine | undefined;
  networkIds: NetworkIdLookup | undefined;
  isActive = false;
  staticData = EMPTY;
  progressInterval = 0;
  readonly #ports: (PortHandler | undefined)[] = [];
  /** Hooks that are yet to be called. What one of them causes goes behind the rest, so that all hear in one order. */
  readonly #owedHooks: (() => unknown)[] = [];
  /** The connection whose `connect` event is being emitted. */
  #greeted: Connection | undefined;

  constructor(peer: Peer, transport: Transport) {
    this.peer = peer;
    this.transport = transport;
  }

  /** Runs the user's code, whose faults must not become ours. */
  guard<Result>(run: () => Result): Result | undefined {
    try {
      return run();
    } catch (error) {
      this.report(error);
      return undefined;
    }
  }

  report(error: unknown): void {
    try {
      if (this.peer.emit('error', error instanceof Error ? error : new Error(messageOf(error)))) return;
    } catch {
      // A listener that throws has not dealt with the error.
    }
    console.error(error);
  }

  emit<Name extends keyof PeerEvents>(name: Name, event: Parameters<PeerEvents[Name]>[0]): void {
    try {
      this.peer.emit(name as 'packet', event as Packet);
    } catch (error) {
      this.report(error);
    }
  }

  tellPlugins(hook: (plugin: PeerPlugin) => unknown): void {
    const owed = this.#owedHooks;
    for (const plugin of this.plugins) owed.push(() => this.plugins.includes(plugin) && hook(plugin));
    while (owed.length) this.guard(owed.shift() as () => unknown);
  }

  /** Has plugins send what they are holding for their next tick. See `PeerPlugin.$flush`. */
  flushPlugins(to: string | undefined, onlyForSpawns?: boolean): void {
    for (const plugin of this.plugins) plugin.$flush?.(to, onlyForSpawns);
  }

  /** The RPC engine, which the first definition to be used brings with it. */
  engineFor(rpc: Rpc<unknown, unknown>): RpcEngine {
    check(rpc?.Engine, 'Make the RPC with defineRpc.');
    this.rpc ??= new rpc.Engine(this);
    return this.rpc;
  }

  openPort(port: number, handler: PortHandler): Port {
    check(!this.#ports[port], `Port ${port} is in use.`);
    this.#ports[port] = handler;
    return {
      send: (to, data, options = {}) => {
        const connection = this.connectionsById.get(to);
        const mode = toMode(options, USER_CHANNELS);
        if (connection) checkMessageSize(connection, data.length, mode);
        return !!connection?.send(port, new Uint8Array(data), mode);
      },
      requestPull: (to) => this.connectionsById.get(to)?.requestPull(port),
      drop: (remote, message) => this.connectionsById.get(remote)?.close('protocol-error', message, DROP_TIMEOUT_MS),
      close: () => {
        if (this.#ports[port] === handler) this.#ports[port] = undefined;
      },
    };
  }

  /** Travels as a packet does by default, so that it arrives ahead of the first ones. */
  sendStaticData(connection: Connection): boolean {
    return connection.send(STATIC_DATA_PORT, this.staticData, toMode({}));
  }

  onConnect(connection: Connection): void {
    const event = { id: connection.id, incoming: connection.incoming };
    if (this.staticData.length) this.sendStaticData(connection);
    this.tellPlugins((plugin) => connection.isOpen && plugin.onConnect?.(event));
    this.#greeted = connection;
    if (connection.isOpen) this.emit('connect', event);
    this.#greeted = undefined;
  }

  /** Called once, when the connection stops being open. It may linger after that to deliver what is queued. */
  onDisconnect(connection: Connection, reason: DisconnectReason, message: string): void {
    const event = { id: connection.id, reason, message };
    this.board.retire(connection);
    this.rpc?.onDisconnect(event.id);
    this.tellPlugins((plugin) => plugin.onDisconnect?.(event));
    const emit = (): void => this.emit('disconnect', event);
    // Later listeners would otherwise hear of the connection after its end, and keep it for good.
    if (connection === this.#greeted) this.transport.clock.defer(emit);
    else emit();
  }

  /** What this or `onState` throws counts against the remote. */
  onMessage(connection: Connection, message: Frame): void {
    const { port, data } = message;
    if (port >= USER_PORT && port <= RPC_PORT) this.post.receive(connection, port, data, message);
    else if (port === STATIC_DATA_PORT) {
      requireWellFormed(data.length <= MAX_STATIC_DATA_BYTES);
      connection.staticData = data;
      this.emit('staticData', { from: connection.id, data });
    } else this.#ports[port]?.onMessage(connection.id, data);
  }

  onState(connection: Connection, { port, data }: Frame): boolean {
    return !!this.#ports[port]?.onState?.(connection.id, data);
  }

  pull(connection: Connection, port: number, maxBytes: number, serial: number): Uint8Array | undefined {
    return this.guard(() => {
      const state = this.#ports[port]?.pull?.(connection.id, maxBytes, serial);
      check(!state || state.length <= maxBytes, 'Pulled state does not fit.');
      return state;
    });
  }

  onStateFate(connection: Connection, port: number, serial: number, delivered: boolean): void {
    this.guard(() => this.#ports[port]?.onStateFate?.(connection.id, serial, delivered));
  }

  onProgress(connection: Connection, { port, fragments, received, total }: PartialMessage): void {
    let head = fragments.get(0);
    if (!head || fragments.size % this.progressInterval !== 0) return;
    if (port !== USER_PORT) {
      if (port !== WRAPPED_PORT || (head[0] & 31) !== USER_PORT) return;
      head = head[0] === (USER_PORT | HAS_TIMESTAMP) ? head.subarray(MAX_WRAPPER_BYTES) : EMPTY;
    }
    const from = connection.id;
    this.emit('progress', { from, receivedBytes: received, totalBytes: total, fragments: fragments.size, head });
  }

  onReceipt(connection: Connection, serial: number, delivered: boolean): void {
    const event = { to: connection.id, serial, delivered };
    this.tellPlugins((plugin) => connection.isOpen && plugin.onReceipt?.(event));
    if (connection.isOpen) this.emit('receipt', event);
  }

  /** Runs for every datagram, and in the middle of a flush, so it leaves the owed hooks alone. */
  onBytes(id: string, data: Uint8Array, outgoing: boolean): void {
    for (const plugin of this.plugins) {
      // Not `guard`: with a closure here, the engine allocates its scope even for a plugin that has no such hook.
      try {
        if (plugin.onDatagram && this.plugins.includes(plugin)) plugin.onDatagram(id, data, outgoing);
      } catch (error) {
        this.report(error);
      }
    }
  }

  /** Takes a user's packet or a call, however it came. Throws if it is malformed. */
  deliver(from: string, port: number, data: Uint8Array, arrival: Arrival, timestamp?: number): void {
    if (port === USER_PORT) this.#onPacket(timestamp === undefined ? { from, data } : { from, data, timestamp });
    else {
      requireWellFormed(port === RPC_PORT);
      const reader = new Reader(data);
      const first = reader.uint();
      if (this.rpc) this.rpc.receive(from, first, reader, arrival, timestamp);
      else refuseCall(this.post, from, first, reader, arrival);
    }
  }

  #onPacket(packet: Packet): void {
    for (const plugin of this.plugins) {
      if (!plugin.onReceive || !this.plugins.includes(plugin)) continue;
      const connection = this.connectionsById.get(packet.from);
      if (this.guard(() => plugin.onReceive?.(packet)) === true || connection?.isOpen === false) return;
    }
    if (this.peer.listenerCount('packet')) this.emit('packet', packet);
    else if (this.packets.hasRoom(packet, this.settings.maxMessageBytes)) {
      // A copy, so that a few bytes do not keep a whole datagram alive.
      this.packets.add({ ...packet, data: packet.data.slice() });
    } else this.connectionsById.get(packet.from)?.close('overflow', 'Packets are not being read.', DROP_TIMEOUT_MS);
  }
}
