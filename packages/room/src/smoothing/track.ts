import type { Fields } from '@rallynet/replica';
import { blendState } from '@rallynet/replica/internal';
import type { State } from '../state.ts';

/** How far past its newest state an entity is carried on its course, before it is held still. */
const MAX_EXTRAPOLATION_MS = 200;
/** Above what the longest rewind needs at the highest tick rate. States stamped far ahead would never grow old. */
export const MAX_SAMPLES = 8192;

/** An entity's state at one moment of its source's timeline. */
export interface Sample {
  readonly timeMs: number;
  state: State;
  readonly teleports: number;
  /** True if the entity had stopped changing. */
  readonly settled: boolean;
}

/** The recent states of one entity, from which its state at any moment near them is read. */
export class Track {
  /** Whose timeline the samples are on. */
  readonly writerId: string | undefined;
  /** The teleport count of the state that was last read. */
  readTeleports: number;
  readonly #fields: Fields;
  readonly #view: State;
  #samples: Sample[];
  /** What was shown when playback had run dry. Resuming from it, and not from the true past, avoids a jump. */
  #resume: Sample | undefined;
  #shownAtMs = -Infinity;

  /** Holds `state` until samples arrive. Reads are written into `view`. */
  constructor(
    fields: Fields,
    writerId: string | undefined,
    { state, teleports }: Pick<Sample, 'state' | 'teleports'>,
    view: State,
  ) {
    this.writerId = writerId;
    this.readTeleports = teleports;
    this.#fields = fields;
    this.#view = view;
    this.#samples = [{ timeMs: -Infinity, state, teleports, settled: true }];
  }

  get newest(): Sample {
    return this.#samples.at(-1) as Sample;
  }

  /**
   * Adds a newer sample, and returns the time since the one before. An entity that had been at rest is taken to have
   * stayed so until `restedUntilMs`. Samples that are not needed to read `oldestMs` are dropped.
   */
  add(sample: Sample, restedUntilMs: number, oldestMs: number): number {
    const samples = this.#samples;
    if (restedUntilMs > this.newest.timeMs) samples.push({ ...this.newest, timeMs: restedUntilMs, settled: true });
    const previous = this.newest;
    if (this.#shownAtMs > previous.timeMs && this.#shownAtMs < sample.timeMs) this.#resume = this.lastShown(-Infinity);
    samples.push(sample);
    while (samples.length > MAX_SAMPLES || (samples.length > 2 && samples[1].timeMs <= oldestMs)) samples.shift();
    return sample.timeMs - previous.timeMs;
  }

  /** The state at `timeMs`, for drawing. Later samples are joined up to what it returned. */
  showAt(timeMs: number): State {
    // Playback that has stepped back would come to that point again, and jump to its old state.
    if (timeMs < this.#shownAtMs) this.#resume = undefined;
    this.#shownAtMs = timeMs;
    return this.read(timeMs, this.#view);
  }

  /**
   * What `showAt` last returned, as a sample of its own. It may be from before a teleport that has since arrived. If
   * nothing after `sinceMs` was shown, it is the newest sample.
   */
  lastShown(sinceMs: number): Sample {
    if (this.#shownAtMs <= sinceMs) return this.newest;
    return {
      timeMs: this.#shownAtMs,
      state: blendState(this.#fields, {}, this.#view, this.#view, 0),
      teleports: this.readTeleports,
      settled: true,
    };
  }

  /** Writes the state at `timeMs` into `out`. */
  read(timeMs: number, out: State): State {
    const samples = this.#samples;
    let index = samples.length - 1;
    while (index > 0 && samples[index - 1].timeMs > timeMs) index--;
    const to = samples[index];
    const isPastEnd = timeMs >= to.timeMs;
    let from = samples[index - 1] ?? to;
    const resume = this.#resume;
    if (!isPastEnd && resume && resume.timeMs > from.timeMs && resume.timeMs <= timeMs) from = resume;

    let share = (Math.min(timeMs, to.timeMs + MAX_EXTRAPOLATION_MS) - from.timeMs) / (to.timeMs - from.timeMs);
    // A course is only known from two states in motion: the time at which a rest ended may be a guess.
    if (!Number.isFinite(share) || from.teleports !== to.teleports || (isPastEnd && (from.settled || to.settled))) {
      from = isPastEnd ? to : from;
      share = 0;
    }
    this.readTeleports = from.teleports;
    return blendState(this.#fields, out, from.state, to.state, share);
  }
}
