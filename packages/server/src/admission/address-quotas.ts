import { BURST_SECONDS, type ServerLimits } from '../config/limits.ts';
import { isRefusal, type Refusal, refusal } from '../errors.ts';
import { subscriberOf } from './client-address.ts';
import { TokenBucket } from './token-bucket.ts';

/** A wrong password, code or key costs a second's worth of connections, up to this many. */
const MAX_GUESS_COST = 30;

function tooManyGuesses(): Refusal {
  return refusal('rate-limited', 'Too many wrong guesses. Wait a moment.');
}

/** What one address is using. */
export class Quota {
  connections = 0;
  readonly connects: TokenBucket;
  readonly #guessCost: number;

  constructor(connectsPerSecond: number) {
    this.connects = new TokenBucket(connectsPerSecond, connectsPerSecond * BURST_SECONDS);
    this.#guessCost = Math.min(connectsPerSecond, MAX_GUESS_COST);
  }

  /** Call before a guess is answered, right or wrong: its connection may be older than the address's debt. */
  requireCredit(): void {
    if (this.#isInDebt) throw tooManyGuesses();
  }

  chargeGuess(): void {
    this.connects.spend(this.#guessCost);
  }

  refundGuess(): void {
    this.connects.spend(-this.#guessCost);
  }

  /** Runs a check of a token or key. A wrong one is charged even if its sender has not stayed for the answer. */
  async judge<Result>(check: () => Promise<Result>): Promise<Result> {
    this.requireCredit();
    const result = await check().catch((error: unknown) => {
      if (!isRefusal(error) || error.code !== 'unauthorized') throw error;
      const wasInDebt = this.#isInDebt;
      this.chargeGuess();
      throw wasInDebt ? tooManyGuesses() : error;
    });
    this.requireCredit();
    return result;
  }

  get #isInDebt(): boolean {
    return this.connects.spend(0) < 0;
  }
}

/** Limits connections, and the rate of new ones, by address. */
export class AddressQuotas {
  readonly #limits: ServerLimits;
  readonly #quotas = new Map<string, Quota>();

  constructor(limits: ServerLimits) {
    this.#limits = limits;
  }

  /** Counts a new connection, or throws a refusal. The caller lowers `connections` when it ends. */
  admit(address: string): Quota {
    const key = subscriberOf(address);
    const quota = this.#quotas.get(key) ?? new Quota(this.#limits.connectsPerSecond);
    this.#quotas.set(key, quota);
    if (quota.connections >= this.#limits.maxConnectionsPerAddress) {
      throw refusal('rate-limited', 'Too many connections from this address. Close some, or raise the limit.');
    }
    if (quota.connects.spend(0) < 1) {
      throw refusal('rate-limited', 'Too many attempts from this address. Wait a moment and try again.');
    }
    quota.connects.spend(1);
    quota.connections++;
    return quota;
  }

  forgetIdle(): void {
    for (const [key, quota] of this.#quotas) {
      if (quota.connections === 0 && quota.connects.isFull) this.#quotas.delete(key);
    }
  }
}
