import type { Model } from '../coding/coder.ts';
import { AGE, ENTRY, GAP, TYPE } from '../coding/contexts.ts';
import { readStep } from '../coding/residuals.ts';
import { verify } from '../errors.ts';
import type { Packed } from '../fields/cells.ts';
import { MAX_SLOTS, MAX_TICK } from '../limits.ts';
import type { World } from '../manager/world.ts';
import type { Entity } from '../model/entity.ts';
import { receive, sameCells } from '../model/sampling.ts';
import type { Session } from '../session/session.ts';
import { checkOf, HEADER_BYTES, JUMP, SAME_AGE, STEP, STIR, WRAP } from './header.ts';
import { readLanes } from './lane-codec.ts';
import { codeWhole, codeWords, followWords } from './sample-codec.ts';
import { Slab } from './slab.ts';
import { MARKS_MASK, META, PHASE, STAMP, TELEPORT_SHIFT } from './state.ts';
import type { InTrack } from './tracks.ts';

/** Samples stay this many ticks past the newest baseline named, for snapshots that were overtaken. */
const REORDER_TICKS = 3;

/** Decodes one connection's snapshots, in any order, and applies the states that are new and authorised. */
export class SnapshotReceiver {
  readonly slots: (InTrack | undefined)[] = [];
  readonly slab = new Slab();
  readonly #world: World;
  readonly #session: Session;
  /** The models that snapshots start from, by number, and the tick at which each was kept. Number 0 is fresh. */
  readonly #models: (Model | undefined)[] = [];
  readonly #modelTicks = [0, 0, 0, 0];

  constructor(world: World, session: Session) {
    this.#world = world;
    this.#session = session;
  }

  /** False means that it is damaged, or needs something that is not here. The remote then counts it as lost. */
  onSnapshot(snapshot: Uint8Array): boolean {
    if (snapshot.length <= HEADER_BYTES) return false;
    const { decoder, catalog } = this.#world;
    const modelNumber = snapshot[2] >> 6;
    const modelTick = this.#modelTicks[modelNumber];
    if (((snapshot[0] << 8) | snapshot[1]) !== checkOf(snapshot, this.#session.receiveFence, modelTick)) return false;
    const kept = (snapshot[2] >> 4) & 3;
    decoder.start(this.#models[modelNumber] ?? catalog.freshModel, snapshot, HEADER_BYTES);
    decoder.branch(kept > 0);
    const tick = modelTick + decoder.unsigned(AGE, 0, MAX_TICK - modelTick);
    const lasts: Int32Array[] = [];
    let slot = -1;
    let age = 0;
    for (let left = ((snapshot[2] & 15) << 8) | snapshot[3]; left >= 0; left--) {
      const { size } = decoder;
      const start = readStep(decoder);
      if (start !== JUMP) {
        const step = start === STIR ? readStep(decoder) : start;
        verify(step > STEP && age > 0);
        slot += step - STEP;
      } else {
        const entry = decoder.run(ENTRY, 0, WRAP);
        if (entry > SAME_AGE) age = decoder.unsigned(AGE, 0, tick);
        slot = (entry === WRAP ? 0 : slot + 1) + decoder.unsigned(GAP, 0, MAX_SLOTS);
      }
      const track = slot < this.slots.length ? this.slots[slot] : undefined;
      if (age > 0) {
        if (track === undefined || !this.readDelta(track, tick, age, start)) return false;
        track.kind.bytesReceived += decoder.size - size;
        continue;
      }
      const kind = catalog.kinds[decoder.unsigned(TYPE, 0, catalog.kinds.length - 1)];
      const data = codeWhole(decoder, kind, kind.schema.initial.data, lasts);
      kind.bytesReceived += decoder.size - size;
      if (track?.kind !== kind || !track.entity || tick <= track.newestTick) continue;
      track.newestTick = tick;
      this.#apply(track, data, 0, track.blobsAt(track.found), false);
    }
    if (kept > 0 && tick > this.#modelTicks[kept]) {
      this.#models[kept] ??= catalog.newModel();
      decoder.keep(this.#models[kept]);
      this.#modelTicks[kept] = tick;
    }
    return true;
  }

  /** Reads the delta of an entry that began with `start`. False if its base, from `age` ticks before, is not here. */
  readDelta(track: InTrack, tick: number, age: number, start: number): boolean {
    const { slab } = this;
    if (track.find(slab, tick - age) < 0) return false;
    track.keptTick = Math.max(track.keptTick, tick - age - REORDER_TICKS);
    track.advance(slab, track.keptTick);
    const { kind, found, head } = track;
    const { decoder } = this.#world;
    let blobs = track.blobsAt(found);
    if (start !== JUMP) followWords(slab.data, found, head, age);
    else blobs = codeWords(decoder, kind, slab.data, found, blobs, head, age, kind.schema.initial);
    readLanes(decoder, kind.laneTable, slab.data, found, head, start > STEP);
    track.commit(slab, tick, blobs);
    if (tick > track.storedTick) track.storedTick = tick;
    if (tick <= track.newestTick) return true;
    track.newestTick = tick;
    this.#apply(track, slab.data, head, blobs, false);
    return true;
  }

  /** Applies the newest state that `track` holds, if the remote now has the authority to write it. */
  catchUp(track: InTrack): void {
    const at = track.find(this.slab, track.storedTick);
    if (track.isBehind && at >= 0) this.#apply(track, this.slab.data, at, track.blobsAt(at), true);
  }

  /** Whether the remote may write the entity of `track`. */
  isAuthorised({ entity, epoch }: InTrack): boolean {
    if (entity === undefined || entity.hasAuthority === true || entity.epoch !== epoch) return false;
    if (this.#session.isOpen !== true) return false;
    return this.#world.role === 'client' || entity.source === this.#session.address;
  }

  /**
   * Whether `entity` already has a later state of the same timeline, which came by another route: from the host of
   * a mesh as well as from its owner, or through a former host.
   */
  isOvertaken({ state, source }: Entity, data: Int32Array, at: number): boolean {
    if (data[at + STAMP] >= state.data[STAMP]) return false;
    const { address, connection } = this.#session;
    if (source === address && (connection.isHost || this.#world.isHost)) return false;
    const meta = data[at + META];
    return meta > MARKS_MASK && (meta ^ state.data[META]) >> TELEPORT_SHIFT === 0;
  }

  #apply(track: InTrack, data: Int32Array, at: number, blobs: readonly Packed[], whole: boolean): void {
    const { entity } = track;
    track.isBehind = !this.isAuthorised(track);
    if (entity === undefined || track.isBehind) return;
    const { state } = entity;
    const isRepeat =
      data[at + STAMP] === state.data[STAMP] &&
      data[at + META] === state.data[META] &&
      (data[at + PHASE] & 15) === state.data[PHASE];
    if ((isRepeat && !whole) || this.isOvertaken(entity, data, at)) return;
    if (this.#world.role !== 'client') {
      for (const member of entity.schema.fixed) if (!sameCells(member, data, at, blobs, state)) return;
    }
    receive(this.#world, entity, data, at, blobs, whole);
  }
}
