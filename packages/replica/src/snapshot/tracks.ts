import type { Packed } from '../fields/cells.ts';
import { HISTORY_WINDOW } from '../limits.ts';
import type { Kind } from '../model/catalog.ts';
import type { Entity } from '../model/entity.ts';
import { History } from './history.ts';
import { strideOf } from './sample-codec.ts';
import type { Slab } from './slab.ts';
import { type State, VERSION } from './state.ts';

/** How a construction is meant: make the object, or find it there already and run its hooks, or just find it. */
export const CREATE = 0;
export const EXISTING = 1;
export const EXISTING_SILENT = 2;

/** One entity as we send it to one connection. A change of owner or of visibility starts a new track. */
export class OutTrack {
  // What every tick reads comes first, to share cache lines.
  /** The `data` of its state. */
  readonly source: State['data'];
  /** Whether states are sent on it. */
  flows = false;
  /** A construction or refresh is on its way, so the remote may lack the base. */
  isUnconfirmed = true;
  sentTick = 0;
  sentVersion = 0;
  /** How many samples it has sent. Each keeps its own place in that count, as its version. */
  sentCount = 0;
  /** The newest sample that the remote is known to have: its offset in the slab, or -1; its tick; and any blobs. */
  base = -1;
  baseTick = 0;
  baseBlobs: readonly Packed[] | undefined;
  /** The slab's free blocks of the size of its samples. */
  readonly spares: number[];
  /** Its number in snapshots, once its construction has been written. */
  slot = -1;
  readonly kind: Kind;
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

  constructor(entity: Entity, state: State, isHidden: boolean, manner: number, slab: Slab) {
    this.source = state.data;
    this.state = state;
    this.spares = slab.sparesOf(strideOf(entity.kind));
    this.kind = entity.kind;
    this.entity = entity;
    this.revision = entity.revision;
    this.owner = entity.owner;
    this.epoch = entity.epoch;
    this.isHidden = isHidden;
    this.manner = manner;
  }

  /** Makes the sample at `at` the base, and frees the one before. -1 leaves it with none. */
  rebase(at: number, tick: number): void {
    if (this.base >= 0) this.spares.push(this.base);
    this.base = at;
    this.baseTick = tick;
  }

  /** Whether so many samples have gone unacknowledged since the base that the remote could hold no more. */
  isWindowFull(data: Int32Array): boolean {
    return ((this.sentCount - data[this.base + VERSION]) | 0) >= HISTORY_WINDOW - 1;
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
}
