import type { Model } from '../coding/coder.ts';
import { AGE, BASELINE, GAP, TYPE } from '../coding/contexts.ts';
import { SNAPSHOT_ENTITIES } from '../limits.ts';
import type { World } from '../manager/world.ts';
import type { Session } from '../session/session.ts';
import { checkOf, HEADER_BYTES, NEW_AGE, SAME_AGE, WRAP } from './header.ts';
import { codeDelta, codeWhole } from './sample-codec.ts';
import { Schedule } from './schedule.ts';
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
    while (this.#allowanceBytes >= MIN_BUDGET_BYTES && this.schedule.peek()) {
      const snapshot = this.#write(maxBytes - HEADER_BYTES, serial);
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

  #write(roomBytes: number, serial: number): Uint8Array | undefined {
    const { schedule } = this;
    const { snapshotEncoder: encoder, encodingModel: model } = this.#world;
    const tick = this.#tick;
    const sent = this.#spare.pop() ?? { tick, count: 0, tracks: [] };
    const targetBytes = Math.min(roomBytes, this.#allowanceBytes - HEADER_BYTES);
    model.set(this.#model);
    encoder.start(model);
    encoder.unsigned(AGE, tick - this.#modelTick);
    let count = 0;
    let logged = 0;
    let lastSlot = -1;
    let lastAge = 0;
    let largest = 0;
    let size = encoder.size;
    let isCut = false;
    const lasts: Int32Array[] = [];
    for (let track = schedule.peek(); track; track = schedule.peek()) {
      const { slot, state } = track;
      const { kind } = track.entity;
      if (!track.isUnconfirmed && track.isWindowFull(track.baseTick)) {
        this.#session.pages.refresh(track);
        continue;
      }
      const age = track.isUnconfirmed ? 0 : tick - track.baseTick;
      const naming = encoder.run(BASELINE, slot <= lastSlot ? WRAP : age === lastAge ? SAME_AGE : NEW_AGE, WRAP);
      if (naming !== SAME_AGE) lastAge = encoder.unsigned(AGE, age);
      encoder.unsigned(GAP, naming === WRAP ? slot : slot - lastSlot - 1);
      lastSlot = slot;
      if (age > 0) {
        track.advance(track.baseTick);
        codeDelta(encoder, kind, track, track.find(track.baseTick), tick, state);
      } else {
        encoder.unsigned(TYPE, kind.index);
        codeWhole(encoder, kind, state.data, lasts);
      }
      const bytes = encoder.size - size;
      size += bytes;
      if (size > roomBytes) {
        isCut = true;
        if (count > 0) break;
        // Too large for any datagram.
        if (age > 0) this.#session.pages.refresh(track);
        else track.sentTick = tick;
        break;
      }
      encoder.mark();
      kind.bytesSent += bytes;
      track.sentTick = tick;
      track.sentVersion = state.data[VERSION];
      if (state.blobs !== track.firstBlobs) track.firstBlobs = undefined;
      if (age > 0) sent.tracks[logged++] = track;
      if (bytes > largest) largest = bytes;
      // Stopping a little early means that an entry rarely has to be cut off again.
      if (++count === SNAPSHOT_ENTITIES || size + largest >= targetBytes) break;
    }
    if (count === 0) {
      this.#spare.push(sent);
      return undefined;
    }
    sent.tick = tick;
    sent.count = logged;
    this.#inFlight.set(serial, sent);
    // An entry that was cut off has taught the model something that the remote will not learn.
    const offers = !isCut && this.#offerSerial < 0 && tick > this.#offerTick;
    if (offers) {
      this.#offer.set(model);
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
