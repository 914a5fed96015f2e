import type { Link, Timer } from '@rallynet/transport';
import type { Core } from '../core.ts';
import { check, closedError, peerError } from '../errors.ts';
import type { Caller } from '../handshake/answer.ts';
import { type Attempt, dial } from '../handshake/dial.ts';
import type { Refusal } from '../handshake/messages.ts';
import { BanList, hostOf } from './ban-list.ts';
import { Connection, type Introduction } from './connection.ts';

/** Unfinished incoming handshakes, in all and from one address. The oldest makes way. */
export const MAX_CALLERS = 1024;
export const MAX_CALLERS_PER_ADDRESS = 4;
/** Closed connections that are still delivering, beyond `maxConnections`. The oldest makes way. */
export const MAX_EXTRA_CLOSING = 64;

const BEAT_INTERVAL_MS = 100;
/** A longer gap between beats means that we were stalled or asleep, which is no fault of any remote's. */
const STALL_MS = 500;

/** Every connection of a peer, from the first handshake datagram to the last of its close. */
export class Switchboard {
  readonly core: Core;
  readonly bans = new BanList();
  readonly connectionsById = new Map<string, Connection>();
  /** Connection ids by index. A connection keeps its index for life. */
  readonly slots: (string | undefined)[] = [];
  readonly callers = new Set<Caller>();
  /** No longer open, and still delivering. Each takes itself off when it ends. */
  readonly closing = new Set<Connection>();
  readonly #attempts = new Map<string, Attempt>();
  #beat: Timer | undefined;

  constructor(core: Core) {
    this.core = core;
  }

  connect(address: string, password: string | Uint8Array | undefined, timeoutMs: number): Attempt {
    let attempt = this.#attempts.get(address);
    if (attempt) return attempt;
    check(address !== this.core.transport.address, 'A peer cannot connect to itself.');
    if (this.connectionsById.size + this.#attempts.size >= this.core.settings.maxConnections) {
      throw peerError('too-many-connections', 'No connection is free. Raise maxConnections.');
    }
    attempt = dial(this, address, password, timeoutMs);
    this.#attempts.set(address, attempt);
    return attempt;
  }

  onSettled(address: string, outcome: string | Error): void {
    this.#attempts.delete(address);
    if (typeof outcome !== 'string')
      this.core.tellPlugins((plugin) => plugin.onFailedConnectionAttempt?.(address, outcome));
    else (this.connectionsById.get(outcome) as Connection).dialledAddress = address;
  }

  addCaller(caller: Caller): void {
    const all = [...this.callers];
    const same = all.filter(({ address }) => address === caller.address);
    if (same.length >= MAX_CALLERS_PER_ADDRESS) same[0].hangUp();
    else if (all.length >= MAX_CALLERS) {
      // So that one machine with many ports pushes out its own calls rather than everyone's.
      const host = hostOf(caller.address);
      (all.find(({ address }) => hostOf(address) === host) ?? all[0]).hangUp();
    }
    this.callers.add(caller);
  }

  /** Whether there is room for an incoming connection, which would replace any connection or call to `id`. */
  hasRoom(id?: string): boolean {
    const { maxConnections, maxIncoming } = this.core.settings;
    const others = [...this.connectionsById.values()].filter((connection) => connection.id !== id);
    const calls = this.#attempts.size - this.#attemptsTo(id).length;
    return others.length + calls < maxConnections && others.filter(({ incoming }) => incoming).length < maxIncoming;
  }

  refusalOf(link: Link): Refusal | undefined {
    if (this.bans.covers(link, this.core.transport.clock.now())) return 'banned';
    return this.hasRoom(link.remoteAddress) ? undefined : 'full';
  }

  /**
   * When two peers have each asked the other, the call with the lesser challenge goes first. The other is left
   * unanswered rather than refused, so that it can still succeed if the first fails.
   */
  prefersOwnCall(id: string, ourNonce: Uint8Array): boolean {
    return this.#attemptsTo(id).some(({ nonce }) => {
      const at = ourNonce.findIndex((byte, index) => byte !== nonce?.[index]);
      return nonce && nonce[at] < ourNonce[at];
    });
  }

  /** Nothing may be open under the link's address. */
  establish(introduction: Introduction): Connection {
    const { link } = introduction;
    const id = link.remoteAddress;
    const connection = new Connection(this.core, introduction);
    const free = this.slots.indexOf(undefined);
    this.slots[free < 0 ? this.slots.length : free] = id;
    this.connectionsById.set(id, connection);
    if (introduction.incoming) link.listen(connection.listener);
    else for (const caller of this.callers) caller.address === id && caller.hangUp();
    for (const pending of this.#attemptsTo(id)) pending.settle(id);
    if (!this.#beat) this.#startBeating();
    this.core.onConnect(connection);
    return connection;
  }

  /** Takes a connection that is no longer open off the list. */
  retire(connection: Connection): void {
    this.connectionsById.delete(connection.id);
    this.slots[this.slots.indexOf(connection.id)] = undefined;
  }

  addClosing(connection: Connection): void {
    this.closing.add(connection);
    if (this.closing.size > this.core.settings.maxConnections + MAX_EXTRA_CLOSING) {
      const [oldest] = this.closing;
      oldest.end();
    }
  }

  /** The connection that `address` reaches, open or else closing. A host name is answered under another id. */
  find(address: string): Connection | undefined {
    return this.#all().find(({ id, dialledAddress }) => id === address || dialledAddress === address);
  }

  /** Resolves once no connection to `id` is still delivering. */
  async ended(id: string): Promise<void> {
    for (const connection of this.closing) if (connection.id === id) await connection.ended;
  }

  /** Stops every handshake and closes every connection. */
  async shutDown(message: string | undefined, timeoutMs: number): Promise<void> {
    for (const attempt of this.#attempts.values()) attempt.settle(closedError());
    for (const caller of this.callers) caller.hangUp();
    const all = this.#all();
    for (const connection of all) connection.close('closed', message, timeoutMs, 'remote-shutdown');
    await Promise.all(all.map(({ ended }) => ended));
    if (this.connectionsById.size) return;
    this.#beat?.cancel();
    this.#beat = undefined;
  }

  #all(): Connection[] {
    return [...this.connectionsById.values(), ...this.closing];
  }

  #attemptsTo(id: string | undefined): Attempt[] {
    return [...this.#attempts.values()].filter(({ remoteAddress }) => remoteAddress === id);
  }

  #startBeating(): void {
    const { clock } = this.core.transport;
    const startMs = clock.now();
    this.#beat = clock.setTimer(BEAT_INTERVAL_MS, () => {
      const nowMs = clock.now();
      const gapMs = nowMs - startMs;
      const all = this.#all();
      this.#beat = undefined;
      if (all.length) this.#startBeating();
      for (const connection of all) connection.beat(nowMs, Math.min(gapMs, STALL_MS), gapMs > STALL_MS);
    });
  }
}
