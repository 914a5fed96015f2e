import type { Model } from '../coding/coder.ts';
import { AGE, ENTRY, GAP, START_TABLES, TABLES, TYPE } from '../coding/contexts.ts';
import { openStream, readNumber } from '../coding/prefix-reader.ts';
import { HINT_MASK } from '../coding/tables.ts';
import { demand, verify } from '../errors.ts';
import { type Packed, weigh } from '../fields/cells.ts';
import { HISTORY_WINDOW, MAX_PLAYER_ENTITY_BYTES, MAX_SLOTS, MAX_TICK, SNAPSHOT_ENTITIES } from '../limits.ts';
import type { World } from '../manager/world.ts';
import type { Kind } from '../model/catalog.ts';
import type { Entity } from '../model/entity.ts';
import { receive, sameCells } from '../model/sampling.ts';
import type { Session } from '../session/session.ts';
import { checkOf, HEADER_BYTES, JUMP, NEXT, SAME_AGE, WRAP } from './header.ts';
import { readLanes } from './lane-codec.ts';
import { codeWhole, codeWords } from './sample-codec.ts';
import { Slab } from './slab.ts';
import { MARKS_MASK, META, PHASE, STAMP, TELEPORT_SHIFT } from './state.ts';
import { scalesOf, timingOf } from './timing.ts';
import type { InTrack } from './tracks.ts';

/** The remote takes a refusal for loss, so each snapshot that comes too late for its base makes histories longer. */
const SAMPLES_PER_REFUSAL = 4;

/** Decodes one connection's snapshots, in any order, and applies the states that are new and authorised. */
export class SnapshotReceiver {
  readonly slots: (InTrack | undefined)[] = [];
  readonly slab = new Slab();
  /** How many samples a track holds before it forgets any. */
  minSamples: number = SAMPLES_PER_REFUSAL;
  readonly #world: World;
  readonly #session: Session;
  /** The models that snapshots start from, by number, and the tick at which each was kept. Number 0 is fresh. */
  readonly #models: (Model | undefined)[] = [];
  readonly #modelTicks = [0, 0, 0, 0];

  constructor(world: World, session: Session) {
    this.#world = world;
    this.#session = session;
  }

  /** Ends the reading of an entity's blobs. Throws if a player has made it too large for us to pass on. */
  admitBlobs(blobs: readonly Packed[]): void {
    this.#world.decoder.itemsRead = 0;
    const fits = this.#session.connection.isHost || weigh(blobs, MAX_PLAYER_ENTITY_BYTES) <= MAX_PLAYER_ENTITY_BYTES;
    demand(fits, "A player's entity holds at most 15 MiB.", 'protocol-error');
  }

  /** False means that it is damaged, or needs something that is not here. The remote then counts it as lost. */
  onSnapshot(snapshot: Uint8Array): boolean {
    if (snapshot.length <= HEADER_BYTES) return false;
    const { decoder, catalog } = this.#world;
    const modelNumber = snapshot[2] >> 6;
    const modelTick = this.#modelTicks[modelNumber];
    if (((snapshot[0] << 8) | snapshot[1]) !== checkOf(snapshot, this.#session.receiveFence, modelTick)) return false;
    const kept = (snapshot[2] >> 4) & 3;
    const streamBytes = ((snapshot[2] & 15) << 8) | snapshot[3];
    decoder.start(this.#models[modelNumber] ?? catalog.untaughtModel, snapshot, HEADER_BYTES + streamBytes);
    decoder.branch(kept > 0);
    const tick = modelTick + decoder.unsigned(AGE, 0, MAX_TICK - modelTick);
    if (!this.#readEntries(tick, openStream(snapshot, HEADER_BYTES, streamBytes))) {
      this.minSamples = Math.min(this.minSamples + SAMPLES_PER_REFUSAL, HISTORY_WINDOW);
      return false;
    }
    if (kept > 0 && tick > this.#modelTicks[kept]) {
      this.#models[kept] = decoder.learntModel();
      this.#modelTicks[kept] = tick;
    }
    return true;
  }

  #readEntries(tick: number, endBit: number): boolean {
    const { decoder, catalog } = this.#world;
    const { slots, slab } = this;
    const lasts: Int32Array[] = [];
    let slot = -1;
    let usualAge = 0;
    let startTable = START_TABLES;
    let bytes = decoder.size;
    // Steps in a row mostly share their timing, which is worked out when the base's is not this.
    let stepTiming = -1;
    let timing = 0;
    let scales = 0;
    for (let count = 0, nexts = 0; nexts > 0 || decoder.bit < endBit; count++) {
      let start = NEXT;
      if (nexts > 0) nexts--;
      else {
        start = readNumber(decoder, startTable) | 0;
        startTable = START_TABLES | ((~Math.clz32(start) << 5) & HINT_MASK);
        if (start === NEXT) nexts = (readNumber(decoder, TABLES) - 1) | 0;
      }
      let age = usualAge;
      if (start !== JUMP) {
        if (start <= 0 || age === 0) verify(false);
        slot += start === NEXT ? 1 : start >> 1;
      } else {
        const entry = decoder.run(ENTRY, 0, WRAP);
        if (entry > SAME_AGE) age = decoder.unsigned(AGE, 0, tick);
        slot = (entry === WRAP ? 0 : slot + 1) + decoder.unsigned(GAP, 0, MAX_SLOTS);
      }
      const track = slot < slots.length ? slots[slot] : undefined;
      let kind: Kind;
      if (count >= SNAPSHOT_ENTITIES || nexts < 0 || decoder.bit > endBit) verify(false);
      if (age > 0) {
        if (track === undefined || track.prepare(slab, tick - age, this.minSamples) === false) return false;
        const { found, headAt: head } = track;
        const { data } = slab;
        const baseTiming = data[(found + PHASE) | 0];
        let blobs = track.blobsAt(found);
        kind = track.kind;
        if (start === JUMP) {
          blobs = codeWords(decoder, kind, data, found, blobs, head, age, kind.schema.initial);
          if (blobs !== track.blobsAt(found)) this.admitBlobs(blobs);
          if ((baseTiming & 15) > 0 || usualAge === 0) usualAge = age;
          scales = scalesOf(baseTiming, data[head + PHASE]);
          stepTiming = -1;
        } else {
          if (baseTiming !== stepTiming) {
            stepTiming = baseTiming;
            timing = timingOf(baseTiming, age) | 0;
            scales = scalesOf(baseTiming, timing) | 0;
          }
          data[(head + STAMP) | 0] = data[(found + STAMP) | 0] + age;
          data[(head + META) | 0] = data[(found + META) | 0];
          data[(head + PHASE) | 0] = timing;
        }
        const isCalm = start > JUMP ? (start & 1) === 0 : start === NEXT;
        readLanes(decoder, kind.firstLink, data, found, head, scales, isCalm);
        if (decoder.bit > endBit) verify(false);
        this.take(track, tick, blobs);
      } else {
        kind = catalog.kinds[decoder.unsigned(TYPE, 0, catalog.kinds.length - 1)];
        const data = codeWhole(decoder, kind, kind.schema.initial.data, lasts);
        if (track?.kind === kind && track.entity && tick > track.newestTick) {
          track.newestTick = tick;
          this.#apply(track, data, 0, track.blobsAt(track.found), false);
        }
      }
      // A run is all of one kind.
      if (nexts > 0) continue;
      kind.bytesReceived += decoder.size + (decoder.bit >> 3) - bytes;
      bytes = decoder.size + (decoder.bit >> 3);
    }
    return true;
  }

  /** Completes the sample at the head of `track`, and applies it if it is the newest. */
  take(track: InTrack, tick: number, blobs: readonly Packed[]): void {
    track.completeHead(this.slab.data, tick, blobs);
    if (tick > track.storedTick) track.storedTick = tick;
    if (tick <= track.newestTick) return;
    track.newestTick = tick;
    this.#apply(track, this.slab.data, track.headAt, blobs, false);
  }

  /** Applies the newest state that `track` holds, if the remote now has the authority to write it. */
  catchUp(track: InTrack): void {
    const at = track.find(this.slab.data, track.storedTick);
    if (track.isBehind && at >= 0) this.#apply(track, this.slab.data, at, track.blobsAt(at), true);
  }

  /** Whether the remote may write the entity of `track`. */
  isAuthorised({ entity, epoch }: InTrack): boolean {
    if (entity === undefined || entity.hasAuthority === true || entity.epoch !== epoch) return false;
    if (this.#session.isOpen !== true) return false;
    return this.#world.role === 'client' || entity.writerId === this.#session.address;
  }

  /**
   * Whether `entity` already has a later state of the same timeline, which came by another route: from the host of
   * a mesh as well as from its owner, or through a former host.
   */
  isOvertaken({ state, writerId }: Entity, data: Int32Array, at: number): boolean {
    if (data[at + STAMP] >= state.data[STAMP]) return false;
    const { address, connection } = this.#session;
    if (writerId === address && (connection.isHost || this.#world.isHost)) return false;
    const meta = data[at + META];
    return meta > MARKS_MASK && (meta ^ state.data[META]) >> TELEPORT_SHIFT === 0;
  }

  #apply(track: InTrack, data: Int32Array, at: number, blobs: readonly Packed[], whole: boolean): void {
    const { entity } = track;
    track.isBehind = !this.isAuthorised(track);
    if (entity === undefined || track.isBehind) return;
    const { state } = entity;
    if (data[at + STAMP] <= state.data[STAMP]) {
      const isRepeat =
        data[at + STAMP] === state.data[STAMP] &&
        data[at + META] === state.data[META] &&
        (data[at + PHASE] & 15) === state.data[PHASE];
      if ((isRepeat && !whole) || this.isOvertaken(entity, data, at)) return;
    }
    if (this.#world.role !== 'client') {
      for (const member of entity.schema.fixed) if (!sameCells(member, data, at, blobs, state)) return;
    }
    receive(this.#world, entity, data, at, blobs, whole);
  }
}
