import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Config } from '../config/config.ts';
import { describeError } from '../errors.ts';
import type { Directory } from '../rooms/directory.ts';
import type { Parcel, Seat, SeatRecord } from '../rooms/room.ts';
import type { Cluster } from './cluster.ts';
import {
  type Announcement,
  type Direct,
  type Envelope,
  isAnnouncement,
  type PackedSeat,
  packParcel,
} from './cluster-messages.ts';
import { RedisBus } from './redis-bus.ts';
import { RemoteInstance } from './remote-instance.ts';

const BEAT_MS = 500;
/** Beats that Redis may fail to echo before the connection counts as dead. */
const MAX_UNECHOED_BEATS = 8;
/** Beats of silence after which newcomers are no longer sent to an instance's members. */
const MAX_QUIET_BEATS = 3;
/** Beats to wait for an instance's seats before asking again. */
const MAX_AWAITED_BEATS = 6;
/** Seats in one message. Redis cuts off a subscriber that has several megabytes waiting. */
const SEATS_PER_MESSAGE = 200;
/** The longest that a starting instance waits for the others' seats, and then for their orphans. */
const CATCH_UP_MS = 3000;

async function catchUp(isDone: () => boolean): Promise<void> {
  const giveUpAtMs = performance.now() + CATCH_UP_MS;
  while (!isDone() && performance.now() < giveUpAtMs) await sleep(10);
}

/** Cuts an instance's seats into messages, leaving out those that it no longer has when their turn comes. */
function* batchesOf(instance: string, seats: Seat[]): Generator<PackedSeat[]> {
  for (let start = 0; start < seats.length; start += SEATS_PER_MESSAGE) {
    yield seats
      .slice(start, start + SEATS_PER_MESSAGE)
      .filter((seat) => seat.record.instance === instance && seat.room.seats.get(seat.record.member.id) === seat)
      .map((seat) => [seat.room.record, seat.record]);
  }
}

/**
 * Instances that each hold the whole directory, and publish the changes to their own seats. Redis stores nothing but
 * brief locks, so its restart loses nothing: an instance that has missed a message asks the sender for its seats.
 */
export class RedisCluster implements Cluster {
  readonly instance: string = randomBytes(9).toString('base64url');
  readonly #directory: Directory;
  readonly #config: Config;
  readonly #bus: RedisBus;
  readonly #remotes = new Map<string, RemoteInstance>();
  /** The transfer of our seats that is under way to each instance. */
  readonly #transfers = new Map<string, Seat[]>();
  #count = 0;
  #unechoedBeats = 0;
  #beatTimer: NodeJS.Timeout | undefined;

  constructor(url: string, directory: Directory, config: Config) {
    this.#directory = directory;
    this.#config = config;
    const listener = { onMessage: (text: string) => this.#receive(text), onReconnect: () => this.#onReconnect() };
    this.#bus = new RedisBus(url, this.instance, listener, config.log);
  }

  get size(): number {
    return this.#remotes.size + 1;
  }

  get isRedisUp(): boolean {
    return this.#bus.isUp;
  }

  /** Connects, and resolves once the directory has every room that the running instances know. */
  async open(): Promise<void> {
    await this.#bus.open();
    this.#beatTimer = setInterval(() => this.#beat(), BEAT_MS);
    const others = (await this.#beat()) - 1;
    const inStep = (): [string, RemoteInstance][] => [...this.#remotes].filter(([id]) => this.isInStepWith(id));
    await catchUp(() => inStep().length >= others);
    // All are asked, since one that is starting too may have no orphans yet.
    for (const [id, remote] of inStep()) {
      remote.owesOrphans = true;
      void this.#send(id, ['send-orphans', [this.instance, ...this.#remotes.keys()]]);
    }
    await catchUp(() => !inStep().some(([, remote]) => remote.owesOrphans));
  }

  isInStepWith(instance: string): boolean {
    const remote = this.#remotes.get(instance);
    return this.#bus.isUp && remote !== undefined && remote.count !== -1 && remote.awaitedBeats === undefined;
  }

  canReach({ instance, online }: SeatRecord): boolean {
    if (!online || instance === this.instance) return online;
    return this.#bus.isUp && (this.#remotes.get(instance)?.silentBeats ?? Infinity) <= MAX_QUIET_BEATS;
  }

  announceSeat({ room, record }: Seat, isResume: boolean): void {
    void this.#announce(['seat', room.record, record, isResume]);
  }

  announceLeave({ room, record }: Seat, isGoodbye: boolean): void {
    void this.#announce(['leave', room.key, record.member.id, isGoodbye]);
  }

  forward({ room, record }: Seat, from: string, parcel: Parcel): void {
    void this.#send(record.instance, ['parcel', room.key, record.member.id, from, packParcel(parcel)]);
  }

  exclusively(key: string, task: () => void | Promise<void>): Promise<void> {
    return this.#bus.exclusively(key, task);
  }

  close(): Promise<void> {
    clearInterval(this.#beatTimer);
    return this.#bus.close();
  }

  #send(to: string, message: Announcement | Direct): Promise<number> {
    return this.#bus.publish(to, JSON.stringify([this.instance, this.#count, message] satisfies Envelope));
  }

  #announce(message: Announcement): Promise<number> {
    this.#count++;
    return this.#send('all', message);
  }

  #beat(): Promise<number> {
    if (++this.#unechoedBeats > MAX_UNECHOED_BEATS) this.#bus.reconnect('it stopped answering');
    return this.#announce(['beat']);
  }

  #onReconnect(): void {
    this.#unechoedBeats = 0;
    this.#transfers.clear();
    // A gap in each count makes the others ask for our seats, and us for theirs.
    this.#count++;
    for (const remote of this.#remotes.values()) remote.count = -1;
    void this.#beat();
  }

  #receive(text: string): void {
    try {
      const [from, count, message]: Envelope = JSON.parse(text);
      if (from !== this.instance) this.#hear(from, count, message);
      else if (message[0] === 'beat') this.#onOwnBeat();
    } catch (error) {
      this.#config.log('error', 'bad-redis-message', { message: describeError(error) });
    }
  }

  #hear(from: string, count: number, message: Announcement | Direct): void {
    const expected = count - Number(isAnnouncement(message));
    const remote = this.#remotes.get(from) ?? this.#addRemote(from);
    if (remote.count !== expected) this.#askForSeats(from, remote);
    remote.count = count;
    remote.silentBeats = 0;
    if (message[0] === 'send-seats') void this.#sendSeats(from);
    else if (message[0] === 'send-orphans') void this.#sendOrphans(from, message[1]);
    else if (message[0] === 'orphans') {
      const [, id, silentBeats, seats] = message;
      (this.#remotes.get(id) ?? this.#addRemote(id)).adopt(seats, silentBeats);
    } else remote.apply(message);
  }

  #addRemote(id: string): RemoteInstance {
    const remote = new RemoteInstance(id, this.#directory, this, this.#remotes);
    this.#remotes.set(id, remote);
    this.#config.log('info', 'instance-found', { instance: id });
    return remote;
  }

  #onOwnBeat(): void {
    this.#unechoedBeats = 0;
    const { resumeGraceMs, idleTimeoutMs } = this.#config.limits;
    const graceBeats = Math.max(MAX_QUIET_BEATS, Math.floor(resumeGraceMs / BEAT_MS));
    for (const [id, remote] of this.#remotes) {
      const overdueBeats = ++remote.silentBeats - graceBeats;
      if ((overdueBeats === 1 && !remote.loseMembers()) || overdueBeats > idleTimeoutMs / BEAT_MS) {
        this.#remotes.delete(id);
        remote.expire();
        this.#config.log('info', 'instance-lost', { instance: id });
      } else if (remote.awaitedBeats !== undefined && ++remote.awaitedBeats > MAX_AWAITED_BEATS) {
        this.#askForSeats(id, remote);
      }
    }
  }

  #askForSeats(id: string, remote: RemoteInstance): void {
    remote.startOver();
    void this.#send(id, ['send-seats']);
  }

  async #sendSeats(to: string): Promise<void> {
    const seats = this.#directory.seatsOf(this.instance);
    this.#transfers.set(to, seats);
    void this.#send(to, ['seats-begin', this.#directory.ageMs, this.#directory.foreignEpoch]);
    for (const batch of batchesOf(this.instance, seats)) {
      await this.#send(to, ['seats', batch]);
      if (this.#transfers.get(to) !== seats) return;
    }
    this.#transfers.delete(to);
    void this.#send(to, ['seats-end']);
  }

  /** The silence goes with the seats, or a run of restarts could hand them on for ever. */
  async #sendOrphans(to: string, knownInstances: string[]): Promise<void> {
    for (const [id, remote] of this.#remotes) {
      if (knownInstances.includes(id)) continue;
      for (const batch of batchesOf(id, this.#directory.seatsOf(id))) {
        await this.#send(to, ['orphans', id, remote.silentBeats, batch]);
      }
    }
    void this.#send(to, ['orphans-end']);
  }
}
