/** Losses a round trip that SCTP keeps up with, leaving a margin for those of its own packets. */
const LOSSES_PER_ROUND_TRIP = 0.5;
/** Bounds what a message can be made to wait. */
const MAX_SPACING_MS = 20;
/** Datagrams that may follow each other at once after a quiet spell. */
const BURST_DATAGRAMS = 3;

/**
 * Limits the rate of part-filled datagrams on a lossy data channel, so that their messages share fewer. SCTP gives up
 * only one lost datagram a round trip. If they are lost faster than that, it falls behind and stalls for seconds.
 */
export class Spacing {
  /** When the next datagram may leave. */
  opensAtMs = -Infinity;
  #paidUntilMs = -Infinity;

  onSent(nowMs: number, loss: number, roundTripMs: number): void {
    const spacingMs = Math.min(MAX_SPACING_MS, (loss * roundTripMs) / LOSSES_PER_ROUND_TRIP);
    this.#paidUntilMs = Math.max(this.#paidUntilMs, nowMs) + spacingMs;
    this.opensAtMs = Math.min(nowMs + MAX_SPACING_MS, this.#paidUntilMs - (BURST_DATAGRAMS - 1) * spacingMs);
  }
}
