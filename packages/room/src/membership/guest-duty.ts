import type { RallynetError } from '@rallynet/bitstream';
import type { DisconnectReason } from '@rallynet/peer';
import type { Replica } from '@rallynet/replica';
import { goesWithTheHost, typeOf } from '@rallynet/replica/internal';
import { roomError } from '../errors.ts';
import type { Duty, Seat } from './duty.ts';
import {
  decodeWords,
  ENTERED,
  encodeMessage,
  HELLO,
  KEYS,
  PLAYERS,
  READY,
  REFUSAL,
  ROOM_PROTOCOL,
  WELCOMED,
} from './messages.ts';

const RETRY_INTERVAL_MS = 500;
/** The least time that a host gets to be reached. A WebRTC dial takes many round trips, and 2 s more to turn to the relay. */
const MIN_PATIENCE_MS = 5000;
/** Refusals that trying again cannot cure. */
const FINAL_REFUSALS = ['banned', 'protocol-version', 'wrong-password', 'security-mismatch'];

/** What a guest reports on its host. */
export interface GuestListener {
  /** Whether the host is there, or may yet be. */
  onHeard(heard: boolean): void;
  /** The host's world has arrived. */
  onEntered(): void;
}

/** Gets to one host and stays with it, reconnecting for as long as it is the host. */
export class GuestDuty implements Duty {
  /** True from the arrival of the host's world until the connection closes. */
  isIn = false;
  /** True if the host last left on purpose. */
  hostSaidGoodbye = false;
  /** Why the latest attempt to connect failed, if it did. */
  lastError: Error | undefined;
  readonly #seat: Seat;
  readonly #hostId: string;
  readonly #listener: GuestListener;
  readonly #stopped = new AbortController();
  /** Until then, a host that has not answered yet gets the benefit of the doubt. */
  #patienceUntilMs: number;
  /** When each remote may next be tried. Infinity while an attempt is under way. */
  readonly #retryAtMs = new Map<string, number>();
  /** True for a former host, until it has the new host's world. */
  #wasHost: boolean;
  /** Until then, a newcomer to a mesh waits for its links, so that nobody looks frozen when it arrives. */
  readonly #meshDueMs: number;
  #isWelcome = false;
  #hasWorld = false;
  #keyWords: string[] | undefined;

  constructor(seat: Seat, hostId: string, wasHost: boolean, listener: GuestListener) {
    this.#seat = seat;
    this.#hostId = hostId;
    this.#listener = listener;
    const waitMs = 2 * seat.settings.hostTimeoutMs;
    this.#patienceUntilMs = this.#patienceEndMs(waitMs);
    this.#meshDueMs = seat.players.length > 0 ? 0 : seat.peer.clock.now() + waitMs;
    this.#wasHost = wasHost;
  }

  start(): void {
    const { replicas, settings } = this.#seat;
    replicas.popConnection(this.#hostId);
    replicas.setRole(settings.topology === 'mesh' ? 'peer' : 'client', { hostId: this.#hostId });
    this.#reach(this.#hostId);
  }

  poll(): void {
    const { peer, settings } = this.#seat;
    const silenceMs = peer.$getSilenceMs(this.#hostId);
    if (!this.#isWelcome) this.#reach(this.#hostId);
    // Keep-alives are too sparse to tell a few lost ones from a dead host.
    else if (silenceMs > 0.45 * settings.hostTimeoutMs) peer.ping(this.#hostId);
    const isWoven = this.#weaveMesh();
    if (this.#hasWorld && !this.isIn && (isWoven || peer.clock.now() >= this.#meshDueMs)) {
      this.isIn = true;
      this.#seat.port.send(this.#hostId, encodeMessage(READY));
      this.#listener.onEntered();
    }
    if (this.#stopped.signal.aborted) return;
    this.#listener.onHeard(this.#isWelcome ? silenceMs < settings.hostTimeoutMs : this.#isPatient());
  }

  onMessage(from: string, data: Uint8Array): void {
    if (from !== this.#hostId) return;
    const { id, peer, players: before } = this.#seat;
    const words = decodeWords(data);
    if (data[0] === PLAYERS) {
      this.#isWelcome = true;
      this.#share(from, this.#offers);
      for (const player of before) {
        if (player === from || words.includes(player)) continue;
        peer.closeConnection(player, { notify: false });
        this.#retryAtMs.delete(player);
      }
      this.#seat.setPlayers([...new Set([...words, id])]);
      this.#weaveMesh();
    } else if (data[0] === KEYS) {
      this.#keyWords = words;
      this.#takeKeys();
    } else if (data[0] === REFUSAL) {
      this.#seat.fail(roomError(words[0] === 'room-full' ? words[0] : 'room-mismatch', words[1]));
    }
  }

  onDownloaded(from: string): void {
    if (from !== this.#hostId) return;
    this.#hasWorld = true;
    this.#wasHost = false;
    this.#takeKeys();
    this.poll();
  }

  onDisconnect(id: string, reason: DisconnectReason, message: string): void {
    if (id !== this.#hostId) return;
    this.isIn = this.#isWelcome = this.#hasWorld = false;
    this.hostSaidGoodbye = reason === 'remote-shutdown';
    // A host that closed the link may only have given up on us, so it gets time to take us back.
    this.#patienceUntilMs =
      this.hostSaidGoodbye || reason === 'timeout' ? 0 : this.#patienceEndMs(this.#seat.settings.hostTimeoutMs);
    if (reason === 'kicked' || reason === 'banned' || reason === 'protocol-error') {
      this.#seat.fail(roomError('kicked', message || 'The host removed this player from the room.', reason));
    } else this.#listener.onHeard(this.#isPatient());
  }

  stop(): void {
    this.#stopped.abort();
    this.#seat.peer.closeConnection(this.#hostId, { notify: false });
  }

  /** What a former host held or made because it hosted is the winning host's affair, or the world would be there twice. */
  readonly #offers = (entity: Replica): boolean => {
    const rules = typeOf(entity)?.rules;
    if (this.#wasHost) return !rules || !goesWithTheHost(rules);
    return rules?.authority !== 'host' || entity.creatingSystemGuid === this.#seat.id;
  };

  /** Older keys stay until the host's world is here, since a reloaded player's entities may still be under its old id. */
  #takeKeys(): void {
    const { id, keys } = this.#seat;
    const words = this.#keyWords;
    if (!words) return;
    for (const player of keys.keys()) if (player !== id && this.#hasWorld) keys.delete(player);
    for (let index = 1; index < words.length; index += 2) keys.set(words[index - 1], words[index]);
  }

  #patienceEndMs(waitMs: number): number {
    return this.#seat.peer.clock.now() + Math.max(waitMs, MIN_PATIENCE_MS);
  }

  #isPatient(): boolean {
    const { peer, roster } = this.#seat;
    return peer.clock.now() < this.#patienceUntilMs && roster.members.some(({ id }) => id === this.#hostId);
  }

  /** Of each pair of guests, the later in the list dials, while the host's world is still on its way. True if all are linked. */
  #weaveMesh(): boolean {
    const { id, players, peer, settings } = this.#seat;
    if (settings.topology !== 'mesh' || !this.#isWelcome) return true;
    players.forEach((player, index) => {
      if (player === this.#hostId) return;
      if (!peer.isConnected(player)) {
        if (index < players.indexOf(id)) this.#reach(player);
      } else if (this.#hasWorld) this.#share(player);
    });
    return players.every((player) => player === id || peer.isConnected(player));
  }

  #share(remote: string, offer?: (entity: Replica) => boolean): void {
    const { replicas } = this.#seat;
    if (!replicas.getConnection(remote)) replicas.pushConnection(remote, { offer }).$succeedsUs = this.#wasHost;
  }

  async #reach(remote: string): Promise<void> {
    const { id, peer, port, settings, keys, players } = this.#seat;
    const { signal } = this.#stopped;
    if (peer.clock.now() < (this.#retryAtMs.get(remote) ?? 0)) return;
    this.#retryAtMs.set(remote, Infinity);
    const isNewLink = !peer.isConnected(remote);
    try {
      await peer.connect(remote, { signal });
      if (signal.aborted || remote !== this.#hostId) return;
      this.lastError = undefined;
      // The welcome takes another round trip. A repeated hello earns no more, or patience would never run out.
      if (isNewLink) this.#patienceUntilMs += peer.getLastPing(remote);
      const progress = this.#seat.hasEntered ? ENTERED : players.length ? WELCOMED : '';
      const hello = [ROOM_PROTOCOL, settings.topology, settings.host, keys.get(id) ?? '', progress];
      port.send(remote, encodeMessage(HELLO, hello));
      // A host that has lost to a rival pairs as any peer of the mesh, and we would take its few entities for the world.
      if (settings.topology !== 'mesh' || !progress) this.#share(remote, this.#offers);
    } catch (caught) {
      if (signal.aborted || remote !== this.#hostId) return;
      const error = caught as RallynetError;
      this.lastError = error;
      this.#patienceUntilMs = 0;
      if (FINAL_REFUSALS.includes(error.code)) this.#seat.fail(error);
    } finally {
      this.#retryAtMs.set(remote, peer.clock.now() + RETRY_INTERVAL_MS);
    }
  }
}
