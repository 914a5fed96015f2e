/** The average ping is of this many samples, and this many are taken quickly after connecting. */
const PING_SAMPLES = 5;
const QUICK_INTERVAL_MS = 200;
const OCCASIONAL_INTERVAL_MS = 5000;
/** How long to wait, beyond the usual round trip, before pinging again with no answer. */
const RETRY_MS = 500;
/** A longer round trip is never believed: only a leap of our clock gives one. */
const MAX_PING_MS = 10_000;
/** A pong may answer any of this many latest pings, since one that seemed lost may only be slow. */
const PINGS_REMEMBERED = 16;
/** The share of its error that the offset sheds at each sample. */
const SMOOTHING = 0.25;
/** Allows for coarse timers, and for drift between samples. */
const CLOCK_SLACK_MS = 10;

interface Sample {
  pingMs: number;
  offsetMs: number;
}

/** Measures one connection's ping and clock offset, and says when to ping. */
export class TimeKeeper {
  lastMs = 0;
  averageMs = 0;
  lowestMs = Infinity;
  /** The remote's clock minus ours. */
  offsetMs = 0;
  readonly #pings: number[] = [];
  readonly #sentTimes: (number | undefined)[] = [];
  #samples: Sample[] = [];
  /** True after a sample was set aside as too slow to be the network's doing. One from a later ping is believed. */
  #doubting = false;
  #pingId = 0;
  #sentAtMs = -Infinity;
  #answered = true;
  #wanted = false;

  /** Asks for a fresh sample soon. */
  refresh(): void {
    this.#wanted = true;
  }

  isDue(nowMs: number, occasional: boolean): boolean {
    const waitedMs = nowMs - this.#sentAtMs;
    if (!this.#answered) return waitedMs > 2 * this.averageMs + RETRY_MS;
    if (this.#wanted) return true;
    return occasional && waitedMs >= (this.#samples.length < PING_SAMPLES ? QUICK_INTERVAL_MS : OCCASIONAL_INTERVAL_MS);
  }

  /** Notes that a ping is leaving, and returns its one-byte id. */
  onPing(nowMs: number): number {
    this.#sentAtMs = nowMs;
    this.#answered = this.#wanted = false;
    this.#pingId = (this.#pingId + 1) & 255;
    this.#sentTimes[this.#pingId % PINGS_REMEMBERED] = nowMs;
    return this.#pingId;
  }

  onPong(id: number, remoteMs: number, nowMs: number): void {
    const sentAtMs = this.#sentTimes[id % PINGS_REMEMBERED];
    if (((this.#pingId - id) & 255) >= PINGS_REMEMBERED || sentAtMs === undefined) return;
    this.#sentTimes[id % PINGS_REMEMBERED] = undefined;
    const pingMs = nowMs - sentAtMs;
    this.#answered = true;
    this.#doubting = pingMs > (this.#doubting ? MAX_PING_MS : 2 * this.averageMs + 100);
    if (this.#doubting) {
      // The other pings in flight waited out the same stall of the remote's, and so confirm nothing.
      this.onStall();
      this.refresh();
    } else this.add(pingMs, remoteMs, nowMs);
  }

  /** Forgets the pings in flight, whose times a stall or a leap of our clock has spoiled. */
  onStall(): void {
    this.#sentTimes.length = 0;
    this.#answered = true;
  }

  /** Takes in a round trip that ended now, half way through which the remote's clock read `remoteMs`. */
  add(pingMs: number, remoteMs: number, nowMs: number): void {
    if (this.#pings.push(pingMs) > PING_SAMPLES) this.#pings.shift();
    this.lastMs = pingMs;
    this.lowestMs = Math.min(this.lowestMs, pingMs);
    this.averageMs = this.#pings.reduce((sum, ms) => sum + ms) / this.#pings.length;

    // A sample is wrong by at most half its ping. Two that differ by more than that straddle a leap of either clock.
    const offsetMs = remoteMs - nowMs + pingMs / 2;
    this.#samples = this.#samples
      .filter((old) => Math.abs(old.offsetMs - offsetMs) <= (old.pingMs + pingMs) / 2 + CLOCK_SLACK_MS)
      .slice(-PING_SAMPLES);
    const count = this.#samples.push({ pingMs, offsetMs });
    const best = this.#samples.reduce((a, b) => (a.pingMs < b.pingMs ? a : b));
    this.offsetMs += (best.offsetMs - this.offsetMs) * (count < PING_SAMPLES ? 1 : SMOOTHING);
  }
}
