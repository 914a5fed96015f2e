/** An idle connection asks for a sign of life after this long, or a quarter of its timeout if that is less. */
const KEEP_ALIVE_MS = 1000;
const MIN_PROBE_INTERVAL_MS = 200;
/** How long after an unanswered keep-alive the link is asked to find another path, and how often after that. */
const REPAIR_AFTER_MS = 750;
const REPAIR_INTERVAL_MS = 4000;

/** Measures how long a remote has been silent, in time that we were awake to hear it. */
export class Liveness {
  timeoutMs: number;
  silentMs = 0;
  #heardAtMs: number;
  /** The lengths of the silence at the last probe, and at the last repair. */
  #probedAtMs = -Infinity;
  #repairedAtMs = -Infinity;

  constructor(timeoutMs: number, nowMs: number) {
    this.timeoutMs = timeoutMs;
    this.#heardAtMs = nowMs;
  }

  /** True once a keep-alive is due. */
  get isQuiet(): boolean {
    return this.silentMs >= this.#keepAliveMs;
  }

  get #keepAliveMs(): number {
    return Math.min(KEEP_ALIVE_MS, this.timeoutMs / 4);
  }

  hear(nowMs: number): void {
    this.#heardAtMs = nowMs;
    this.silentMs = 0;
    this.#probedAtMs = this.#repairedAtMs = -Infinity;
  }

  pass(nowMs: number, elapsedMs: number): void {
    this.silentMs = Math.min(this.silentMs + elapsedMs, nowMs - this.#heardAtMs);
  }

  /** Whether to send a keep-alive now. `answerMs` is how long an answer may take. */
  takeProbe(answerMs: number): boolean {
    const intervalMs = Math.min(this.#keepAliveMs, Math.max(MIN_PROBE_INTERVAL_MS, answerMs));
    if (!this.isQuiet || this.silentMs < this.#probedAtMs + intervalMs) return false;
    this.#probedAtMs = this.silentMs;
    return true;
  }

  takeRepair(answerMs: number): boolean {
    const dueAtMs = Math.max(this.#keepAliveMs + answerMs + REPAIR_AFTER_MS, this.#repairedAtMs + REPAIR_INTERVAL_MS);
    if (this.silentMs < dueAtMs) return false;
    this.#repairedAtMs = this.silentMs;
    return true;
  }
}
