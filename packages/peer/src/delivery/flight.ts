import { distance } from '../wire/bytes.ts';
import { FIRST_NUMBER, HISTORY_DATAGRAMS, NUMBER_BITS, WINDOW_DATAGRAMS } from '../wire/datagram.ts';
import { ACK_DELAY_MS } from './arrivals.ts';
import { Congestion } from './congestion.ts';
import type { Outgoing } from './outbox.ts';

/** Allows for a remote that is busy with a frame. */
const TIMEOUT_SLACK_MS = 20;
const MAX_BACKOFF_MS = 1000;
/** The window while the remote answers nothing, so that a dead link is not flooded. */
const UNANSWERED_WINDOW_DATAGRAMS = 32;
/** Silence is more often a busy remote than a lost window, so one timeout gives up only this many datagrams. */
const MAX_LOSSES_PER_TIMEOUT = 4;
/** Loss is measured over this many datagrams. */
const RECENT_DATAGRAMS = 256;

/** A datagram that was sent. */
export interface Sent {
  readonly number: number;
  readonly atMs: number;
  readonly frames: Outgoing[];
  bytes: number;
  /** One bit for each type of control that it carried. */
  controls: number;
  /** The port whose state it carried, or -1. */
  statePort: number;
  lost: boolean;
}

/** Tracks datagrams until they are acknowledged or lost, and says how many more may go. */
export class Flight {
  nextNumber = FIRST_NUMBER;
  roundTripMs: number;
  bytes = 0;
  congestion: Congestion | undefined;
  readonly #history: (Sent | undefined)[] = new Array(HISTORY_DATAGRAMS);
  /** Called on loss, on arrival, or on both if the acknowledgement was late. */
  readonly #onFate: (sent: Sent, arrived: boolean) => void;
  /** In order. One that turns out to have arrived is taken off. */
  readonly #recentLosses = new Set<number>();
  #oldest = FIRST_NUMBER;
  #newestArrived = 0;
  #cleanFrom = FIRST_NUMBER;
  #deviationMs: number;
  #unansweredSinceMs = Infinity;
  #backoffMs = 0;
  /** No timeout comes before this: while answers keep coming, or may be waiting to be read, the rest are on their way. */
  #patientUntilMs = 0;
  #hasExcusedStall = false;

  constructor(roundTripMs: number, onFate: (sent: Sent, arrived: boolean) => void) {
    this.roundTripMs = roundTripMs;
    this.#deviationMs = roundTripMs / 4;
    this.#onFate = onFate;
  }

  /** How long an answer may take on a working link. */
  get timeoutMs(): number {
    return this.roundTripMs + 4 * this.#deviationMs + ACK_DELAY_MS + TIMEOUT_SLACK_MS;
  }

  /** The share of recent datagrams that were lost. */
  get loss(): number {
    return this.#recentLosses.size / Math.min(RECENT_DATAGRAMS, this.nextNumber - FIRST_NUMBER || 1);
  }

  /** True once a whole run of recent datagrams has arrived in time. A late one may be the link's own resend. */
  get isClean(): boolean {
    return this.nextNumber - this.#cleanFrom >= RECENT_DATAGRAMS;
  }

  hasRoom(extraBytes = 0): boolean {
    const isUnanswered = 2 * this.#backoffMs > Math.min(MAX_BACKOFF_MS, this.timeoutMs);
    const maxSpan = isUnanswered ? UNANSWERED_WINDOW_DATAGRAMS : WINDOW_DATAGRAMS;
    return this.nextNumber - this.#oldest < maxSpan && this.bytes < (this.congestion?.bytes ?? Infinity) + extraBytes;
  }

  /** When the oldest datagram in flight will count as lost. Sooner if a later one has overtaken it. */
  get lossAtMs(): number {
    const sent = this.#find(this.#oldest);
    if (!sent) return Infinity;
    const overtakenMs = this.roundTripMs + Math.max(3 * this.#deviationMs, this.roundTripMs / 8, 2);
    if (sent.number < this.#newestArrived) return sent.atMs + overtakenMs;
    return Math.max(sent.atMs + this.timeoutMs + this.#backoffMs, this.#patientUntilMs);
  }

  add(sent: Sent): void {
    // Controls pass a full window, so without this they could overwrite a datagram whose fate is still owed.
    if (this.nextNumber - this.#oldest >= HISTORY_DATAGRAMS) this.#loseOldest();
    this.#recentLosses.delete(this.nextNumber - RECENT_DATAGRAMS);
    this.#history[this.nextNumber++ % HISTORY_DATAGRAMS] = sent;
    this.bytes += sent.bytes;
    this.#unansweredSinceMs = Math.min(this.#unansweredSinceMs, sent.atMs);
  }

  /** Returns whether the acknowledgement told anything new. */
  acknowledge(wrapped: number, mask: Uint8Array, nowMs: number): boolean {
    const newest = this.nextNumber + distance(wrapped, this.nextNumber, NUMBER_BITS);
    if (newest >= this.nextNumber) return false;
    const isFull = 2 * this.bytes >= (this.congestion?.bytes ?? 0);
    const timed = this.#find(newest);
    // One that left a whole timeout before the newest was not slow: its own answer was lost.
    const timedFromMs = timed ? timed.atMs - this.timeoutMs + TIMEOUT_SLACK_MS : -Infinity;
    let arrivedBytes = 0;
    let slowestMs = 0;
    for (let bit = mask.length * 8 - 1; bit >= -1; bit--) {
      const sent = (bit < 0 || (mask[bit >> 3] >> (bit & 7)) & 1) && this.#find(newest - 1 - bit);
      if (!sent) continue;
      this.#history[sent.number % HISTORY_DATAGRAMS] = undefined;
      if (sent.lost) this.congestion?.onLost(-sent.bytes);
      else this.bytes -= sent.bytes;
      if (sent.atMs > timedFromMs) slowestMs = Math.max(slowestMs, nowMs - sent.atMs);
      arrivedBytes += sent.bytes;
      this.#recentLosses.delete(sent.number);
      this.#onFate(sent, true);
    }
    if (!arrivedBytes) return false;
    this.#newestArrived = Math.max(this.#newestArrived, newest);
    this.#unansweredSinceMs = Infinity;
    this.#backoffMs = 0;
    this.#skipSettled();
    // Resends must allow for the slowest answers. The cap keeps one stall from slowing every resend after it.
    const sampleMs = Math.min(slowestMs, 2 * this.timeoutMs);
    this.#deviationMs += (Math.abs(sampleMs - this.roundTripMs) - this.#deviationMs) / 4;
    this.roundTripMs += (sampleMs - this.roundTripMs) / 8;
    this.#bePatient(nowMs, false);
    this.congestion?.onArrived(arrivedBytes, timed ? nowMs - timed.atMs : slowestMs, isFull, nowMs);
    return true;
  }

  /** Returns true if more are overdue than were given up: a probe is then needed, whose answer will settle them. */
  detectLoss(nowMs: number): boolean {
    while (this.#oldest < this.#newestArrived && this.lossAtMs <= nowMs) this.#loseOldest();
    const lateMs = nowMs - this.lossAtMs;
    if (lateMs < 0) return false;
    // If we are this late ourselves, the answer may be waiting in our own event queue.
    const wasStalled = lateMs > TIMEOUT_SLACK_MS && !this.#hasExcusedStall;
    if (wasStalled) {
      this.#bePatient(nowMs, true);
      return false;
    }
    for (let count = 0; count < MAX_LOSSES_PER_TIMEOUT && this.lossAtMs <= nowMs; count++) this.#loseOldest();
    const isOverdue = this.lossAtMs <= nowMs;
    this.#backoffMs = Math.min(MAX_BACKOFF_MS, Math.max(0, nowMs - this.#unansweredSinceMs) / 4);
    if (isOverdue) this.#bePatient(nowMs + this.#backoffMs, true);
    return isOverdue;
  }

  /** Starts afresh on a new path: what is in flight is lost, and nothing is known of its capacity. */
  restart(pacesItself: boolean): void {
    while (this.#oldest < this.nextNumber) this.#loseOldest();
    this.congestion = pacesItself ? undefined : new Congestion();
    this.#unansweredSinceMs = Infinity;
    this.#backoffMs = 0;
  }

  #bePatient(fromMs: number, hasExcusedStall: boolean): void {
    this.#patientUntilMs = fromMs + this.timeoutMs - this.roundTripMs;
    this.#hasExcusedStall = hasExcusedStall;
  }

  #loseOldest(): void {
    const sent = this.#find(this.#oldest++);
    this.#skipSettled();
    if (!sent) return;
    sent.lost = true;
    this.#cleanFrom = sent.number + 1;
    this.bytes -= sent.bytes;
    if (sent.number >= this.nextNumber - RECENT_DATAGRAMS) this.#recentLosses.add(sent.number);
    this.congestion?.onLost(sent.bytes);
    this.#onFate(sent, false);
  }

  #skipSettled(): void {
    while (this.#oldest < this.nextNumber && !this.#find(this.#oldest)) this.#oldest++;
  }

  #find(number: number): Sent | undefined {
    const sent = this.#history[number % HISTORY_DATAGRAMS];
    return sent?.number === number ? sent : undefined;
  }
}
