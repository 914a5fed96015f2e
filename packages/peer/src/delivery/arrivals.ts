import { distance, type Writer } from '../wire/bytes.ts';
import { FIRST_NUMBER, HISTORY_DATAGRAMS, NUMBER_BITS, WINDOW_DATAGRAMS } from '../wire/datagram.ts';

/** How long an acknowledgement waits for a datagram to ride on. */
export const ACK_DELAY_MS = 10;
/** This many arrivals are acknowledged without waiting. More will do where no congestion window waits on them. */
const ACK_EVERY_DATAGRAMS = 4;
const PACED_ACK_EVERY_DATAGRAMS = 16;
/** Each arrival is named in this many acknowledgements, since they get lost too. */
const ACK_REPEATS = 4;
/** A number further ahead than this is corrupt or a replay, unless the link has been down. */
const MAX_LEAP_DATAGRAMS = 4096;
/** Keeps the overhead of a datagram with pulled state within 8 bytes. */
export const SHORT_MASK_BYTES = 2;

const SEEN = 1;
const ACCEPTED = 2;

/** Remembers which datagrams arrived: spots repeats, and writes acknowledgements. */
export class Arrivals {
  /** When an acknowledgement must leave, or Infinity if none is owed. */
  dueAtMs = Infinity;
  readonly #marks = new Uint8Array(HISTORY_DATAGRAMS);
  #newestSeen = FIRST_NUMBER - 1;
  #newestAccepted = FIRST_NUMBER - 1;
  #unreported = 0;
  /** The oldest number first reported by the next acknowledgement, and by each of the few before it. */
  readonly #oldest = [Infinity];
  readonly #ackEvery: number;

  constructor(pacesItself: boolean) {
    this.#ackEvery = pacesItself ? PACED_ACK_EVERY_DATAGRAMS : ACK_EVERY_DATAGRAMS;
  }

  /** Unwraps a datagram's number and marks it seen. Returns 0 for one that must be ignored. */
  see(wrapped: number, wasQuiet: boolean): number {
    const ahead = distance(wrapped, this.#newestSeen, NUMBER_BITS);
    const number = this.#newestSeen + ahead;
    if (ahead <= -HISTORY_DATAGRAMS || (ahead > MAX_LEAP_DATAGRAMS && !wasQuiet)) return 0;
    while (this.#newestSeen < number) this.#marks[++this.#newestSeen % HISTORY_DATAGRAMS] = 0;
    if (this.#marks[number % HISTORY_DATAGRAMS]) return 0;
    this.#marks[number % HISTORY_DATAGRAMS] = SEEN;
    return number;
  }

  accept(number: number, nowMs: number): void {
    const isUrgent = ++this.#unreported >= this.#ackEvery || number > this.#newestAccepted + 1;
    this.#marks[number % HISTORY_DATAGRAMS] = ACCEPTED;
    this.#newestAccepted = Math.max(this.#newestAccepted, number);
    this.#oldest[0] = Math.min(this.#oldest[0], number);
    this.owe(nowMs, isUrgent);
  }

  owe(nowMs: number, isUrgent = false): void {
    this.dueAtMs = Math.min(this.dueAtMs, isUrgent ? nowMs : nowMs + ACK_DELAY_MS);
  }

  /** Writes a datagram's first byte, and the acknowledgement if one is owed. Returns the length of its mask. */
  write(writer: Writer): number {
    this.dueAtMs = Infinity;
    if (!this.#unreported) {
      writer.uint(0);
      return 0;
    }
    const newest = this.#newestAccepted;
    const bytesToReach = (number: number): number => Math.ceil(Math.min(WINDOW_DATAGRAMS, newest - number) / 8);
    const repeatedBytes = Math.min(SHORT_MASK_BYTES, bytesToReach(Math.min(...this.#oldest)));
    const maskBytes = Math.max(repeatedBytes, bytesToReach(this.#oldest[0]));
    writer.uint(1 + maskBytes).uint(newest, 2);
    for (let byte = 0, number = newest - 1; byte < maskBytes; byte++) {
      let bits = 0;
      for (let bit = 0; bit < 8; bit++, number--) {
        const isRemembered = number > this.#newestSeen - HISTORY_DATAGRAMS;
        if (isRemembered && this.#marks[number % HISTORY_DATAGRAMS] === ACCEPTED) bits |= 1 << bit;
      }
      writer.uint(bits);
    }
    if (this.#oldest.unshift(Infinity) > ACK_REPEATS) this.#oldest.pop();
    this.#unreported = 0;
    return maskBytes;
  }
}
