import { checkNumber } from '@rallynet/bitstream/internal';
import type { Pipe } from '@rallynet/transport';
import type { Core } from '../core.ts';
import { check, checkDelay } from '../errors.ts';

/** Trouble to add to real links. Each applies to one direction, on top of what the network does. */
export interface SimulatedConditions {
  /** The mean added delay. */
  latencyMs?: number;
  /** Each datagram's delay is up to this much shorter or longer. */
  jitterMs?: number;
  /** The share of datagrams lost, from 0 to 1. */
  loss?: number;
  /** The share of datagrams that arrive twice, from 0 to 1. */
  duplicate?: number;
  /** The most that each connection sends. */
  bytesPerSecond?: number;
  /** Delays, loses and duplicates what arrives as well as what is sent. */
  bothWays?: boolean;
}

/** How much a throttled link takes before it says "not now". */
const MAX_BACKLOG_MS = 10;

export function checkConditions(given: SimulatedConditions): Required<SimulatedConditions> {
  const {
    latencyMs = 0,
    jitterMs = 0,
    loss = 0,
    duplicate = 0,
    bytesPerSecond = Infinity,
    bothWays = false,
    ...rest
  } = given;
  for (const name in rest) check(false, `Unknown condition "${name}".`);
  return {
    latencyMs: checkDelay('latencyMs', latencyMs),
    jitterMs: checkDelay('jitterMs', jitterMs),
    loss: checkNumber('loss', loss, 0, 1),
    duplicate: checkNumber('duplicate', duplicate, 0, 1),
    bytesPerSecond: checkNumber('bytesPerSecond', bytesPerSecond, 1, Infinity),
    bothWays,
  };
}

type Carry = (data: Uint8Array) => void;

/** Stands between a connection and its link, and applies the MTU and any simulated conditions. */
export class Wire {
  readonly #core: Core;
  readonly #onReady: () => void;
  #busyUntilMs = 0;
  #wakeAtMs = 0;
  /** When the last delayed datagram leaves. */
  #flushedAtMs = 0;

  constructor(core: Core, onReady: () => void) {
    this.#core = core;
    this.#onReady = onReady;
  }

  outgoing(pipe: Pipe, isOrdered: boolean, onSend: Carry): Pipe {
    const carry = this.impair((data) => pipe.send(data), isOrdered, true);
    return {
      maxBytes: Math.min(pipe.maxBytes, isOrdered ? Infinity : this.#core.settings.mtuBytes),
      canSend: () => !(this.#core.settings.conditions && this.#isThrottled()) && pipe.canSend(),
      send: (data) => {
        onSend(data);
        carry(data);
      },
    };
  }

  /** Runs `callback` after whatever is being delayed. */
  afterDelay(callback: () => void): void {
    const { clock } = this.#core.transport;
    const delayMs = this.#flushedAtMs - clock.now();
    if (delayMs > 0) clock.setTimer(delayMs + 1, callback);
    else callback();
  }

  /** Puts the simulated conditions, whenever there are any, in front of `carry`. */
  impair(carry: Carry, isOrdered: boolean, isOutgoing?: boolean): Carry {
    const { clock } = this.#core.transport;
    const random = (): number => new Uint32Array(this.#core.transport.randomBytes(4).slice().buffer)[0] / 2 ** 32;
    const inOrder: Uint8Array[] = [];
    return (data) => {
      const { conditions } = this.#core.settings;
      if (!conditions || !(isOutgoing || conditions.bothWays)) {
        // Ordered data from before the simulator was turned off must still go first.
        while (inOrder.length) carry(inOrder.shift() as Uint8Array);
        carry(data);
        return;
      }
      const nowMs = clock.now();
      if (isOutgoing) {
        this.#busyUntilMs = Math.max(this.#busyUntilMs, nowMs) + (1000 * data.length) / conditions.bytesPerSecond;
      }
      const copies = isOrdered ? 1 : random() < conditions.loss ? 0 : 1 + +(random() < conditions.duplicate);
      for (let count = 0; count < copies; count++) {
        const copy = new Uint8Array(data);
        const delayMs = Math.max(0, conditions.latencyMs + (2 * random() - 1) * conditions.jitterMs);
        this.#flushedAtMs = Math.max(this.#flushedAtMs, nowMs + delayMs);
        if (isOrdered) inOrder.push(copy);
        clock.setTimer(delayMs, () => {
          const next = isOrdered ? inOrder.shift() : copy;
          if (next) carry(next);
        });
      }
    };
  }

  #isThrottled(): boolean {
    const { clock } = this.#core.transport;
    const nowMs = clock.now();
    if (this.#busyUntilMs <= nowMs + MAX_BACKLOG_MS) return false;
    if (this.#wakeAtMs !== this.#busyUntilMs) clock.setTimer(this.#busyUntilMs - nowMs, this.#onReady);
    this.#wakeAtMs = this.#busyUntilMs;
    return true;
  }
}
