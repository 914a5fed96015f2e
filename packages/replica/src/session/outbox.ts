import type { Port, PortSendOptions } from '@rallynet/peer/internal';
import { MAX_BACKLOG } from '../limits.ts';

/** Sends to one remote in order, holding on to reliable messages while the peer's queue is full. */
export class Outbox {
  readonly #port: Port;
  readonly #address: string;
  readonly #waiting: [Uint8Array, PortSendOptions | undefined][] = [];

  constructor(port: Port, address: string) {
    this.#port = port;
    this.#address = address;
  }

  send(message: Uint8Array, options?: PortSendOptions): void {
    if (this.#waiting.length === 0 && this.#trySend(message, options)) return;
    if (options?.reliability === 'unreliable') return;
    if (this.#waiting.push([message, options]) > MAX_BACKLOG) this.drop('Replication backlog.');
  }

  /** Sends what is held, and says whether all of it went. */
  retry(): boolean {
    while (this.#waiting.length > 0 && this.#trySend(...this.#waiting[0])) this.#waiting.shift();
    return this.#waiting.length === 0;
  }

  drop(message: string): void {
    this.#port.drop(this.#address, message);
  }

  #trySend(message: Uint8Array, options: PortSendOptions | undefined): boolean {
    try {
      return this.#port.send(this.#address, message, options);
    } catch (error) {
      if (options) throw error;
      // A page that cannot be sent leaves a gap that no later one can be read across.
      this.drop(`An entity is too large to send: ${(error as Error).message}`);
      return true;
    }
  }
}
