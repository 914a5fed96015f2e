import { checkInteger, checkNumber, checkOptionNames } from '@rallynet/bitstream/internal';
import type { Clock, Transport } from '@rallynet/transport';
import { EventEmitter } from 'eventemitter3';
import { CLOSE_TIMEOUT_MS, DROP_TIMEOUT_MS } from '../connection/close-notice.ts';
import { Core } from '../core.ts';
import { DEFAULT_MAX_MESSAGE_BYTES, HIGHEST_MAX_MESSAGE_BYTES, LOWEST_MAX_MESSAGE_BYTES } from '../delivery/limits.ts';
import { check, checkDelay, checkSignal, closedError, peerError } from '../errors.ts';
import type { PeerEvents } from '../events.ts';
import { answer } from '../handshake/answer.ts';
import { HANDSHAKE_TIMEOUT_MS } from '../handshake/messages.ts';
import { checkPassword } from '../handshake/password.ts';
import type { Peer } from '../peer.ts';
import type { SecureLink, Security } from '../security/security.ts';

const MIN_MTU_BYTES = 512;
const MAX_MTU_BYTES = 65_507;
const MIN_TIMEOUT_MS = 100;

/** The options of `Peer.initialize`. */
export interface InitializeOptions {
  /** The most connections, incoming and outgoing together. */
  maxConnections: number;
  /** The largest message, from 64 KiB to 256 MiB; 16 MiB by default. A connection takes the lower of its two ends'. */
  maxMessageBytes?: number;
}

/** The options of `Peer.connect`. */
export interface ConnectOptions {
  /** What the remote passed to `setIncomingPassword`. Only a proof of it is sent. */
  password?: string | Uint8Array;
  /** How long to try. The default is 10 seconds. */
  timeoutMs?: number;
  /** Gives up the attempt, for every caller that shares it. */
  signal?: AbortSignal;
}

/** The options of `Peer.disconnect` and `Peer.closeConnection`. */
export interface CloseOptions {
  /** Given to both ends' `disconnect` events. The remote gets the first 400 bytes. */
  message?: string;
  /** How long to spend on delivering what is queued; 30 seconds by default. With 0, one notice is sent at once. */
  timeoutMs?: number;
}

/** The members of `Peer` that start it, stop it, and decide who is connected. */
export abstract class ConnectingPeer extends EventEmitter<PeerEvents> {
  /** What carries this peer's links. */
  readonly transport: Transport;
  /** The transport's clock. Timestamps are readings of it. */
  readonly clock: Clock;
  /** @internal */
  protected readonly $core: Core;
  #opening: Promise<void> | undefined;
  #stopping: Promise<void> | undefined;
  #stopCount = 0;

  constructor(transport: Transport) {
    super();
    check(transport?.clock, 'A Peer needs a transport.');
    this.transport = transport;
    this.clock = transport.clock;
    this.$core = new Core(this as ConnectingPeer as Peer, transport);
  }

  /** Opens the transport. Does nothing if the peer is active already. */
  async initialize(options: InitializeOptions): Promise<void> {
    const { $core: core } = this;
    const { settings } = core;
    checkOptionNames(options, ['maxConnections', 'maxMessageBytes']);
    const { maxConnections, maxMessageBytes = DEFAULT_MAX_MESSAGE_BYTES } = options;
    checkInteger('maxConnections', maxConnections, 1);
    checkInteger('maxMessageBytes', maxMessageBytes, LOWEST_MAX_MESSAGE_BYTES, HIGHEST_MAX_MESSAGE_BYTES);
    const stopCount = this.#stopCount;
    if (this.#stopping) await this.#stopping;
    if (stopCount !== this.#stopCount) throw closedError();
    if (this.#opening) return this.#opening;
    settings.maxConnections = maxConnections;
    settings.maxMessageBytes = maxMessageBytes;
    const opening: Promise<void> = this.transport
      .open({
        onLink: (link) => (this.#opening === opening ? answer(core.board, link) : link.close()),
        onOffline: (from, data) => core.isActive && !this.isBanned(from) && core.offline.receive(from, data),
        allowsAddressMigration: () => settings.allowsMigration,
      })
      .then(
        () => {
          if (this.#opening !== opening) throw closedError();
          core.isActive = true;
          core.tellPlugins((plugin) => plugin.onInitialize?.());
        },
        (error) => {
          if (this.#opening === opening) this.#opening = undefined;
          throw error;
        },
      );
    this.#opening = opening;
    return opening;
  }

  /** Closes every connection in order, and then the transport. The peer can be initialized again. */
  async disconnect({ message, timeoutMs = CLOSE_TIMEOUT_MS }: CloseOptions = {}): Promise<void> {
    const { $core: core } = this;
    const wasActive = core.isActive;
    checkDelay('timeoutMs', timeoutMs);
    this.#stopCount++;
    // A second call matters only if it is in a hurry.
    if (this.#stopping && timeoutMs) return this.#stopping;
    this.#opening = undefined;
    core.isActive = false;
    const finish = (): void => {
      if (this.#stopping !== stopping) return;
      this.#stopping = undefined;
      this.transport.close();
    };
    // Set before any listener runs, since one may call `initialize`.
    const stopping: Promise<void> = Promise.resolve().then(() => closed.then(finish));
    this.#stopping = stopping;
    const closed = core.board.shutDown(message, timeoutMs);
    core.rpc?.caller.abandon();
    // A connection that is in the middle of a flush still needs the transport for its notice.
    if (!timeoutMs && !core.board.closing.size) finish();
    if (wasActive) core.tellPlugins((plugin) => plugin.onShutdown?.());
    return stopping;
  }

  /** True from `initialize` until `disconnect`. */
  isActive(): boolean {
    return this.$core.isActive;
  }

  /** Secures every later connection, for example with `noiseSecurity()`. Both ends must do so. */
  initializeSecurity(security: Security): void {
    check(security?.secure, 'Pass a Security, such as noiseSecurity().');
    this.$core.settings.security = security;
  }

  /** Leaves later connections unsecured. */
  disableSecurity(): void {
    this.$core.settings.security = undefined;
  }

  /** The public key that a secured remote has proved that it holds. */
  getRemoteKey(id: string): string | undefined {
    return (this.$core.connectionsById.get(id)?.link as SecureLink | undefined)?.remoteKey;
  }

  /** Sets how many peers may be connected by calling us. The default is 0. Lowering it disconnects nobody. */
  setMaximumIncomingConnections(count: number): void {
    this.$core.settings.maxIncoming = checkInteger('count', count);
  }

  /** What `setMaximumIncomingConnections` set, at most `maxConnections`. */
  getMaximumIncomingConnections(): number {
    const { maxIncoming, maxConnections } = this.$core.settings;
    return Math.min(maxIncoming, maxConnections || Infinity);
  }

  /** The `maxConnections` given to `initialize`. */
  getMaximumNumberOfPeers(): number {
    return this.$core.settings.maxConnections;
  }

  /** Sets the password that callers must know. Pass nothing for none. */
  setIncomingPassword(password?: string | Uint8Array): void {
    this.$core.settings.password = checkPassword(password);
  }

  /** What `setIncomingPassword` set. */
  getIncomingPassword(): string | Uint8Array | undefined {
    return this.$core.settings.password?.slice();
  }

  /** Connects, and resolves to the remote's id. Shares any connection or attempt that there is to `address` already. */
  async connect(address: string, options: ConnectOptions = {}): Promise<string> {
    const { password, signal, timeoutMs = HANDSHAKE_TIMEOUT_MS } = options;
    const { $core: core } = this;
    const aborted = (): Error => peerError('aborted', 'The connection attempt was aborted.', signal?.reason);
    check(typeof address === 'string' && address, 'An address is a string.');
    this.$requireActive(true);
    checkSignal(signal);
    if (signal?.aborted) throw aborted();
    const known = core.board.find(address);
    if (known?.isOpen) return known.id;
    const attempt = core.board.connect(address, checkPassword(password), checkDelay('timeoutMs', timeoutMs));
    const onAbort = (): void => attempt.settle(aborted());
    signal?.addEventListener('abort', onAbort);
    return attempt.result.finally(() => signal?.removeEventListener('abort', onAbort));
  }

  /**
   * Ends a connection. `disconnect` fires at once, or after the connection's own `connect` event; what is queued is
   * still delivered, and the promise says when that is over. With `notify: false` the link is just closed. If the
   * connection is closing already, this only waits for that.
   */
  async closeConnection(id: string, options: CloseOptions & { notify?: boolean } = {}): Promise<void> {
    const { notify = true, message, timeoutMs = CLOSE_TIMEOUT_MS } = options;
    const connection = this.$core.connectionsById.get(id);
    if (notify) connection?.close('closed', message, checkDelay('timeoutMs', timeoutMs), 'remote-closed');
    else connection?.end('closed', message);
    return this.$core.board.ended(id);
  }

  /** Ends a connection with the reason 'kicked'. The remote may connect again unless it is banned. */
  async kick(id: string, message?: string): Promise<void> {
    const connection = this.$core.connectionsById.get(id);
    connection?.close('kicked', message, DROP_TIMEOUT_MS);
    return this.$core.board.ended(id);
  }

  /** Whether there is an open connection to `id`. */
  isConnected(id: string): boolean {
    return this.$core.connectionsById.has(id);
  }

  /** The ids of the open connections, oldest first. */
  getConnectionList(): string[] {
    return [...this.$core.connectionsById.keys()];
  }

  /** A number under `maxConnections` that a connection keeps for life, or -1. */
  getIndexFromPlayerId(id: string): number {
    return this.isConnected(id) ? this.$core.board.slots.indexOf(id) : -1;
  }

  /** The id of the connection with that index. */
  getPlayerIdFromIndex(index: number): string | undefined {
    return this.$core.board.slots[index];
  }

  /** Our own id: the address that others dial. */
  getInternalId(): string {
    return this.transport.address;
  }

  /** Our id as a connected remote sees it, which differs behind a NAT. */
  getExternalId(id: string): string | undefined {
    return this.$core.connectionsById.get(id)?.link.externalAddress;
  }

  /** Where a connected remote is now: its IP address and port if the transport tells them, and otherwise its id. */
  getNetworkAddress(id: string): string | undefined {
    const link = this.$core.connectionsById.get(id)?.link;
    return link?.networkAddress ?? link?.remoteAddress;
  }

  /** How many addresses `getLocalIp` has. */
  getNumberOfAddresses(): number {
    return this.transport.localAddresses.length;
  }

  /** One of this machine's addresses. */
  getLocalIp(index: number): string | undefined {
    return this.transport.localAddresses[index];
  }

  /** Lets `connect` be answered from another address than the one dialled, as a server with several may do. */
  allowConnectionResponseIpMigration(allow: boolean): void {
    this.$core.settings.allowsMigration = allow;
  }

  /** Sets how long a remote may be silent: one remote, or all present and future ones. The default is 10 seconds. */
  setTimeoutTime(timeoutMs: number, id?: string): void {
    checkNumber('timeoutMs', timeoutMs, MIN_TIMEOUT_MS, Infinity);
    if (id === undefined) this.$core.settings.timeoutMs = timeoutMs;
    for (const connection of this.$core.connectionsById.values()) {
      if ((id ?? connection.id) === connection.id) connection.liveness.timeoutMs = timeoutMs;
    }
  }

  /** Caps the datagrams of later connections, at 512 bytes or more. A link's own cap applies too. */
  setMtuSize(bytes: number): void {
    this.$core.settings.mtuBytes = checkInteger('The MTU', bytes, MIN_MTU_BYTES, MAX_MTU_BYTES);
  }

  /** The largest datagram sent to `id`, or else what `setMtuSize` set. */
  getMtuSize(id = ''): number {
    return this.$core.connectionsById.get(id)?.mtuBytes ?? this.$core.settings.mtuBytes;
  }

  /**
   * Refuses, and disconnects, every peer whose id, IP address or public key matches. In the pattern, `*` stands for
   * any characters. A duration of 0 is for good.
   */
  addToBanList(pattern: string, durationMs = 0): void {
    const { bans, connectionsById } = this.$core.board;
    const nowMs = this.clock.now();
    check(typeof pattern === 'string' && pattern, 'A ban is a string.');
    bans.add(pattern, nowMs + (checkNumber('durationMs', durationMs, 0, Infinity) || Infinity));
    for (const connection of connectionsById.values()) {
      if (bans.covers(connection.link, nowMs)) connection.close('banned', '', DROP_TIMEOUT_MS);
    }
  }

  /** Lifts the ban that was added with this very pattern. */
  removeFromBanList(pattern: string): void {
    this.$core.board.bans.bans.delete(pattern);
  }

  /** Lifts every ban. */
  clearBanList(): void {
    this.$core.board.bans.bans.clear();
  }

  /** Whether a ban matches this id, address or key. */
  isBanned(name: string): boolean {
    return this.$core.board.bans.has(name, this.clock.now());
  }

  /** @internal */
  protected $requireActive(active: boolean): void {
    if (this.$core.isActive === active) return;
    throw peerError('invalid-state', active ? 'Await initialize() first.' : 'Do this before initialize().');
  }
}
