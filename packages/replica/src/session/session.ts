import type { Peer } from '@rallynet/peer';
import type { PortSendOptions } from '@rallynet/peer/internal';
import { Channels, type Output } from '../channels/channels.ts';
import { verify } from '../errors.ts';
import { Audience } from '../lifecycle/audience.ts';
import { Intake } from '../lifecycle/intake.ts';
import { PageReceiver } from '../lifecycle/page-receiver.ts';
import { PageSender, type Selection } from '../lifecycle/page-sender.ts';
import { MAX_TICK } from '../limits.ts';
import type { World } from '../manager/world.ts';
import type { Entity } from '../model/entity.ts';
import type { ReplicaConnection } from '../model/replica-connection.ts';
import { sample } from '../model/sampling.ts';
import { SnapshotReceiver } from '../snapshot/snapshot-receiver.ts';
import { SnapshotSender } from '../snapshot/snapshot-sender.ts';
import { CONFIRM, PAGE } from './messages.ts';
import type { Outbox } from './outbox.ts';

/** Everything that passes between two managers during one pairing. A new pairing starts a new session from nothing. */
export class Session {
  readonly address: string;
  readonly connection: ReplicaConnection;
  readonly peer: Peer;
  /** The two ends' push numbers, the sender's first. They tell this session's datagrams from an earlier one's. */
  readonly sendFence: number;
  readonly receiveFence: number;
  readonly audience: Audience;
  readonly pages: PageSender;
  readonly pageReceiver: PageReceiver;
  readonly intake: Intake;
  readonly sender: SnapshotSender;
  readonly snapshotReceiver: SnapshotReceiver;
  readonly channels: Channels;
  isOpen = true;
  readonly #world: World;
  readonly #outbox: Outbox;
  #isReviewed = false;

  constructor(world: World, connection: ReplicaConnection, peer: Peer, outbox: Outbox, ours: number, theirs: number) {
    this.address = connection.address;
    this.connection = connection;
    this.peer = peer;
    this.sendFence = ours * 0x10000 + theirs;
    this.receiveFence = theirs * 0x10000 + ours;
    this.#world = world;
    this.#outbox = outbox;
    this.audience = new Audience(world, this);
    this.pages = new PageSender(world, this);
    this.pageReceiver = new PageReceiver(world, this);
    this.intake = new Intake(world, this);
    this.sender = new SnapshotSender(world, this);
    this.snapshotReceiver = new SnapshotReceiver(world, this);
    this.channels = new Channels(world, this);
  }

  send(message: Uint8Array, options?: PortSendOptions): void {
    if (this.isOpen) this.#outbox.send(message, options);
  }

  drop(message: string): void {
    if (this.isOpen) this.#outbox.drop(message);
  }

  /** Whether both ends have `entity`. A client that names the id of a hidden one must not get its calls and channels. */
  isShared(entity: Entity): boolean {
    const isBelieved = this.#world.role !== 'server' || entity.owner === this.address;
    return this.audience.shows(entity) || (isBelieved && this.intake.holds(entity));
  }

  /** Sends pending constructions and removals. With `everything`, it first asks every query that is still open. */
  flush(everything = false, urgent?: Selection): void {
    const world = this.#world;
    if (world.tick > MAX_TICK) this.drop('Out of ticks: make a new manager.');
    if (world.isFlushing || !this.isOpen) return;
    world.isFlushing = true;
    try {
      for (const entity of world.unsampled) {
        world.unsampled.delete(entity);
        sample(world, entity);
      }
      this.audience.review(everything || !this.#isReviewed);
      this.pages.endReview(!this.#isReviewed);
      this.#isReviewed = true;
      this.pages.write(urgent);
      this.pages.checkBacklog();
    } finally {
      world.isFlushing = false;
    }
  }

  /** Does this connection's part of a tick, and says whether there may be state to pull. */
  tick(shared: Map<Entity, Output>): boolean {
    // Behind a full queue, channels wait. Each goes later with the value that it has then.
    if (this.#outbox.retry()) this.channels.tick(shared);
    return this.sender.tick();
  }

  /** Takes a page or a confirmation that was sent in this session. */
  onMessage(message: Uint8Array): void {
    if (message[0] === PAGE) {
      this.send(Uint8Array.of(CONFIRM));
      this.pageReceiver.onPage(message);
      this.#world.references?.follow();
    } else {
      verify(this.pages.confirm());
      this.flush();
    }
  }

  /** Starts afresh with an entity whose owner or writer has changed. */
  restart(entity: Entity): void {
    this.audience.reconsider(entity);
    this.intake.restart(entity);
    this.channels.restart(entity);
  }

  forget(entity: Entity, reach: number): void {
    this.audience.forget(entity, reach);
    this.intake.forget(entity);
    this.channels.forget(entity);
  }
}
