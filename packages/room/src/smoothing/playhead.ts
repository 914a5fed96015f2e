/** Arrivals that the delay is judged on: five seconds of them at the default tick rate. */
const WINDOW_SIZE = 100;
/** The share of arrivals allowed to come too late. Extrapolation covers those. */
const LATE_SHARE = 0.025;
/** The most delay added on top of the network's own. */
const MAX_BUFFER_MS = 500;
/** A change in delay beyond this is a clock that jumped or a machine that slept, and not jitter. */
export const DISCONTINUITY_MS = 1000;
/** How much slower or faster than real time playback runs while it moves to a new delay. */
const SLOWDOWN = 0.15;
const MIN_SPEEDUP = 0.05;
/** Playback that is far behind hurries, to make up most of it in this time. */
const CATCH_UP_MS = 1000;

/** The moment on one source's timeline that is on screen. It trails by just enough to ride out jitter and loss. */
export class Playhead {
  /** Local time minus source time for the newest state: the trip, plus the difference between the two clocks. */
  transitMs = Number.NaN;
  /** For each recent arrival, the lag that would just have kept playback from running dry before it. */
  #neededLagsMs: number[] = [];
  #newestSampleMs = 0;
  #targetLagMs = 0;
  #lagMs = Number.NaN;
  #adjustedAtMs = 0;

  get newestArrivalMs(): number {
    return this.#newestSampleMs + this.transitMs;
  }

  /** Notes that state sampled at `sampledAtMs` came at `nowMs`, `gapMs` after the entity's previous state. */
  observe(nowMs: number, sampledAtMs: number, gapMs: number): void {
    if (sampledAtMs <= this.#newestSampleMs && nowMs - this.newestArrivalMs < DISCONTINUITY_MS) return;
    this.timeAt(nowMs);
    const transitMs = nowMs - sampledAtMs;
    const isPlausible = (lagMs: number): boolean =>
      lagMs <= transitMs + MAX_BUFFER_MS && lagMs > transitMs - DISCONTINUITY_MS;
    const needed = this.#neededLagsMs.filter(isPlausible).slice(1 - WINDOW_SIZE);
    needed.push(transitMs + Math.min(gapMs, MAX_BUFFER_MS));
    this.#neededLagsMs = needed;
    this.#targetLagMs = [...needed].sort((a, b) => b - a)[Math.floor(needed.length * LATE_SHARE)];
    if (!(Math.abs(this.#lagMs - this.#targetLagMs) < DISCONTINUITY_MS)) this.#lagMs = this.#targetLagMs;
    this.#newestSampleMs = sampledAtMs;
    this.transitMs = transitMs;
  }

  /** The source time to show at `nowMs`. It only moves forward, short of a discontinuity. */
  timeAt(nowMs: number): number {
    const elapsedMs = Math.max(0, nowMs - this.#adjustedAtMs);
    const errorMs = this.#targetLagMs - this.#lagMs;
    const speedup = Math.max(MIN_SPEEDUP, -errorMs / CATCH_UP_MS);
    this.#lagMs += Math.max(-speedup * elapsedMs, Math.min(SLOWDOWN * elapsedMs, errorMs));
    this.#adjustedAtMs += elapsedMs;
    return nowMs - this.#lagMs;
  }
}
