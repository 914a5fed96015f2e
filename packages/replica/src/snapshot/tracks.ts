import type { Packed } from '../fields/cells.ts';
import { HISTORY_WINDOW } from '../limits.ts';
import type { Kind } from '../model/catalog.ts';
import type { Entity } from '../model/entity.ts';
import { History } from './history.ts';
import type { Slab } from './slab.ts';
import type { State } from './state.ts';

/** How a construction is meant: make the object, or find it there already and run its hooks, or just find it. */
export const CREATE = 0;
export const EXISTING = 1;
export const EXISTING_SILENT = 2;

/** In place of the tick of a sample that did not arrive. */
const LOST = -1;

/** Samples stay this many ticks past the newest baseline named, for snapshots that were overtaken. */
const REORDER_TICKS = 3;

/** One entity as we send it to one connection. A change of owner or of visibility starts a new track. */
export class OutTrack extends History {
  /** Whether states are sent on it. */
  flows = false;
  /** A construction or refresh is on its way, so the remote may lack the base. */
  isUnconfirmed = true;
  sentTick = 0;
  sentVersion = 0;
  /** The tick of the sample at `found`: the newest that the remote is known to have. */
  baseTick = 0;
  /** Its number in snapshots, once its construction has been written. */
  slot = -1;
  /** The `data` of its state. The placeholder keeps it beside the fields above, which every tick reads too. */
  readonly stateData: State['data'] = [];
  readonly state: State;
  readonly entity: Entity;
  readonly isHidden: boolean;
  readonly owner: string;
  readonly revision: number;
  readonly epoch: number;
  readonly manner: number;
  /** The slots of the tracks that it replaces. They are free once the remote has this one. */
  replaces: number[] | undefined;
  /** Whether the remote may have the entity, from this track or otherwise. */
  isKnown = false;
  /** The version in the construction or refresh. */
  reliableVersion = 0;
  /** The blobs of its construction, while they are the only ones that it has sent. */
  firstBlobs: readonly Packed[] | undefined;
  /** In 1,024ths of a turn. It grows by its priority each time it is passed over on a congested link. */
  credit = 0;

  constructor(entity: Entity, state: State, isHidden: boolean, manner: number) {
    super(entity.kind);
    this.stateData = state.data;
    this.state = state;
    this.entity = entity;
    this.revision = entity.revision;
    this.owner = entity.owner;
    this.epoch = entity.epoch;
    this.isHidden = isHidden;
    this.manner = manner;
  }

  /** Makes the newest sample that is known to have arrived the base. It waits for no older one that is in flight. */
  settle(data: Int32Array, arrivedTick: number, overtaken: number): void {
    for (let at = this.found; at !== this.headAt && this.baseTick !== arrivedTick; ) {
      at = this.placeAfter(at);
      const tick = data[at];
      if (tick > arrivedTick) return;
      if (tick === LOST || ((overtaken >> tick) & 1) !== 0) continue;
      this.found = at;
      this.baseTick = tick;
    }
  }

  /** Moves `headAt` to a place for a new sample. False if the remote could hold no more. */
  extendHead(slab: Slab): boolean {
    const isFull = this.placeAfter(this.headAt) === this.found;
    if (isFull && this.end - this.start === HISTORY_WINDOW * this.stride) return false;
    this.headAt = this.placeAfter(this.headAt);
    if (isFull) this.growRing(slab);
    return true;
  }

  /** Undoes the sending of a state at `tick`, if there was one. */
  takeBack(tick: number): void {
    if (this.sentTick !== tick) return;
    if (!this.isUnconfirmed) this.headAt = (this.headAt === this.start ? this.end : this.headAt) - this.stride;
    this.sentTick--;
    this.sentVersion = -1;
  }

  /** Keeps the sample of `tick` from becoming the base. It keeps its place, since the remote may have it after all. */
  lose(data: Int32Array, tick: number): void {
    for (let at = this.found; at !== this.headAt; ) {
      at = this.placeAfter(at);
      if (data[at] === tick) data[at] = LOST;
    }
    if (this.sentTick === tick) this.sentVersion = -1;
  }
}

/** One entity as a connection sends it to us. It outlives the entity, so that late snapshots still decode. */
export class InTrack extends History {
  readonly id: number;
  readonly epoch: number;
  /** Absent if the construction was refused, or the entity has gone. */
  entity: Entity | undefined;
  /** The tick of the newest state that has arrived, and of the newest in the history. */
  newestTick: number;
  storedTick: number;
  /** The remote will name no baseline before this tick again. */
  keptTick = 0;
  /** Whether the newest state was left unapplied, for want of authority. */
  isBehind = true;

  constructor(kind: Kind, id: number, epoch: number, tick: number) {
    super(kind);
    this.id = id;
    this.epoch = epoch;
    this.newestTick = tick;
    this.storedTick = tick;
  }

  /**
   * Finds the sample sent at `baseTick`, and makes room at `headAt` for one that follows it. False if it is not here.
   * It forgets none until the ring holds `minSamples`.
   */
  prepare(slab: Slab, baseTick: number, minSamples: number): boolean {
    const { data } = slab;
    const found = this.placeAfter(this.found);
    const head = this.placeAfter(this.headAt);
    // Mostly, both just move on by one.
    if (data[found] === baseTick) this.found = found;
    else if (this.find(data, baseTick) < 0) return false;
    this.keptTick = Math.max(this.keptTick, baseTick - REORDER_TICKS);
    const keptTick = this.end - this.start < minSamples * this.stride ? 0 : this.keptTick;
    if (data[head] < keptTick && head !== this.found) this.headAt = head;
    else this.advanceHead(slab, keptTick);
    return true;
  }
}
