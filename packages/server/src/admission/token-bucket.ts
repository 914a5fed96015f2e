/** A rate limit that allows bursts. It can go into debt, which time then pays off. */
export class TokenBucket {
  readonly #perSecond: number;
  readonly #burst: number;
  #tokens: number;
  #updatedAtMs = performance.now();

  constructor(perSecond: number, burst: number) {
    this.#perSecond = perSecond;
    this.#burst = burst;
    this.#tokens = burst;
  }

  get isFull(): boolean {
    return this.spend(0) >= this.#burst;
  }

  /** Returns what is left, which is negative when in debt. */
  spend(cost: number): number {
    const nowMs = performance.now();
    const earned = ((nowMs - this.#updatedAtMs) * this.#perSecond) / 1000;
    this.#updatedAtMs = nowMs;
    this.#tokens = Math.min(this.#burst, this.#tokens + earned) - cost;
    return this.#tokens;
  }
}
