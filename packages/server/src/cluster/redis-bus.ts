import { randomUUID } from 'node:crypto';
import { isIP } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { createClient, ErrorReply } from '@redis/client';
import { digest } from '../admission/identity.ts';
import { describeError, serverError } from '../errors.ts';
import type { Log } from '../observability/log.ts';

const CONNECT_TIMEOUT_MS = 5000;
const RECONNECT_MS = 250;
/** Bytes published but not yet confirmed, past which Redis counts as down. Bounds what a stalled Redis costs us. */
const MAX_UNCONFIRMED_BYTES = 64 * 1024 * 1024;
/** A lock frees itself after this long, in case its holder has died. */
const LOCK_MS = 2000;
const LOCK_RETRY_MS = 4;
const UNLOCK = "if redis.call('GET', KEYS[1]) == ARGV[1] then redis.call('DEL', KEYS[1]) end";

export interface BusListener {
  onMessage(message: string): void;
  /** The connection is back. Anything sent to or from this instance meanwhile is lost. */
  onReconnect(): void;
}

interface Client {
  connect(): Promise<unknown>;
  subscribe(channels: string[], listener: (message: string) => void): Promise<void>;
  sendCommand(command: string[]): Promise<unknown>;
  destroy(): void;
  readonly isOpen: boolean;
}

/** Node names no server in the handshake unless told to, and a shared TLS endpoint routes by that name. */
function tlsOptionsFor(url: string): { tls: true; servername: string } | undefined {
  const { protocol, hostname } = new URL(url);
  const isAddress = hostname.startsWith('[') || isIP(hostname) !== 0;
  return protocol === 'rediss:' && !isAddress ? { tls: true, servername: hostname } : undefined;
}

/**
 * A Redis that is out of memory or disk still carries messages, which a new connection would only lose. One that has
 * become a replica is another matter: its name may lead to the new primary by now.
 */
function isLockRefusal(command: string, error: unknown): boolean {
  const isForLock = command === 'SET' || command === 'EVAL';
  return isForLock && error instanceof ErrorReply && !error.message.includes('READONLY');
}

/**
 * Publishes and locks over one Redis connection. RESP3 allows commands on a subscribed connection, and so the reply
 * that grants a lock comes after everything that its last holder published.
 */
export class RedisBus {
  isUp = false;
  readonly #url: string;
  readonly #prefix: string;
  readonly #instance: string;
  readonly #listener: BusListener;
  readonly #log: Log;
  /** The last task in line for each lock, so that only one of ours asks Redis for it at a time. */
  readonly #lines = new Map<string, Promise<unknown>>();
  #client: Client | undefined;
  #retryTimer: NodeJS.Timeout | undefined;
  #unconfirmedBytes = 0;
  #isClosed = false;
  /** Why Redis last refused a lock, until it grants one again. */
  #lockRefusal: string | undefined;

  constructor(url: string, instance: string, listener: BusListener, log: Log) {
    this.#url = url;
    // Channels are shared by all of a Redis's databases, so the number goes in the name to keep deployments apart.
    this.#prefix = `rallynet:1:${Number(new URL(url).pathname.slice(1))}:`;
    this.#instance = instance;
    this.#listener = listener;
    this.#log = log;
  }

  async open(): Promise<void> {
    try {
      await this.#connect();
    } catch (error) {
      const message = `Cannot use Redis at ${new URL(this.#url).host}: ${describeError(error)}.`;
      throw serverError('redis-unreachable', `${message} Check the URL, and that Redis 6 or later runs there.`, error);
    }
  }

  /** Sends to one instance, or to 'all'. Resolves with how many heard it, and never rejects. */
  async publish(to: string, message: string): Promise<number> {
    if (this.#unconfirmedBytes + message.length > MAX_UNCONFIRMED_BYTES) this.reconnect('it is not keeping up');
    this.#unconfirmedBytes += message.length;
    const receivers = await this.#command('PUBLISH', this.#prefix + to, message);
    this.#unconfirmedBytes -= message.length;
    return Number(receivers ?? 0);
  }

  /** While Redis is down or refuses locks the task runs anyway, so that players can still meet. */
  exclusively(key: string, task: () => void | Promise<void>): Promise<void> {
    const result = (this.#lines.get(key) ?? Promise.resolve()).then(() => this.#runLocked(key, task));
    const turn: Promise<unknown> = result
      .catch(() => {})
      .then(() => this.#lines.get(key) === turn && this.#lines.delete(key));
    this.#lines.set(key, turn);
    return result;
  }

  /** Gives up on the connection, and keeps trying to make a new one. */
  reconnect(reason: string): void {
    if (!this.isUp) return;
    this.#disconnect();
    this.#log('error', 'redis-down', { reason });
    this.#retry();
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    clearTimeout(this.#retryTimer);
    // Lets the last announcements out.
    await Promise.race([this.#command('PING'), sleep(LOCK_MS, undefined, { ref: false })]);
    this.#disconnect();
  }

  async #runLocked(key: string, task: () => void | Promise<void>): Promise<void> {
    const lock = `${this.#prefix}lock:${digest(key)}`;
    const owner = randomUUID();
    const take = (): Promise<unknown> => this.#command('SET', lock, owner, 'NX', 'PX', String(LOCK_MS));
    let reply = await take();
    for (; reply === null; reply = await take()) await sleep(Math.random() * LOCK_RETRY_MS);
    try {
      await task();
    } finally {
      // Asking again before the answer would retake the lock in the same breath, and starve the other instances.
      if (reply === 'OK') await this.#unlock(lock, owner);
    }
  }

  async #unlock(lock: string, owner: string): Promise<void> {
    if ((await this.#command('EVAL', UNLOCK, '1', lock, owner)) !== undefined) this.#lockRefusal = undefined;
  }

  #reportLockRefusal(reason: string): void {
    if (reason !== this.#lockRefusal) this.#log('error', 'redis-refuses-locks', { reason });
    this.#lockRefusal = reason;
  }

  /** Resolves with undefined if Redis is down or refuses. */
  async #command(...command: string[]): Promise<unknown> {
    const client = this.#client;
    try {
      return this.isUp ? await client?.sendCommand(command) : undefined;
    } catch (error) {
      if (isLockRefusal(command[0], error)) this.#reportLockRefusal(describeError(error));
      else if (client === this.#client) this.reconnect(describeError(error));
      return undefined;
    }
  }

  async #connect(): Promise<void> {
    const client: Client = createClient({
      url: this.#url,
      RESP: 3,
      disableOfflineQueue: true,
      maintNotifications: 'disabled',
      socket: { reconnectStrategy: false, connectTimeout: CONNECT_TIMEOUT_MS, ...tlsOptionsFor(this.#url) },
    }).on('error', (error) => {
      if (client === this.#client) this.reconnect(describeError(error));
    });
    this.#client = client;
    // The client's own timeout covers only the TCP handshake, and not a server that accepts and then says nothing.
    let isOverdue = false;
    const deadline = setTimeout(() => {
      isOverdue = true;
      this.#disconnect();
    }, CONNECT_TIMEOUT_MS);
    try {
      await client.connect();
      const channels = [`${this.#prefix}all`, this.#prefix + this.#instance];
      // An answer to what came before we are up would be dropped, and then awaited for several beats.
      await client.subscribe(channels, (message) => this.isUp && this.#listener.onMessage(message));
      // A user that may listen but not publish would otherwise be up and down again at every retry.
      await client.sendCommand(['PUBLISH', `${this.#prefix}probe`, '']);
      this.isUp = client === this.#client;
    } catch (error) {
      this.#disconnect();
      throw isOverdue ? new Error(`no answer in ${CONNECT_TIMEOUT_MS / 1000} s`) : error;
    } finally {
      clearTimeout(deadline);
    }
  }

  #disconnect(): void {
    const client = this.#client;
    this.isUp = false;
    this.#client = undefined;
    if (client?.isOpen) client.destroy();
  }

  /** Logs each new reason, since what keeps Redis away, such as a changed password, may not be what took it away. */
  #retry(lastReason?: string): void {
    if (this.#isClosed) return;
    this.#retryTimer = setTimeout(async () => {
      const reason = await this.#connect().then(() => lastReason, describeError);
      if (this.#isClosed) return;
      if (reason !== lastReason) this.#log('warn', 'redis-still-down', { reason });
      if (!this.isUp) return this.#retry(reason);
      this.#log('info', 'redis-up');
      this.#listener.onReconnect();
    }, RECONNECT_MS);
  }
}
