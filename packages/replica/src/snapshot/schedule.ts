import type { World } from '../manager/world.ts';
import type { Session } from '../session/session.ts';
import { VERSION } from './state.ts';
import type { OutTrack } from './tracks.ts';

/** Priorities are held within these, so that the lowest still gets a turn in bounded time. */
const MIN_PRIORITY = 0.001;
const MAX_PRIORITY = 1000;

/**
 * Chooses what to send next, by sweeping round the slots from where the last sweep stopped. While the link keeps up,
 * everything goes. When it does not, an entity goes in a share of the sweeps that is in proportion to its priority.
 */
export class Schedule {
  readonly #world: World;
  readonly #session: Session;
  #tick = 0;
  #cursor = 0;
  /** Slots still to visit in this sweep. */
  #left = 0;
  /** A track that was given out, and did not fit. */
  #held: OutTrack | undefined;
  #isCongested = false;
  #seenChanges = -1;
  /** The priority that counts as a whole turn in this sweep. At Infinity, the sweep only finds the highest. */
  #topPriority = 0;
  /** The highest priority among those passed over in this sweep. */
  #topDeferred = 0;

  constructor(world: World, session: Session) {
    this.#world = world;
    this.#session = session;
  }

  /** Has the next tick look at every track, even if no entity has changed. */
  wake(): void {
    this.#seenChanges = -1;
  }

  /** Starts a tick, and says whether there may be anything to send. */
  start(tick: number): boolean {
    this.#isCongested = !!this.#held || this.#left > 0 || this.#topDeferred > 0;
    if (!this.#isCongested && this.#seenChanges === this.#world.changes) return false;
    if (!this.#isCongested) this.#cursor = 0;
    else
      this.#topPriority = this.#world.catalog.kinds.some(({ fullRules: rules }) => rules.priority !== 1) ? Infinity : 1;
    this.#tick = tick;
    this.#seenChanges = this.#world.changes;
    this.#left = this.#session.pages.slots.length;
    this.#topDeferred = 0;
    return this.#left > 0;
  }

  /** Has `track` come next again. */
  putBack(track: OutTrack): void {
    this.#held = track;
  }

  /** How many slots after that of `track`, which was given out last, may go unasked, if they are of its kind. */
  runAfter(track: OutTrack): number {
    const takesEveryTurn = !this.#isCongested || track.kind.fullRules.priority === this.#topPriority;
    return takesEveryTurn && track.slot + 1 === this.#cursor ? this.#left : 0;
  }

  /** Passes over slots of that run. */
  skip(count: number): void {
    this.#cursor += count;
    this.#left -= count;
  }

  /** The next track to send. */
  nextTrack(): OutTrack | undefined {
    const held = this.#held;
    if (held) {
      this.#held = undefined;
      if (this.#isDue(held)) return held;
    }
    const { slots } = this.#session.pages;
    while (this.#left > 0 || this.#sweepAgain()) {
      if (this.#cursor >= slots.length) this.#cursor = 0;
      const track = slots[this.#cursor++];
      this.#left--;
      // A priority rule may despawn the entity that it is asked about.
      if (track && this.#isDue(track) && (!this.#isCongested || (this.#takesTurn(track) && track.flows))) return track;
    }
    return undefined;
  }

  #sweepAgain(): boolean {
    if (this.#topDeferred === 0) return false;
    this.#topPriority = this.#topDeferred;
    this.#topDeferred = 0;
    this.#left = this.#session.pages.slots.length;
    return true;
  }

  #isDue(track: OutTrack): boolean {
    if (track.sentVersion === track.stateData[VERSION] || !track.flows) return false;
    if (track.sentTick >= this.#tick) {
      // It has had its one sample of this tick.
      this.wake();
      return false;
    }
    // With no baseline only lanes can be sent, and during a download they would double its size.
    return !track.isUnconfirmed || (track.state.blobs === track.firstBlobs && this.#session.pages.isDownloaded);
  }

  #takesTurn(track: OutTrack): boolean {
    const { priority: rule } = track.kind.fullRules;
    const asked = typeof rule === 'number' ? rule : this.#ask(rule, track);
    const priority = asked > MIN_PRIORITY ? Math.min(asked, MAX_PRIORITY) : MIN_PRIORITY;
    this.#topPriority = Math.max(this.#topPriority, priority);
    track.credit += Math.ceil((1024 * priority) / this.#topPriority);
    if (track.credit >= 1024) {
      track.credit -= 1024;
      return true;
    }
    if (priority > this.#topDeferred) this.#topDeferred = priority;
    return false;
  }

  #ask(rule: (entity: OutTrack['entity']['replica'], viewer: string) => number, track: OutTrack): number {
    try {
      return rule(track.entity.replica, this.#session.address);
    } catch (error) {
      this.#world.fail(error);
      return 1;
    }
  }
}
