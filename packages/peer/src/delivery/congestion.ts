const DATAGRAM_BYTES = 1200;
/** Small, because on a slow link the first burst is itself a queue. */
const INITIAL_BYTES = 3 * DATAGRAM_BYTES;
const MIN_BYTES = 2 * DATAGRAM_BYTES;
/** Loss with no delay is more often a bad radio than a full queue, so by itself it shrinks the window only this far. */
const LOSS_FLOOR_BYTES = 16 * DATAGRAM_BYTES;
const TOLERATED_LOSS = 0.02;
const MIN_QUEUE_TARGET_MS = 20;
/** A round lasts a round trip and this many acknowledgements, so that its quickest one tells a queue from jitter. */
const MIN_ROUND_SAMPLES = 8;

/**
 * A congestion window for links that do not pace themselves. It backs off on queueing delay as well as on loss,
 * because a game cares more for a short queue than for the last of the bandwidth.
 */
export class Congestion {
  bytes = INITIAL_BYTES;
  #starting = true;
  /** The round trip of the empty path. */
  #baseMs = Infinity;
  #lastMs = 0;
  /** The mean fall from one round trip to the next. A queue that is filling gives only rises. */
  #jitterMs = 0;
  #roundEndMs = 0;
  #roundMinMs = Infinity;
  #roundSamples = 0;
  #arrivedBytes = 0;
  #lostBytes = 0;

  /** `isFull` says whether the window was in use. One that is not tells nothing about the path. */
  onArrived(bytes: number, roundTripMs: number, isFull: boolean, nowMs: number): void {
    this.#baseMs = Math.min(this.#baseMs, roundTripMs);
    this.#roundMinMs = Math.min(this.#roundMinMs, roundTripMs);
    this.#arrivedBytes += bytes;
    this.#jitterMs += (Math.max(0, this.#lastMs - roundTripMs) - this.#jitterMs) / 32;
    this.#lastMs = roundTripMs;
    const ceilingMs = this.#baseMs + Math.max(MIN_QUEUE_TARGET_MS, this.#baseMs / 4, 4 * this.#jitterMs);
    if (isFull && roundTripMs < ceilingMs) {
      // Fast growth shows in the delay a round trip late, so it pauses half way to the ceiling.
      const isFast = this.#starting && 2 * roundTripMs < this.#baseMs + ceilingMs;
      this.bytes += bytes * (isFast ? 3 / 4 : 1 / 16 + DATAGRAM_BYTES / this.bytes);
    }
    if (++this.#roundSamples < MIN_ROUND_SAMPLES || nowMs < this.#roundEndMs) return;
    const loss = this.#lostBytes / (this.#lostBytes + this.#arrivedBytes);
    if (isFull && this.#roundMinMs > ceilingMs) {
      // Delay that outlasts the smallest window is not ours: the path itself got longer.
      if (this.bytes === MIN_BYTES) this.#baseMs = this.#roundMinMs;
      this.#shrink((0.9 * ceilingMs) / this.#roundMinMs, MIN_BYTES);
    }
    if (loss > TOLERATED_LOSS && this.bytes > LOSS_FLOOR_BYTES) this.#shrink(1 - 2 * loss, LOSS_FLOOR_BYTES);
    this.#roundEndMs = nowMs + roundTripMs;
    this.#roundMinMs = Infinity;
    this.#roundSamples = this.#arrivedBytes = this.#lostBytes = 0;
  }

  /** Negative bytes take back a loss that turned out to be lateness. */
  onLost(bytes: number): void {
    this.#lostBytes += bytes;
  }

  #shrink(factor: number, floorBytes: number): void {
    this.#starting = false;
    this.bytes = Math.max(floorBytes, this.bytes * Math.max(0.5, factor));
  }
}
