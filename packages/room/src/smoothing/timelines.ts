import type { Replica, ReplicaManager } from '@rallynet/replica';
import { readState, sourceOf, teleportsOf, typeOf } from '@rallynet/replica/internal';
import { DISCONTINUITY_MS, Playhead } from './playhead.ts';
import { Track } from './track.ts';
import { emptyView } from './view.ts';

/** A playhead that has had no state for this long is dropped when another starts. */
const IDLE_PLAYHEAD_MS = 60_000;
/** An entity that has not been drawn for this long was culled, or its tab hidden. */
const ON_SCREEN_MS = 200;

/** The recent past of chosen entities, each on the timeline of the member that writes it. */
export class Timelines {
  readonly playheads: Map<string | undefined, Playhead> = new Map();
  readonly tracks: WeakMap<Replica, Track> = new WeakMap();
  readonly #replicas: ReplicaManager;
  readonly #keepMs: number;

  /** Keeps `keepMs` of the past behind what is on screen. */
  constructor(replicas: ReplicaManager, keepMs: number) {
    this.#replicas = replicas;
    this.#keepMs = keepMs;
  }

  /** The entity's track, begun now if it has none on its present source's timeline. */
  follow(entity: Replica, restart = false): Track {
    const source = sourceOf(entity);
    let track = this.tracks.get(entity);
    if (restart || !track || track.writerId !== source) {
      // A new source starts from what is on screen, so that the entity glides to its course.
      const playedMs = this.playheads.get(track?.writerId)?.timeAt(this.#replicas.$timeMs) ?? Infinity;
      const start = track?.lastShown(playedMs - ON_SCREEN_MS) ?? {
        state: readState(entity),
        teleports: teleportsOf(entity),
      };
      track = new Track(typeOf(entity)?.fields ?? {}, source, start, emptyView(entity));
      this.tracks.set(entity, track);
    }
    return track;
  }

  /** Takes in an entity's new state, if the entity is followed. */
  recordState(entity: Replica, timeMs: number, settled: boolean, restedUntilMs: number | undefined): void {
    const newest = this.tracks.get(entity)?.newest;
    if (!newest) return;
    // A new connection repeats the last state. Starting again from it would take back what was extrapolated.
    if (!settled && !entity.hasAuthority && timeMs === newest.timeMs) return;
    if (settled && newest.settled && timeMs === newest.timeMs) {
      // The same state again: the target of a reference has come or gone.
      newest.state = readState(entity);
      return;
    }
    const track = this.follow(entity, timeMs <= newest.timeMs);
    const nowMs = this.#replicas.$timeMs;
    const playhead =
      this.playheads.get(track.writerId) ?? (settled ? undefined : this.#startPlayhead(track.writerId, nowMs));
    const playedMs = playhead?.timeAt(nowMs) || timeMs;
    // A track may begin in mid-course, so its first state need not be the one that the entity rested in.
    if (track.newest.timeMs === -Infinity) restedUntilMs = undefined;
    const gapMs = track.add(
      { timeMs, state: readState(entity), teleports: teleportsOf(entity), settled },
      restedUntilMs ?? (track.newest.settled ? timeMs - 1000 / this.#replicas.tickRate : -Infinity),
      Math.min(timeMs, playedMs) - this.#keepMs,
    );
    // A settled state may be long past, and so says nothing about the network, unless playback is far behind even that.
    if (!settled || timeMs > playedMs + DISCONTINUITY_MS) playhead?.observe(nowMs, timeMs, gapMs);
  }

  #startPlayhead(source: string | undefined, nowMs: number): Playhead {
    for (const [other, { newestArrivalMs }] of this.playheads) {
      if (nowMs - newestArrivalMs > IDLE_PLAYHEAD_MS) this.playheads.delete(other);
    }
    const playhead = new Playhead();
    this.playheads.set(source, playhead);
    return playhead;
  }
}
