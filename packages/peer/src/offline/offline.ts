import type { Core } from '../core.ts';
import { EMPTY, Reader, Writer } from '../wire/bytes.ts';

export const MAX_OFFLINE_DATA_BYTES = 400;
/** Offline messages handled each second, from one address and in all. */
export const MAX_OFFLINE_PER_ADDRESS = 20;
export const MAX_OFFLINE_PER_SECOND = 500;

const PING = 1;
const PING_IF_ACCEPTING = 2;
const PONG = 3;
const ADVERTISEMENT = 4;
/** A ping is padded to the size of the largest pong, so that a forged one buys no more traffic than it cost. */
const PING_BYTES = 13 + MAX_OFFLINE_DATA_BYTES;

/** Pings and advertisements, which need no connection. */
export class Offline {
  response = EMPTY;
  readonly #core: Core;
  readonly #counts = new Map<string, number>();
  #total = 0;
  #secondEndsAtMs = 0;
  /** Echoed by pongs, so that those who never saw a ping cannot make one up. */
  #token: number | undefined;

  constructor(core: Core) {
    this.#core = core;
  }

  ping(address: string, onlyIfAccepting?: boolean): void {
    const { transport } = this.#core;
    this.#token ??= new Reader(transport.randomBytes(4)).uint(4);
    const writer = new Writer(PING_BYTES).uint(onlyIfAccepting ? PING_IF_ACCEPTING : PING);
    writer.uint(this.#token, 4).time(transport.clock.now()).length = PING_BYTES;
    transport.sendOffline(address, writer.done());
  }

  advertise(address: string, data: Uint8Array): void {
    this.#core.transport.sendOffline(address, new Writer(PING_BYTES).uint(ADVERTISEMENT).bytes(data).done());
  }

  receive(from: string, data: Uint8Array): void {
    const core = this.#core;
    const nowMs = core.transport.clock.now();
    if (data.length > PING_BYTES || !this.#admits(from, nowMs)) return;
    const reader = new Reader(new Uint8Array(data));
    try {
      const type = reader.uint();
      if (type === ADVERTISEMENT) core.emit('advertise', { from, data: reader.bytes() });
      else if (type === PONG && reader.uint(4) === this.#token) {
        const pingMs = nowMs - reader.time();
        if (pingMs >= 0) core.emit('pong', { from, pingMs, data: reader.bytes() });
      } else if (type === PING || (type === PING_IF_ACCEPTING && core.board.hasRoom())) {
        const pong = new Writer(PING_BYTES).uint(PONG).bytes(reader.bytes(12)).bytes(this.response).done();
        if (pong.length <= data.length) core.transport.sendOffline(from, pong);
      }
    } catch {
      // Malformed, and so the same as lost.
    }
  }

  #admits(from: string, nowMs: number): boolean {
    if (nowMs >= this.#secondEndsAtMs) {
      this.#secondEndsAtMs = nowMs + 1000;
      this.#total = 0;
      this.#counts.clear();
    }
    const count = this.#counts.get(from) ?? 0;
    if (count >= MAX_OFFLINE_PER_ADDRESS || this.#total >= MAX_OFFLINE_PER_SECOND) return false;
    this.#counts.set(from, count + 1);
    this.#total++;
    return true;
  }
}
