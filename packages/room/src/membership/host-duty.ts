import type { DisconnectReason } from '@rallynet/peer';
import type { RoomErrorCode } from '../errors.ts';
import { MAX_PLAYERS } from '../options.ts';
import type { Duty, Seat } from './duty.ts';
import {
  decodeWords,
  ENTERED,
  encodeMessage,
  HELLO,
  KEYS,
  MAX_GUEST_MESSAGE_BYTES,
  PLAYERS,
  READY,
  REFUSAL,
  ROOM_PROTOCOL,
} from './messages.ts';

/** What a guest said in its hello. */
interface Guest {
  readonly isEligible: boolean;
  /** It has played under this id, and is reconnecting. */
  readonly isResuming: boolean;
}

/** Admits guests, keeps the list of players, and decides when a missing player's entities are let go. */
export class HostDuty implements Duty {
  readonly #seat: Seat;
  /** Guests who have said hello. They become players once they are ready. */
  readonly #guests = new Map<string, Guest>();
  /** Players who are expected to reconnect, and until when. */
  readonly #awaitedUntilMs = new Map<string, number>();
  /** Former players whose entities are being kept, and until when. */
  readonly #graceUntilMs = new Map<string, number>();
  /** The latest kicks and their messages. A player who was out of reach at the time comes back not knowing. */
  readonly #kicks = new Map<string, string | undefined>();

  constructor(seat: Seat) {
    this.#seat = seat;
  }

  /** Carries on with the world as this member last saw it, without those `gone`, one of whom may have quit. */
  start(gone: readonly string[], quitterId: string | undefined): void {
    const { id, peer, replicas, settings, keys } = this.#seat;
    // The game's listeners run from `setRole` on, and may kick any of these.
    for (const player of this.#seat.players) if (player !== id && !gone.includes(player)) this.#await(player);
    for (const remote of peer.getConnectionList()) replicas.popConnection(remote);
    replicas.setRole(settings.topology === 'mesh' ? 'peer' : 'server', { hostId: id });
    for (const owner of new Set([...keys.keys(), ...replicas.all().map((entity) => entity.owner)])) {
      if (owner !== id && !this.#awaitedUntilMs.has(owner)) this.#release(owner, owner !== quitterId);
    }
    const others = [...this.#awaitedUntilMs.keys()];
    this.#publish(settings.host === 'always' ? others : [id, ...others]);
  }

  /** Whether `id` may be heard by the game and by other guests. */
  admits(id: string): boolean {
    return this.#guests.has(id);
  }

  poll(): void {
    const { peer, roster } = this.#seat;
    const nowMs = peer.clock.now();
    for (const [player, untilMs] of this.#awaitedUntilMs) {
      const isAbsent = roster.online && !roster.members.some(({ id }) => id === player) && !peer.isConnected(player);
      if (isAbsent || nowMs >= untilMs) this.#remove(player, true);
    }
    // Removing them again also takes their keys from the standbys, who would otherwise keep their places.
    for (const [owner, untilMs] of this.#graceUntilMs) if (nowMs >= untilMs) this.#remove(owner, false);
  }

  onMessage(from: string, data: Uint8Array): void {
    const { players } = this.#seat;
    if (data[0] === HELLO && !this.admits(from)) {
      this.#admit(from, decodeWords(data.subarray(0, MAX_GUEST_MESSAGE_BYTES)));
    } else if (data[0] === READY && this.admits(from) && !players.includes(from)) this.#publish([...players, from]);
  }

  onDisconnect(id: string, reason: DisconnectReason): void {
    const isResuming = this.#guests.get(id)?.isResuming;
    if (!this.#guests.delete(id)) return;
    const { players, replicas } = this.#seat;
    // A reloaded page that gives up its join half-way has not left, and may try again.
    const isHalfBack =
      reason !== 'kicked' && !isResuming && !players.includes(id) && replicas.all().some(({ owner }) => owner === id);
    if (reason === 'replaced') this.#await(id);
    else this.#remove(id, reason === 'timeout' || reason === 'link-closed' || isHalfBack);
  }

  hasKicked(id: string): boolean {
    return this.#kicks.has(id);
  }

  kick(id: string, message?: string): void {
    const kicks = this.#kicks.set(id, message);
    if (kicks.size > MAX_PLAYERS) kicks.delete([...kicks.keys()][0]);
    this.#seat.peer.kick(id, message);
    if (this.#awaitedUntilMs.has(id)) this.#remove(id, false);
  }

  stop(): void {
    const { peer } = this.#seat;
    for (const id of peer.getConnectionList()) peer.closeConnection(id, { notify: false });
  }

  #admit(id: string, [protocol, topology, policy, key = '', progress]: string[]): void {
    const { settings, replicas, keys, players } = this.#seat;
    if (progress && this.#kicks.has(id)) {
      this.kick(id, this.#kicks.get(id));
      return;
    }
    this.#kicks.delete(id);
    if (protocol !== ROOM_PROTOCOL || topology !== settings.topology) {
      const needs = `${ROOM_PROTOCOL} with topology '${settings.topology}'`;
      this.#refuse(id, 'room-mismatch', `The host uses ${needs}. Run the same build of the game.`);
      return;
    }
    // Only earlier pages give way. A successor that took over in the middle of a download may know of two.
    const ids = [...keys.keys(), id];
    const formerIds = ids
      .slice(0, ids.indexOf(id))
      .filter((other) => keys.get(other) === key && other !== this.#seat.id && settings.rejoinGraceMs > 0);
    const seated = new Set([
      ...players,
      ...this.#guests.keys(),
      ...this.#awaitedUntilMs.keys(),
      ...this.#graceUntilMs.keys(),
      id,
    ]);
    for (const formerId of formerIds) seated.delete(formerId);
    // A successor with an older world may keep places for some who have gone, but not at the cost of a player's.
    if (seated.size > settings.maxPlayers && !players.includes(id)) {
      this.#refuse(id, 'room-full', `The room has its ${settings.maxPlayers} players. Try later, or another room.`);
      return;
    }
    this.#guests.set(id, { isEligible: policy !== 'never', isResuming: progress === ENTERED });
    this.#awaitedUntilMs.delete(id);
    this.#graceUntilMs.delete(id);
    keys.set(id, key);
    for (const formerId of formerIds) {
      for (const entity of replicas.all()) {
        if (entity.owner === formerId && entity.isSpawned && this.admits(id)) replicas.setOwner(entity, id);
      }
      this.kick(formerId, 'This player has joined from another page.');
      this.#remove(formerId, false);
    }
    // A listener may have kicked the guest, or left.
    if (!this.#seat.peer.isConnected(id)) return;
    // The list goes first, so that it has arrived by the time the world has.
    this.#seat.port.send(id, encodeMessage(PLAYERS, this.#seat.players));
    replicas.pushConnection(id);
    this.#appointStandbys();
  }

  #refuse(id: string, code: RoomErrorCode, message: string): void {
    this.#seat.port.send(id, encodeMessage(REFUSAL, [code, message]));
    this.#seat.peer.closeConnection(id, { timeoutMs: this.#seat.settings.timeoutMs });
  }

  #await(player: string): void {
    this.#awaitedUntilMs.set(player, this.#seat.peer.clock.now() + this.#seat.settings.timeoutMs);
  }

  #remove(id: string, mayReturn: boolean): void {
    this.#awaitedUntilMs.delete(id);
    this.#release(id, mayReturn);
    this.#publish(this.#seat.players.filter((player) => player !== id));
  }

  #release(owner: string, mayReturn: boolean): void {
    const { settings, peer, keys, replicas } = this.#seat;
    if (mayReturn && settings.rejoinGraceMs > 0) {
      this.#graceUntilMs.set(owner, peer.clock.now() + settings.rejoinGraceMs);
      return;
    }
    this.#graceUntilMs.delete(owner);
    keys.delete(owner);
    replicas.releaseOwner(owner);
  }

  #publish(players: readonly string[]): void {
    const message = encodeMessage(PLAYERS, players);
    const gone = this.#seat.players.filter((player) => !players.includes(player));
    this.#seat.replicas.$flush();
    for (const guest of this.#guests.keys()) this.#seat.port.send(guest, message);
    this.#seat.setPlayers(players);
    // They were still listed while their entities went, so a listener may have given them more.
    for (const player of gone) if (!this.#graceUntilMs.has(player)) this.#release(player, false);
    this.#appointStandbys();
  }

  /** Those next in line get what they need to carry on: the hidden state, and the rejoin keys. */
  #appointStandbys(): void {
    const { id, players, settings, replicas, port, keys } = this.#seat;
    const standbys = players
      .filter((player) => player !== id && this.#guests.get(player)?.isEligible !== false)
      .slice(0, settings.standbys);
    for (const guest of this.#guests.keys()) {
      const connection = replicas.getConnection(guest);
      if (!connection) continue;
      connection.$standby = standbys.includes(guest);
      if (connection.$standby && settings.rejoinGraceMs > 0) port.send(guest, encodeMessage(KEYS, [...keys].flat()));
    }
  }
}
