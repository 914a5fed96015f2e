import type { RallynetError } from '@rallynet/bitstream';
import { type Peer, Router } from '@rallynet/peer';
import type { Port } from '@rallynet/peer/internal';
import type { ReplicaManager } from '@rallynet/replica';
import type { Roster, Timer } from '@rallynet/transport';
import { Election } from '../election/election.ts';
import { roomError } from '../errors.ts';
import type { Settings } from '../options.ts';
import type { Seat } from './duty.ts';
import { GuestDuty } from './guest-duty.ts';
import { HostDuty } from './host-duty.ts';
import { ROOM_PORT } from './messages.ts';

const POLL_INTERVAL_MS = 125;
/** For this many polls, what a member hears may have waited while it slept, and come from a host that has since died. */
const BACKLOG_POLLS = 4;

/** Where a member stands: in play, between hosts or cut off from its host, or out of the room for good. */
export type RoomStatus = 'connected' | 'reconnecting' | 'left';

/** Hears from a membership. */
export interface MembershipListener {
  onPlayer(event: 'join' | 'leave', playerId: string): void;
  onHost(hostId: string): void;
  onStatus(status: RoomStatus): void;
  onError(error: Error): void;
  /** This member cannot stay in the room. */
  onFailure(error: Error): void;
}

/** One member's stay in a room: it follows the election, and takes up the duty that the result gives it. */
export class Membership implements Seat {
  readonly id: string;
  readonly settings: Settings;
  readonly peer: Peer;
  readonly port: Port;
  readonly replicas: ReplicaManager;
  readonly roster: Roster;
  readonly keys: Map<string, string> = new Map();
  readonly election: Election;
  players: readonly string[] = [];
  hostId = '';
  status: RoomStatus = 'reconnecting';
  duty: HostDuty | GuestDuty | undefined;
  readonly #listener: MembershipListener;
  /** When each incoming connection opened, until it is known to be a player's or the host's. */
  readonly #strangers = new Map<string, number>();
  #awaited: { id: string; untilMs: number; resolve(isMember: boolean): void }[] = [];
  #announcedHostId = '';
  #announcedEpoch = 0;
  #pollsInNewEpoch = 0;
  /** Why signaling has ended for good. */
  #signalingError: Error | undefined;
  #pollTimer: Timer | undefined;

  constructor(peer: Peer, replicas: ReplicaManager, roster: Roster, settings: Settings, listener: MembershipListener) {
    this.id = roster.id;
    this.settings = settings;
    this.peer = peer;
    this.replicas = replicas;
    this.roster = roster;
    this.#listener = listener;
    this.port = peer.$openPort(ROOM_PORT, { onMessage: (from, data) => this.duty?.onMessage(from, data) });
    this.election = new Election(roster, peer.clock, settings.host, {
      players: () => this.players,
      isConnected: (id) => peer.isConnected(id),
      isBehind: () => this.#announcedHostId !== this.hostId,
      onHost: (rivals) => this.#host(rivals),
      onFollow: (hostId) => this.#follow(hostId),
      onConflict: () =>
        listener.onError(roomError('host-conflict', 'The players follow another host. Give this one the host key.')),
    });
  }

  get hasEntered(): boolean {
    return !!this.#announcedHostId;
  }

  start(rejoinKey: string): void {
    const { peer, replicas } = this;
    this.keys.set(this.id, rejoinKey);
    peer.setRouterInterface(
      new Router({
        via: () => this.hostId,
        forwards: (from, to) => this.hasGuest(from) && this.hasGuest(to),
      }),
    );
    peer.on('connect', ({ id, incoming }) => {
      if (incoming) this.#strangers.set(id, peer.clock.now());
      if (id !== this.hostId) this.duty?.poll();
    });
    peer.on('disconnect', ({ id, reason, message }) => this.duty?.onDisconnect(id, reason, message));
    replicas.on('downloadComplete', ({ from }) => this.duty instanceof GuestDuty && this.duty.onDownloaded(from));
    replicas.on('error', (error: RallynetError) => {
      if (error.code === 'definitions-mismatch' && error.cause === this.hostId) this.fail(error);
      else this.#listener.onError(error);
    });
    this.roster.listen({
      onChange: () => {
        this.election.review();
        this.duty?.poll();
      },
      onError: (error) => {
        this.#signalingError = error;
        if (this.#canPlayOn()) this.#listener.onError(error);
        else this.fail(error);
      },
    });
    this.#poll();
    this.election.review();
  }

  /** Whether `id` belongs in the room. What the host forwards is from a member, even one not listed here yet. */
  isMember(id: string): boolean {
    if (id === this.hostId || this.players.includes(id)) return true;
    return this.duty instanceof HostDuty ? this.duty.admits(id) : !this.peer.isConnected(id);
  }

  hasKicked(id: string): boolean {
    return this.duty instanceof HostDuty && this.duty.hasKicked(id);
  }

  /** Whether this member hosts, and `id` is its guest. A player who has yet to find a new host is only a member. */
  hasGuest(id: string): boolean {
    return this.duty instanceof HostDuty && this.duty.admits(id);
  }

  /**
   * Resolves with whether `id` turns out to be a member. A newcomer's call can overtake the news of its joining, by
   * seconds if we are cut off from the host, so it waits for as long as a stranger may stay connected.
   */
  awaitMember(id: string): Promise<boolean> {
    const untilMs = this.peer.clock.now() + this.settings.timeoutMs;
    return new Promise((resolve) => this.#awaited.push({ id, untilMs, resolve }));
  }

  setPlayers(players: readonly string[]): void {
    const before = this.players;
    this.players = Object.freeze(players);
    this.#settleAwaited();
    for (const player of before) if (!players.includes(player)) this.#listener.onPlayer('leave', player);
    for (const player of players) if (!before.includes(player)) this.#listener.onPlayer('join', player);
  }

  fail(error: Error): void {
    this.#listener.onFailure(error);
  }

  /** Stops taking part. Connections stay open, for the peer to close in order. */
  stop(): void {
    this.duty = undefined;
    this.election.stop();
    this.#pollTimer?.cancel();
    this.#setStatus('left');
  }

  #poll(): void {
    const { peer, settings } = this;
    this.#pollTimer = peer.clock.setTimer(POLL_INTERVAL_MS, () => this.#poll());
    for (const [id, sinceMs] of this.#strangers) {
      // A guest who never finishes joining would hold a place and see the world, unknown to the game.
      if (peer.clock.now() - sinceMs < settings.timeoutMs + (this.isMember(id) ? settings.joinTimeoutMs : 0)) continue;
      this.#strangers.delete(id);
      if (id !== this.hostId && !this.players.includes(id)) peer.closeConnection(id, { notify: false });
    }
    this.#settleAwaited();
    this.duty?.poll();
    const { epoch } = this.election.standing;
    // A host that is still heard has raised its epoch over a rival's. One that restarted would be silent.
    if (epoch === this.#announcedEpoch) this.#pollsInNewEpoch = 0;
    else if (
      ++this.#pollsInNewEpoch > BACKLOG_POLLS &&
      this.status === 'connected' &&
      peer.$getSilenceMs(this.hostId) < POLL_INTERVAL_MS
    ) {
      this.#announcedEpoch = epoch;
    }
    if (this.#signalingError && !this.#canPlayOn()) this.fail(this.#signalingError);
  }

  /** Without signaling, a guest cannot make a new connection. */
  #canPlayOn(): boolean {
    return this.hasEntered && (this.hostId === this.id || this.peer.isConnected(this.hostId));
  }

  #settleAwaited(): void {
    this.#awaited = this.#awaited.filter(({ id, untilMs, resolve }) => {
      const isConnected = this.peer.isConnected(id);
      const isMember = isConnected && this.isMember(id);
      const isOpen = isConnected && !isMember && this.peer.clock.now() < untilMs;
      if (!isOpen) resolve(isMember);
      return isOpen;
    });
  }

  #host(rivals: readonly string[]): void {
    const formerHostId = this.hostId;
    const wasGoodbye = this.duty instanceof GuestDuty && this.duty.hostSaidGoodbye;
    const duty = new HostDuty(this);
    this.#changeDuty(duty, this.id);
    duty.start([formerHostId, ...rivals], wasGoodbye ? formerHostId : undefined);
    this.#enter();
  }

  #follow(hostId: string): void {
    const duty: GuestDuty = new GuestDuty(this, hostId, this.#announcedHostId === this.id, {
      onHeard: (heard) => {
        this.#setStatus(heard && duty.isIn ? 'connected' : 'reconnecting');
        // A newcomer has no world to carry on with, so it stays out of the succession.
        if (this.election.standing.stance !== 'new') this.election.setHostHeard(heard);
      },
      onEntered: () => {
        this.election.setHostHeard(true);
        this.#enter();
      },
    });
    this.#changeDuty(duty, hostId);
    duty.start();
    this.#setStatus('reconnecting');
  }

  #changeDuty(duty: HostDuty | GuestDuty, hostId: string): void {
    const former = this.duty;
    // The former duty's connections close unheard: nobody is leaving the room.
    this.duty = undefined;
    former?.stop();
    this.duty = duty;
    this.hostId = hostId;
  }

  #enter(): void {
    const { epoch } = this.election.standing;
    const isNewHost = this.#announcedHostId !== this.hostId || this.#announcedEpoch !== epoch;
    this.#announcedEpoch = epoch;
    this.#announcedHostId = this.hostId;
    this.#setStatus('connected');
    if (isNewHost && this.status !== 'left') this.#listener.onHost(this.hostId);
  }

  #setStatus(status: RoomStatus): void {
    if (status === this.status || this.status === 'left') return;
    this.status = status;
    this.#listener.onStatus(status);
  }
}
