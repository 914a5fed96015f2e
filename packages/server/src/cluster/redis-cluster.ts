import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Config } from '../config/config.ts';
import { describeError } from '../errors.ts';
import type { Directory } from '../rooms/directory.ts';
import type { Parcel, RoomRecord, Seat, SeatRecord } from '../rooms/room.ts';
import type { Cluster } from './cluster.ts';
import { type Announcement, type Direct, type Envelope, isAnnouncement, packParcel } from './cluster-messages.ts';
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
/** The longest that a starting instance waits to learn the others' rooms. */
const CATCH_UP_MS = 3000;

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

  /** Connects, and resolves once the directory has the rooms of the instances that are already running. */
  async open(): Promise<void> {
    await this.#bus.open();
    this.#beatTimer = setInterval(() => this.#beat(), BEAT_MS);
    const others = (await this.#beat()) - 1;
    const giveUpAtMs = performance.now() + CATCH_UP_MS;
    const known = (): number => [...this.#remotes.values()].filter((each) => each.awaitedBeats === undefined).length;
    while (known() < others && performance.now() < giveUpAtMs) await sleep(10);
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
    let remote = this.#remotes.get(from);
    if (!remote) {
      remote = new RemoteInstance(from, this.#directory, this, this.#remotes);
      this.#remotes.set(from, remote);
      this.#config.log('info', 'instance-found', { instance: from });
    }
    if (remote.count !== expected) this.#askForSeats(from, remote);
    remote.count = count;
    remote.silentBeats = 0;
    if (message[0] === 'send-seats') void this.#sendSeats(from);
    else remote.apply(message);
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
    const isStillOurs = (seat: Seat): boolean =>
      seat.record.instance === this.instance && seat.room.seats.get(seat.record.member.id) === seat;
    this.#transfers.set(to, seats);
    void this.#send(to, ['seats-begin', this.#directory.ageMs, this.#directory.foreignEpoch]);
    for (let start = 0; start < seats.length; start += SEATS_PER_MESSAGE) {
      const batch = seats.slice(start, start + SEATS_PER_MESSAGE).filter(isStillOurs);
      await this.#send(to, ['seats', batch.map((seat): [RoomRecord, SeatRecord] => [seat.room.record, seat.record])]);
      if (this.#transfers.get(to) !== seats) return;
    }
    this.#transfers.delete(to);
    void this.#send(to, ['seats-end']);
  }
}
