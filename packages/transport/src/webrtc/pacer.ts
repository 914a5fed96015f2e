/** How long data may wait in a channel's queue, at the rate that the queue last drained. */
const QUEUE_TARGET_MS = 8;
/** Lets a few small messages go out together, however slow the channel is. */
const MIN_ALLOWANCE_BYTES = 256;

/**
 * Decides when a data channel is full. A browser counts every send as buffered until a later task, so "anything
 * buffered" would allow one message per task, and a fixed threshold would be a long queue on a congested path.
 * The allowance therefore follows the rate at which the queue drains.
 */
export class Pacer {
  readonly #maxAllowanceBytes: number;
  #allowanceBytes = MIN_ALLOWANCE_BYTES;
  #blockedAtMs: number | undefined;
  #blockedBytes = 0;

  constructor(maxAllowanceBytes: number) {
    this.#maxAllowanceBytes = maxAllowanceBytes;
  }

  canSend(bufferedBytes: number, nowMs: number): boolean {
    if (bufferedBytes < this.#allowanceBytes) return true;
    if (this.#blockedAtMs === undefined) {
      this.#blockedAtMs = nowMs;
      this.#blockedBytes = bufferedBytes;
    }
    return false;
  }

  /** Call it when the queue has emptied. Returns whether a sender was told to wait. */
  drained(nowMs: number): boolean {
    if (this.#blockedAtMs === undefined) return false;
    const bytes = this.#blockedBytes * Math.min(QUEUE_TARGET_MS / (nowMs - this.#blockedAtMs), 2);
    this.#allowanceBytes = Math.max(MIN_ALLOWANCE_BYTES, Math.min(bytes, this.#maxAllowanceBytes));
    this.#blockedAtMs = undefined;
    return true;
  }
}
