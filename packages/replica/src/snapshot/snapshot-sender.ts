import type { Model } from '../coding/coder.ts';
import { AGE, ENTRY, GAP, TYPE } from '../coding/contexts.ts';
import { SNAPSHOT_ENTITIES } from '../limits.ts';
import type { World } from '../manager/world.ts';
import type { Session } from '../session/session.ts';
import { checkOf, HEADER_BYTES, NEW_AGE, NEXT, SAME_AGE, WRAP } from './header.ts';
import { codeDelta, codeWhole, isRegular } from './sample-codec.ts';
import { Schedule } from './schedule.ts';
import { Slab } from './slab.ts';
import { VERSION } from './state.ts';
import type { OutTrack } from './tracks.ts';

/** What a snapshot held, kept until its fate is known. `tracks` is reused, so only its first `count` matter. */
interface Sent {
  tick: number;
  count: number;
  readonly tracks: OutTrack[];
}

/** The least that a byte budget lets out at a time, so that a small one is not spent on headers. */
const MIN_BUDGET_BYTES = 64;

/** Writes snapshots for one connection when its link has room, each against what the remote has acknowledged. */
export class SnapshotSender {
  readonly schedule: Schedule;
  readonly slab = new Slab();
  readonly #world: World;
  readonly #session: Session;
  readonly #inFlight = new Map<number, Sent>();
  readonly #spare: Sent[] = [];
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

  constructor(world: World, session: Session) {
    this.#world = world;
    this.#session = session;
    this.schedule = new Schedule(world, session);
    this.#model = world.catalog.newModel();
    this.#offer = world.catalog.newModel();
  }

  /** Starts a tick, and says whether there may be anything to pull. */
  tick(): boolean {
    const { tick, tickRate, settings } = this.#world;
    const perTick = (this.#session.connection.bytesPerSecond ?? settings.bytesPerSecond) / tickRate;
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
      const first = this.schedule.next();
      if (!first) break;
      const snapshot = this.#write(first, maxBytes, serial);
      if (snapshot) return snapshot;
    }
    return undefined;
  }

  onFate(serial: number, delivered: boolean): void {
    const sent = this.#inFlight.get(serial);
    if (!sent) return;
    const { tick, tracks, count } = sent;
    for (let index = 0; index < count; index++) {
      const track = tracks[index];
      if (delivered) track.baseTick = Math.max(track.baseTick, tick);
      else if (track.sentTick === tick) track.sentVersion = -1;
    }
    if (!delivered) this.schedule.wake();
    this.#inFlight.delete(serial);
    this.#spare.push(sent);
    if (serial !== this.#offerSerial) return;
    this.#offerSerial = -1;
    if (!delivered) return;
    [this.#model, this.#offer] = [this.#offer, this.#model];
    this.#modelNumber = (this.#modelNumber % 3) + 1;
    this.#modelTick = this.#offerTick;
  }

  /** Codes entries, from `first` on, until the snapshot is full. Returns their count, negated if the last was cut off. */
  #writeEntries(first: OutTrack, sent: Sent, roomBytes: number): number {
    const { schedule, slab } = this;
    const encoder = this.#world.snapshotEncoder;
    const tick = this.#tick;
    const targetBytes = Math.min(roomBytes, Math.floor(this.#allowanceBytes) - HEADER_BYTES);
    const lasts: Int32Array[] = [];
    let count = 0;
    let lastSlot = -1;
    let lastAge = 0;
    let largest = 0;
    for (let track: OutTrack | undefined = first; track; track = schedule.next()) {
      const { slot, state, kind } = track;
      const age = track.isUnconfirmed ? 0 : tick - track.baseTick;
      if (age > 0 && track.find(slab, track.baseTick) >= 0 && track.isWindowFull) {
        this.#session.pages.refresh(track);
        continue;
      }
      const { size } = encoder;
      const isNext = slot === lastSlot + 1 && age > 0 && age === lastAge && isRegular(slab.data, track, age, state);
      const entry = encoder.run(
        ENTRY,
        isNext ? NEXT : slot <= lastSlot ? WRAP : age === lastAge ? SAME_AGE : NEW_AGE,
        WRAP,
      );
      if (entry > SAME_AGE) lastAge = encoder.unsigned(AGE, age);
      if (entry > NEXT) encoder.unsigned(GAP, entry === WRAP ? slot : slot - lastSlot - 1);
      lastSlot = slot;
      if (age > 0) {
        track.advance(slab, track.baseTick);
        codeDelta(encoder, slab.data, track, tick, state, isNext);
      } else {
        encoder.unsigned(TYPE, kind.index);
        codeWhole(encoder, kind, state.data, lasts);
      }
      if (encoder.size > roomBytes) {
        if (age > 0) track.undo(slab);
        // Alone and still too large, it goes reliably; or, with no baseline, it waits for one.
        if (count > 0) schedule.putBack(track);
        else if (age > 0) this.#session.pages.refresh(track);
        return -count;
      }
      encoder.mark();
      const bytes = encoder.size - size;
      kind.bytesSent += bytes;
      track.sentTick = tick;
      track.sentVersion = state.data[VERSION];
      if (track.blobs && state.blobs !== track.firstBlobs) track.firstBlobs = undefined;
      if (age > 0) sent.tracks[sent.count++] = track;
      if (bytes > largest) largest = bytes;
      // Stopping a little early means that an entry rarely has to be cut off again.
      if (++count === SNAPSHOT_ENTITIES || encoder.size + largest >= targetBytes) break;
    }
    return count;
  }

  #write(first: OutTrack, maxBytes: number, serial: number): Uint8Array | undefined {
    const encoder = this.#world.snapshotEncoder;
    const tick = this.#tick;
    const sent = this.#spare.pop() ?? { tick, count: 0, tracks: [] };
    sent.tick = tick;
    sent.count = 0;
    encoder.start(this.#model);
    encoder.branch(this.#offerSerial < 0 && tick > this.#offerTick);
    encoder.unsigned(AGE, tick - this.#modelTick);
    const written = this.#writeEntries(first, sent, maxBytes - HEADER_BYTES - 1);
    const count = Math.abs(written);
    if (count === 0) return undefined;
    this.#inFlight.set(serial, sent);
    // An entry that was cut off has taught the model something that the remote will not learn.
    const offers = written > 0 && encoder.learns;
    if (offers) {
      encoder.keep(this.#offer);
      this.#offerSerial = serial;
      this.#offerTick = tick;
    }
    const snapshot = encoder.finish(HEADER_BYTES);
    snapshot[2] = (this.#modelNumber << 6) | (offers ? ((this.#modelNumber % 3) + 1) << 4 : 0) | ((count - 1) >> 8);
    snapshot[3] = count - 1;
    const check = checkOf(snapshot, this.#session.sendFence, this.#modelTick);
    snapshot[0] = check >> 8;
    snapshot[1] = check;
    this.spend(snapshot.length);
    return snapshot;
  }
}
