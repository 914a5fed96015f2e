import { checkNumber } from '@rallynet/bitstream/internal';
import type { Link, Pipe, Transport } from '@rallynet/transport';
import { check, checkDelay } from '../errors.ts';
import type { Settings } from './settings.ts';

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
  readonly #link: Link;
  readonly #transport: Transport;
  readonly #settings: Settings;
  readonly #onReady: () => void;
  #busyUntilMs = 0;
  #wakeAtMs = 0;
  /** When the last delayed datagram leaves. */
  #flushedAtMs = 0;

  constructor(link: Link, transport: Transport, settings: Settings, onReady: () => void) {
    this.#link = link;
    this.#transport = transport;
    this.#settings = settings;
    this.#onReady = onReady;
  }

  outgoing(pipe: Pipe, isOrdered: boolean, onSend: Carry): Pipe {
    const carry = this.#impair((data) => pipe.send(data), isOrdered, true);
    return {
      maxBytes: Math.min(pipe.maxBytes, isOrdered ? Infinity : this.#settings.mtuBytes),
      canSend: () => !(this.#settings.conditions && this.#isThrottled()) && pipe.canSend(),
      send: (data) => {
        onSend(data);
        carry(data);
      },
    };
  }

  incoming(carry: Carry, isOrdered: boolean): Carry {
    return this.#impair(carry, isOrdered, false);
  }

  /** Runs `callback` after whatever is being delayed. */
  afterDelay(callback: () => void): void {
    const { clock } = this.#transport;
    const delayMs = this.#flushedAtMs - clock.now();
    if (delayMs > 0) clock.setTimer(delayMs + 1, callback);
    else callback();
  }

  close(): void {
    this.afterDelay(() => this.#link.close());
  }

  #isThrottled(): boolean {
    const { clock } = this.#transport;
    const nowMs = clock.now();
    if (this.#busyUntilMs <= nowMs + MAX_BACKLOG_MS) return false;
    if (this.#wakeAtMs !== this.#busyUntilMs) clock.setTimer(this.#busyUntilMs - nowMs, this.#onReady);
    this.#wakeAtMs = this.#busyUntilMs;
    return true;
  }

  #impair(carry: Carry, isOrdered: boolean, isOutgoing: boolean): Carry {
    const { clock } = this.#transport;
    const random = (): number => new Uint32Array(this.#transport.randomBytes(4).slice().buffer)[0] / 2 ** 32;
    const inOrder: Uint8Array[] = [];
    return (data) => {
      const { conditions } = this.#settings;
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
}
