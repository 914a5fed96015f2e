import type { Clock } from '../contract/clock.ts';
import type { NetworkConditions } from './conditions.ts';
import type { Random } from './random.ts';

/** Keeps a lost part of an ordered message from being retried in no time on a route with no latency. */
const MIN_RESEND_DELAY_MS = 10;
/** Ends the dice-rolling for an ordered message on a route that loses everything. */
const MAX_RESENDS = 32;

/** One direction between two endpoints. It decides when, and whether, bytes arrive. */
export class Route {
  conditions: Required<NetworkConditions>;
  bytesSent = 0;
  readonly #clock: Clock;
  readonly #random: Random;
  #busyUntilMs = 0;
  #burstStartMs = 0;
  #burstEndMs = 0;

  constructor(clock: Clock, random: Random, conditions: Required<NetworkConditions>) {
    this.#clock = clock;
    this.#random = random;
    this.conditions = conditions;
  }

  setConditions(conditions: Required<NetworkConditions>): void {
    const [before, after] = [this.conditions.burstLoss, conditions.burstLoss];
    // The next outage was drawn from the old means, and may be far off or very long.
    if (before.meanGapMs !== after.meanGapMs || before.meanLengthMs !== after.meanLengthMs) {
      this.#burstEndMs = Math.min(this.#burstEndMs, this.#clock.now());
    }
    this.conditions = conditions;
  }

  /** How long until everything queued has left. */
  get backlogMs(): number {
    return Math.max(0, this.#busyUntilMs - this.#clock.now());
  }

  /** The delay of each copy of a datagram that arrives: none, one or two. */
  sendDatagram(bytes: number): number[] {
    const { bytesPerSecond, queueBytes, duplicate } = this.conditions;
    this.bytesSent += bytes;
    if (this.backlogMs > 0 && (this.backlogMs * bytesPerSecond) / 1000 + bytes > queueBytes) return [];
    const queuedMs = this.#enqueue(bytes);
    if (this.#isLost()) return [];
    const delaysMs = [queuedMs + this.#flightMs()];
    if (this.#random() < duplicate) delaysMs.push(queuedMs + this.#flightMs());
    return delaysMs;
  }

  /** The delay of a message that the medium splits into datagrams and resends, a round trip later, until it arrives. */
  sendOrdered(bytes: number, datagramBytes: number): number {
    this.bytesSent += bytes;
    let mostResends = 0;
    for (let sent = 0; sent < bytes; sent += datagramBytes) {
      let resends = 0;
      do this.#enqueue(Math.min(datagramBytes, bytes - sent));
      while (this.#isLost() && ++resends < MAX_RESENDS);
      mostResends = Math.max(mostResends, resends);
    }
    const resendMs = Math.max(MIN_RESEND_DELAY_MS, 2 * this.conditions.latencyMs);
    return this.backlogMs + this.#flightMs() + mostResends * resendMs;
  }

  #enqueue(bytes: number): number {
    this.#busyUntilMs = this.#clock.now() + this.backlogMs + (1000 * bytes) / this.conditions.bytesPerSecond;
    return this.backlogMs;
  }

  #flightMs(): number {
    return Math.max(0, this.conditions.latencyMs + (2 * this.#random() - 1) * this.conditions.jitterMs);
  }

  #isLost(): boolean {
    return this.#random() < this.conditions.loss || this.#isInBurst();
  }

  #isInBurst(): boolean {
    const { meanGapMs, meanLengthMs } = this.conditions.burstLoss;
    if (meanLengthMs === 0) return false;
    const nowMs = this.#clock.now();
    while (this.#burstEndMs <= nowMs) {
      this.#burstStartMs = this.#burstEndMs - meanGapMs * Math.log(1 - this.#random());
      this.#burstEndMs = this.#burstStartMs - meanLengthMs * Math.log(1 - this.#random());
    }
    return nowMs >= this.#burstStartMs;
  }
}
