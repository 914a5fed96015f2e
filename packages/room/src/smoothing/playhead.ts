/** Arrivals that the delay is judged on: five seconds of them at the default tick rate. */
const WINDOW_SIZE = 100;
/** The share of arrivals allowed to come too late. Extrapolation covers those. */
const LATE_SHARE = 0.025;
/** The most delay added on top of the network's own. */
const MAX_BUFFER_MS = 500;
/** A change in transit time beyond this is a clock that jumped or a machine that slept, and not jitter. */
const DISCONTINUITY_MS = 1000;
/** How much slower and faster than real time playback may run while it moves to a new delay. */
const MAX_SLOWDOWN = 0.15;
const MAX_SPEEDUP = 0.05;

/** The moment on one source's timeline that is on screen. It trails by just enough to ride out jitter and loss. */
export class Playhead {
  /** Local time minus source time for the newest state: the trip, plus the difference between the two clocks. */
  transitMs = Number.NaN;
  /** For each recent arrival, the lag that would just have kept playback from running dry before it. */
  #neededLagsMs: number[] = [];
  #newestSampleMs = 0;
  #targetLagMs = 0;
  #lagMs = 0;
  #adjustedAtMs = 0;

  /** Notes that state sampled at `sampledAtMs` came at `nowMs`, `gapMs` after the entity's previous state. */
  observe(nowMs: number, sampledAtMs: number, gapMs: number): void {
    const transitMs = nowMs - sampledAtMs;
    const isContinuous = Math.abs(transitMs - this.transitMs) < DISCONTINUITY_MS;
    if (isContinuous && sampledAtMs <= this.#newestSampleMs) return;
    this.timeAt(nowMs);
    if (!isContinuous) this.#neededLagsMs = [];
    const needed = this.#neededLagsMs;
    if (needed.push(transitMs + Math.min(gapMs, MAX_BUFFER_MS)) > WINDOW_SIZE) needed.shift();
    this.#targetLagMs = [...needed].sort((a, b) => b - a)[Math.floor(needed.length * LATE_SHARE)];
    if (!isContinuous) this.#lagMs = this.#targetLagMs;
    this.#newestSampleMs = sampledAtMs;
    this.transitMs = transitMs;
  }

  /** The source time to show at `nowMs`. It only moves forward, short of a discontinuity. */
  timeAt(nowMs: number): number {
    const elapsedMs = nowMs - this.#adjustedAtMs;
    const errorMs = this.#targetLagMs - this.#lagMs;
    this.#lagMs += Math.max(-MAX_SPEEDUP * elapsedMs, Math.min(MAX_SLOWDOWN * elapsedMs, errorMs));
    this.#adjustedAtMs = nowMs;
    return nowMs - this.#lagMs;
  }
}
