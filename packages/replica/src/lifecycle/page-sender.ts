import type { BitStream } from '@rallynet/bitstream';
import { AGE, COPY_COUNT, GAP, RECORD } from '../coding/contexts.ts';
import {
  MAX_BACKLOG,
  MAX_ECHO_BACKLOG,
  PAGE_BYTES,
  PAGE_RECORDS,
  PAGES_IN_FLIGHT,
  URGENT_PAGES_IN_FLIGHT,
} from '../limits.ts';
import { PROBE, type World } from '../manager/world.ts';
import { Entity, type Incarnation } from '../model/entity.ts';
import { PAGE } from '../session/messages.ts';
import type { Session } from '../session/session.ts';
import { VERSION } from '../snapshot/state.ts';
import { CREATE, EXISTING, type OutTrack } from '../snapshot/tracks.ts';
import { COMPLETE, CONSTRUCT, collect, END, REFRESH, REJECT, REMOVE, RecordCodec, STARTED } from './record-codec.ts';

/** A queued record other than a construction or refresh, which are queued as their entity. */
interface Notice {
  readonly type: number;
  readonly id: number;
  /** For a removal. Without one, it answers a probe. */
  readonly reach?: number;
  readonly epoch?: number;
  readonly payload?: BitStream;
  readonly slots?: number[];
  /** A verdict is held back until this says yes. */
  readonly isDue?: () => boolean;
}

/** The records of the entity with this id, or all records. */
export type Selection = number | true;

/** What waits for the remote to confirm a page. */
interface Page {
  readonly tracks: OutTrack[];
  readonly freedSlots: number[];
  isLast: boolean;
  hasRefresh?: boolean;
  /** Up to 1. Each call that must follow a spawn sends a page, and those must not wait for each other. */
  fullness: number;
}

/** Queued to have a page sent, even an empty one. */
const NO_RECORD: Notice = { type: END, id: 0 };

function slotsOf(track: OutTrack | undefined): number[] | undefined {
  return track && track.slot >= 0 ? [track.slot] : track?.replaces;
}

/** Sends one connection its constructions, removals and verdicts, reliably and a few pages at a time. */
export class PageSender {
  readonly slots: (OutTrack | undefined)[] = [];
  /** Whether the first download has been written, and whether the remote has confirmed it. */
  isUploaded = false;
  isDownloaded = false;
  readonly #world: World;
  readonly #session: Session;
  readonly #codec: RecordCodec;
  readonly #queue = new Set<Entity | Notice>();
  readonly #inFlight: Page[] = [];
  readonly #freeSlots: number[] = [];
  /** Verdicts wait for the next review, so that they follow whatever that decides about the same entity. */
  readonly #verdicts: Notice[] = [];
  #fullnessInFlight = 0;
  #pagesConfirmed = 0;
  /** What the budget has been charged for refreshes that are still queued. */
  #prepaidBytes = 0;

  constructor(world: World, session: Session) {
    this.#world = world;
    this.#session = session;
    this.#codec = new RecordCodec(world, world.pageEncoder, world.id, session.address);
    this.#queue.add({ type: STARTED, id: 0 });
  }

  /** Queues the construction of `track`, in place of `old`. It keeps its turn, ahead of a probe or the download's end. */
  construct(track: OutTrack, old: OutTrack | undefined): void {
    if (old) this.#retire(old);
    track.isKnown = old?.isKnown ?? false;
    track.replaces = slotsOf(old);
    this.#queue.add(track.entity);
  }

  /** Stops everything that is not yet written for `track`. */
  cancel(track: OutTrack): void {
    this.#queue.delete(track.entity);
    this.#retire(track);
  }

  remove({ id, epoch }: Incarnation, reach: number, payload?: BitStream, track?: OutTrack): void {
    this.#queue.add({ type: REMOVE, id, epoch, reach, payload, slots: slotsOf(track) });
  }

  /**
   * Queues the next state of `track` to go reliably: it is too large for a datagram, or none are getting through. The
   * budget is charged `bytes` now, or one tick could queue any number.
   */
  refresh(track: OutTrack, bytes = 0): void {
    this.#session.sender.spend(bytes);
    this.#prepaidBytes += bytes;
    track.isUnconfirmed = true;
    track.sentTick = this.#world.tick;
    this.#queue.add(track.entity);
  }

  /** Answers a construction with `ACCEPT` or `REJECT`, or a probe with `REMOVE` and an `epoch`. */
  judge(id: number, type: number, payload?: BitStream, epoch?: number, isDue?: () => boolean): void {
    this.#verdicts.push({ type, id, epoch, payload, isDue });
    this.checkBacklog();
  }

  /**
   * The result says yes once all the pages that the remote has sent by now have come, or never will. It confirms ours in
   * order with its own, so the next one's confirmation is proof.
   */
  hearOut(): () => boolean {
    const pagesSent = this.#pagesConfirmed + this.#inFlight.length;
    this.#queue.add(NO_RECORD);
    return () => !this.#session.isOpen || this.#pagesConfirmed > pagesSent;
  }

  /** Whether so much is queued that what the remote will also hear from others is left out. */
  get isSwamped(): boolean {
    return this.#queue.size >= MAX_ECHO_BACKLOG;
  }

  /** Drops a remote that makes us queue records, and confirms none. */
  checkBacklog(): void {
    const backlog = this.#queue.size + this.#verdicts.length;
    if (backlog > MAX_BACKLOG + this.slots.length + this.#world.entities.size)
      this.#session.drop('Replication backlog.');
  }

  /** Queues what must follow a review: its verdicts and, after the first, the end of the download. */
  endReview(isFirst: boolean): void {
    for (const verdict of this.#verdicts.splice(0)) {
      if (verdict.isDue?.() === false) this.#verdicts.push(verdict);
      else this.#queue.add(verdict);
    }
    if (isFirst) this.#queue.add({ type: COMPLETE, id: 0 });
  }

  /** Writes pages until the window is full. What is `urgent` then goes on, ahead of the rest. */
  write(urgent?: Selection): void {
    while (this.#session.isOpen && this.#queue.size > 0 && this.#fullnessInFlight < URGENT_PAGES_IN_FLIGHT) {
      const selection = this.#fullnessInFlight < PAGES_IN_FLIGHT || urgent;
      if (!selection || !this.#writePage(selection)) return;
    }
  }

  /** The remote has the oldest page in flight. False if there is none. */
  confirm(): boolean {
    const page = this.#inFlight.shift();
    if (!page) return false;
    this.#fullnessInFlight -= page.fullness;
    this.#pagesConfirmed++;
    for (const track of page.tracks) {
      track.isUnconfirmed = false;
      track.sentVersion = track.reliableVersion;
    }
    for (const slot of page.freedSlots) this.#freeSlots.push(slot);
    // Lowest first, which keeps the remote's table small.
    if (page.freedSlots.length > 0) this.#freeSlots.sort((a, b) => b - a);
    this.isDownloaded ||= page.isLast;
    this.#session.sender.schedule.wake();
    return true;
  }

  /** Whether a selected spawn takes along the despawns ahead of it. It may need their room under the host's limit. */
  #mayNeedRoom(selectedId: number): boolean {
    return this.#session.connection.isHost && this.#queue.has(this.#world.entities.get(selectedId) as Entity);
  }

  #retire(track: OutTrack): void {
    track.flows = false;
    if (track.slot < 0) return;
    this.slots[track.slot] = undefined;
    track.free(this.#session.sender.entryWriter.slab);
  }

  #writePage(selection: Selection): boolean {
    const { pageEncoder: encoder, tick } = this.#world;
    const page: Page = { tracks: [], freedSlots: [], isLast: false, fullness: 0 };
    const constructed: OutTrack[] = [];
    const { peer, address } = this.#session;
    // A refresh that waited in the peer's queue would go stale, and hold up the spawns and calls behind it.
    // One page of them may always be on its way, or endless spawns would starve them.
    const isBusy = peer.$getPortBacklog(address) > 2 * PAGE_BYTES && this.#inFlight.some((sent) => sent.hasRefresh);
    let count = 0;
    for (const item of this.#queue) {
      const isEntity = item instanceof Entity;
      const isRemoval = !isEntity && (item.reach as number) < PROBE;
      if (selection !== true && item.id !== selection && !(isRemoval && this.#mayNeedRoom(selection))) continue;
      const track = isEntity && this.#session.audience.tracks.get(item);
      // A track has one sample a tick; and the end of the download follows the last replica's first channels.
      if (track && track.slot >= 0 && (isBusy || track.sentTick >= tick)) continue;
      if (!isEntity && item.type === COMPLETE && constructed.length > 0) break;
      if (count++ === 0) {
        encoder.start(this.#codec.model);
        encoder.unsigned(GAP, tick);
      }
      this.#queue.delete(item);
      if (track) {
        if (track.slot < 0) constructed.push(track);
        this.#writeTrack(track, page);
      } else if (!isEntity && item !== NO_RECORD) this.#writeNotice(item, page);
      if (count === PAGE_RECORDS || encoder.size >= PAGE_BYTES) break;
    }
    if (count === 0) return false;
    encoder.run(RECORD, END, COMPLETE);
    encoder.mark();
    const message = encoder.finishMessage(1).slice();
    message[0] = PAGE;
    page.fullness = Math.min(1, Math.max(count / PAGE_RECORDS, message.length / PAGE_BYTES));
    this.#fullnessInFlight += page.fullness;
    this.#inFlight.push(page);
    this.#session.send(message);
    for (const track of constructed) this.#session.channels.introduce(track);
    return true;
  }

  #writeTrack(track: OutTrack, page: Page): void {
    const { pageEncoder: encoder, tick } = this.#world;
    const { entity, state } = track;
    const { size } = encoder;
    const baseBlobs = track.blobsAt(track.found);
    track.startWith(this.#session.sender.entryWriter.slab, tick, state);
    if (track.slot < 0) {
      this.#writeConstruction(track);
      page.freedSlots.push(...(track.replaces ?? []));
    } else {
      page.hasRefresh = true;
      encoder.run(RECORD, REFRESH, COMPLETE);
      this.#codec.slot(track.slot);
      encoder.unsigned(AGE, tick - track.baseTick);
      this.#codec.state(track.kind, baseBlobs, state);
      if (state.blobs !== track.firstBlobs) track.firstBlobs = undefined;
      this.#session.sender.spend(encoder.size - size - this.#prepaidBytes);
      this.#prepaidBytes = 0;
    }
    entity.kind.bytesSent += encoder.size - size;
    track.sentTick = track.baseTick = tick;
    track.sentVersion = track.reliableVersion = state.data[VERSION];
    page.tracks.push(track);
  }

  #writeConstruction(track: OutTrack): void {
    const world = this.#world;
    const { connection, address } = this.#session;
    const { entity, state, owner, epoch, isHidden, manner } = track;
    const { replica, kind, id, creator } = entity;
    const slot = this.#freeSlots.pop() ?? this.slots.length;
    this.slots[slot] = track;
    track.slot = slot;
    track.isKnown = true;
    entity.isUnsent = false;
    track.flows = entity.flowsTo(address);
    // Spread out, so that entities of one priority do not all fall due in the same sweep.
    track.credit = (slot * 633) & 1023;
    track.firstBlobs = state.blobs;
    const allocation = collect(world, (stream) => manner === CREATE && replica.writeAllocationId(stream, connection));
    const payload = collect(world, (stream) => {
      if (manner === CREATE) replica.serializeConstruction(stream, connection);
      if (manner === EXISTING) replica.serializeConstructionExisting(stream, connection);
    });
    const hasChannels = this.#session.channels.isHandedOver(track);
    world.pageEncoder.run(RECORD, CONSTRUCT, COMPLETE);
    this.#codec.construction({
      slot,
      kind,
      id,
      owner,
      creator,
      epoch,
      isHidden,
      manner,
      hasChannels,
      allocation,
      payload,
      state,
    });
  }

  #writeNotice({ type, id, epoch, reach = PROBE, payload, slots = [] }: Notice, page: Page): void {
    const world = this.#world;
    const { pageEncoder: encoder } = world;
    const { connection, address, audience } = this.#session;
    // The entity has become the remote's since it was refused.
    if (type === REJECT && world.entities.get(id)?.owner === address) return;
    encoder.run(RECORD, type, COMPLETE);
    if (type === STARTED) {
      encoder.unsigned(COPY_COUNT, audience.tracks.size);
      this.#codec.payload(collect(world, (stream) => connection.serializeOnDownloadStarted(stream)));
    } else if (type === COMPLETE) {
      this.#codec.payload(collect(world, (stream) => connection.serializeOnDownloadComplete(stream)));
      this.isUploaded = page.isLast = true;
    } else {
      this.#codec.id(id);
      if (type === REMOVE) {
        this.#codec.epoch(epoch);
        encoder.raw(2, reach);
      }
      this.#codec.payload(payload);
      page.freedSlots.push(...slots);
    }
  }
}
