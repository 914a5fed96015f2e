import { randomBytes, timingSafeEqual } from 'node:crypto';
import type { Clock } from '../../contract/clock.ts';
import { type Endpoint, formatEndpoint } from './endpoint.ts';
import { COOKIE_BYTES, sign } from './wire.ts';

/** A cookie is good in the period that it was made in and in the next. */
export const COOKIE_PERIOD_MS = 10_000;

/** Proves that a dialler receives at its source address, while remembering nothing about it. */
export class Cookies {
  readonly #key = randomBytes(32);
  readonly #clock: Pick<Clock, 'now'>;

  constructor(clock: Pick<Clock, 'now'>) {
    this.#clock = clock;
  }

  make(from: Endpoint, nonce: Buffer, periodsAgo = 0): Buffer {
    const period = Math.floor(this.#clock.now() / COOKIE_PERIOD_MS) - periodsAgo;
    return sign(this.#key, `${period} ${formatEndpoint(from)} ${nonce.toString('hex')}`, COOKIE_BYTES);
  }

  verify(from: Endpoint, nonce: Buffer, cookie: Buffer): boolean {
    return [0, 1].some((periodsAgo) => timingSafeEqual(cookie, this.make(from, nonce, periodsAgo)));
  }
}
