import { createSocket, type Socket } from 'node:dgram';
import { once } from 'node:events';
import type { Candidate } from './loopback-shim.ts';

const LOOPBACK = '127.0.0.1';

/**
 * Delays and drops the datagrams between real WebRTC stacks on 127.0.0.1. Each candidate's port gets a stand-in, and
 * a datagram leaves from its sender's stand-in, so neither end learns of the direct path.
 */
export class UdpRelay {
  /** The delay in each direction. */
  delayMs: number;
  /** The share of datagrams lost in each direction, from 0 to 1. */
  loss: number;
  /** UDP payload bytes passed on so far, both ways. */
  forwardedBytes = 0;

  readonly #standIns = new Map<number, Promise<Socket>>();
  readonly #severed = new Set<number>();
  readonly #timers = new Set<NodeJS.Timeout>();
  #randomState: number;
  #isClosed = false;

  constructor({ delayMs = 0, loss = 0, seed = 1 }: { delayMs?: number; loss?: number; seed?: number } = {}) {
    this.delayMs = delayMs;
    this.loss = loss;
    this.#randomState = seed;
  }

  /** The `routeCandidate` hook, for the contexts at both ends. */
  readonly route = async ({ port }: Pick<Candidate, 'port'>): Promise<number | undefined> =>
    this.#isClosed ? undefined : (await this.#standIn(port)).address().port;

  /** Cuts every path known so far, for good. Candidates on new ports still get through. */
  sever(): void {
    for (const port of this.#standIns.keys()) this.#severed.add(port);
  }

  /** Drops what is in flight and frees the ports. */
  close(): void {
    this.#isClosed = true;
    for (const timer of this.#timers) clearTimeout(timer);
    for (const standIn of this.#standIns.values()) void standIn.then((socket) => socket.close());
    this.#standIns.clear();
  }

  #standIn(port: number): Promise<Socket> {
    let standIn = this.#standIns.get(port);
    if (!standIn) {
      const socket = createSocket({ type: 'udp4', recvBufferSize: 1 << 20 }).bind(0, LOOPBACK);
      socket.on('message', (data, sender) => void this.#forward(data, sender.port, port));
      standIn = once(socket, 'listening').then(() => socket);
      this.#standIns.set(port, standIn);
    }
    return standIn;
  }

  async #forward(data: Buffer, fromPort: number, toPort: number): Promise<void> {
    if (this.#isClosed || this.#severed.has(fromPort) || this.#severed.has(toPort)) return;
    if (this.#random() < this.loss) return;
    const socket = await this.#standIn(fromPort);
    const send = (): void => {
      if (this.#isClosed) return;
      this.forwardedBytes += data.length;
      socket.send(data, toPort, LOOPBACK, () => {});
    };
    if (this.delayMs === 0) return send();
    const timer = setTimeout(() => {
      this.#timers.delete(timer);
      send();
    }, this.delayMs);
    this.#timers.add(timer);
  }

  /** A 32-bit linear congruential generator, whose high bits are good enough to choose losses. */
  #random(): number {
    this.#randomState = (Math.imul(this.#randomState, 1664525) + 1013904223) >>> 0;
    return this.#randomState / 2 ** 32;
  }
}
