import type { Model } from '../coding/coder.ts';
import { AGE } from '../coding/contexts.ts';
import { copyStream, cutStream } from '../coding/prefix-writer.ts';
import { MAX_STREAM_BYTES } from '../coding/tables.ts';
import type { World } from '../manager/world.ts';
import type { Session } from '../session/session.ts';
import { EntryWriter, type Sent } from './entry-writer.ts';
import { checkOf, HEADER_BYTES } from './header.ts';
import { Schedule } from './schedule.ts';
import type { OutTrack } from './tracks.ts';

/** The least that a byte budget lets out at a time, so that a small one is not spent on headers. */
const MIN_BUDGET_BYTES = 64;

/** A model that has been taught often changes little, and teaching it costs more than coding a snapshot. */
const TICKS_OF_REST_PER_LESSON = 4;
const MAX_TICKS_OF_REST = 64;

/** Writes snapshots for one connection when its link has room, each from a model that the remote has acknowledged. */
export class SnapshotSender {
  readonly schedule: Schedule;
  readonly entryWriter: EntryWriter;
  readonly #world: World;
  readonly #session: Session;
  readonly #inFlight = new Map<number, Sent>();
  #tick = 0;
  #allowanceBytes = 0;
  /** The probabilities as they were after a snapshot that the remote has, which every new one starts from. */
  #model: Model;
  #modelNumber = 0;
  #modelTick = 0;
  /** The probabilities after the snapshot `#offerSerial`, which take over if that arrives. */
  #offer: Model;
  #offerSerial = -1;
  #offerTick = 0;
  #lessons = 0;

  constructor(world: World, session: Session) {
    this.#world = world;
    this.#session = session;
    this.schedule = new Schedule(world, session);
    this.entryWriter = new EntryWriter(session);
    this.#model = this.#offer = world.catalog.untaughtModel;
  }

  /** Starts a tick, and says whether there may be anything to pull. */
  tick(): boolean {
    const { tick, tickRate, settings } = this.#world;
    const asked = this.#session.connection.bytesPerSecond ?? -1;
    const perTick = (asked >= 0 ? asked : settings.bytesPerSecond) / tickRate;
    this.#tick = tick;
    this.#allowanceBytes = Math.min(Math.min(this.#allowanceBytes, MIN_BUDGET_BYTES) + perTick, 2 ** 29);
    return this.schedule.start(tick);
  }

  /** Counts bytes of state against the budget. */
  spend(bytes: number): void {
    this.#allowanceBytes -= bytes;
  }

  pull(maxBytes: number, serial: number): Uint8Array | undefined {
    while (this.#allowanceBytes >= MIN_BUDGET_BYTES) {
      const first = this.schedule.nextTrack();
      if (!first) break;
      const snapshot = this.#write(first, maxBytes, serial);
      if (snapshot) return snapshot;
    }
    return undefined;
  }

  onFate(serial: number, delivered: boolean): void {
    const sent = this.#inFlight.get(serial);
    if (sent && delivered) this.entryWriter.arrivedTick = Math.max(this.entryWriter.arrivedTick, sent.tick);
    else if (sent) {
      for (let slot = sent.lowestSlot; slot <= sent.highestSlot; slot++) {
        this.#session.pages.slots[slot]?.lose(this.entryWriter.slab.data, sent.tick);
      }
      this.schedule.wake();
    }
    this.#inFlight.delete(serial);
    if (serial !== this.#offerSerial) return;
    this.#offerSerial = -1;
    if (!delivered) return;
    this.#model = this.#offer;
    this.#modelNumber = (this.#modelNumber % 3) + 1;
    this.#modelTick = this.#offerTick;
    this.#lessons++;
  }

  #write(first: OutTrack, maxBytes: number, serial: number): Uint8Array | undefined {
    const encoder = this.#world.snapshotEncoder;
    const { entryWriter } = this;
    const tick = this.#tick;
    const sent: Sent = { tick, lowestSlot: first.slot, highestSlot: 0 };
    entryWriter.overtaken = 0;
    for (const earlier of this.#inFlight.values()) {
      if (earlier.tick > entryWriter.arrivedTick) break;
      entryWriter.overtaken |= 1 << earlier.tick;
    }
    cutStream(0);
    encoder.start(this.#model);
    encoder.branch(
      this.#offerSerial < 0 &&
        tick > this.#offerTick + Math.min(this.#lessons * TICKS_OF_REST_PER_LESSON, MAX_TICKS_OF_REST),
    );
    encoder.unsigned(AGE, tick - this.#modelTick);
    // Each of the two streams takes a byte to end.
    const roomBytes = Math.min(maxBytes, MAX_STREAM_BYTES) - HEADER_BYTES - 2;
    const targetBytes = Math.min(roomBytes, (this.#allowanceBytes | 0) - HEADER_BYTES);
    const written = entryWriter.write(encoder, this.schedule, first, sent, targetBytes, roomBytes);
    if (written === 0) return undefined;
    this.#inFlight.set(serial, sent);
    // An entry that was cut off has taught the model something that the remote will not learn.
    const offers = written > 0 && encoder.learns;
    if (offers) {
      this.#offer = encoder.learntModel();
      this.#offerSerial = serial;
      this.#offerTick = tick;
    }
    const streamBytes = cutStream(encoder.bit);
    const snapshot = encoder.finishMessage(HEADER_BYTES + streamBytes);
    copyStream(snapshot, HEADER_BYTES, streamBytes);
    snapshot[2] = (this.#modelNumber << 6) | (offers ? ((this.#modelNumber % 3) + 1) << 4 : 0) | (streamBytes >> 8);
    snapshot[3] = streamBytes;
    const check = checkOf(snapshot, this.#session.sendFence, this.#modelTick);
    snapshot[0] = check >> 8;
    snapshot[1] = check;
    this.spend(snapshot.length);
    return snapshot;
  }
}
