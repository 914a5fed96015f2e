import { RELAY_ACK_BYTES, RELAY_FRAME_COST_BYTES, RELAY_OVERDRAFT_BYTES } from '@rallynet/transport/protocol';
import { TokenBucket } from '../admission/token-bucket.ts';

/**
 * Holds one member to its relay rate. A sender stops when too much is unacknowledged, so passing its
 * acknowledgements on at that rate slows it without queueing or losing any of its data.
 */
export class RelayMeter {
  readonly #bytesPerSecond: number;
  readonly #release: (from: string, bytes: number) => void;
  readonly #sent: TokenBucket;
  /** Frames for someone with no seat, which go nowhere. After a restart, a sender may remember a roomful. */
  readonly #strays: TokenBucket;
  readonly #acknowledged: TokenBucket;
  /** Acknowledged bytes held back, by receiver, in order of arrival. */
  readonly #held = new Map<string, number>();
  /** Bytes sent but not yet acknowledged, by receiver. */
  readonly #inFlight = new Map<string, number>();
  #mostReceivers = 1;
  #timer: NodeJS.Timeout | undefined;

  constructor(bytesPerSecond: number, maxRoomSize: number, release: (from: string, bytes: number) => void) {
    this.#bytesPerSecond = bytesPerSecond;
    this.#release = release;
    this.#sent = new TokenBucket(bytesPerSecond, bytesPerSecond * 2);
    this.#strays = new TokenBucket(bytesPerSecond, RELAY_OVERDRAFT_BYTES * maxRoomSize);
    this.#acknowledged = new TokenBucket(bytesPerSecond, bytesPerSecond);
  }

  /** Counts a frame. False means that the sender is further ahead than its windows allow. */
  allows(to: string, payloadBytes: number, isSeated: boolean): boolean {
    const cost = payloadBytes + RELAY_FRAME_COST_BYTES;
    if (!isSeated) return this.#strays.spend(cost) >= 0;
    this.#inFlight.set(to, (this.#inFlight.get(to) ?? 0) + cost);
    this.#mostReceivers = Math.max(this.#mostReceivers, this.#inFlight.size);
    return this.#sent.spend(cost) >= -RELAY_OVERDRAFT_BYTES * this.#mostReceivers;
  }

  /**
   * The sender's window to a receiver that resumes or leaves starts again with no acknowledgement. What it had in that
   * window is written off, or each time would bring an honest sender closer to being dropped.
   */
  writeOff(receiver: string): void {
    const bytes = (this.#inFlight.get(receiver) ?? 0) + (this.#held.get(receiver) ?? 0);
    this.#inFlight.delete(receiver);
    this.#held.delete(receiver);
    this.#sent.spend(-Math.min(bytes, RELAY_OVERDRAFT_BYTES));
  }

  /** A receiver is believed only for what was sent to it, so it cannot use up the sender's rate. */
  acknowledge(from: string, claimedBytes: number): void {
    const inFlight = this.#inFlight.get(from) ?? 0;
    const bytes = Math.min(claimedBytes, inFlight);
    if (bytes === 0) return;
    this.#inFlight.set(from, inFlight - bytes);
    this.#held.set(from, (this.#held.get(from) ?? 0) + bytes);
    if (!this.#timer) this.#drain();
  }

  close(): void {
    clearTimeout(this.#timer);
  }

  #drain(): void {
    this.#timer = undefined;
    for (const [from, bytes] of this.#held) {
      // A message for each byte would let a receiver fill a slow sender's queue.
      if (bytes < RELAY_ACK_BYTES) continue;
      const debt = -this.#acknowledged.spend(0);
      if (debt > 0) {
        this.#timer = setTimeout(() => this.#drain(), (debt * 1000) / this.#bytesPerSecond);
        return;
      }
      this.#acknowledged.spend(bytes);
      this.#held.delete(from);
      this.#release(from, bytes);
    }
  }
}
