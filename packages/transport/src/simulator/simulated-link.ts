import type { Timer } from '../contract/clock.ts';
import type { Link, LinkListener, LinkPath, Pipe } from '../contract/link.ts';
import { MAX_DATAGRAM_BYTES, MAX_ORDERED_BYTES } from '../webrtc/messages.ts';
import { simulatorError } from './errors.ts';
import type { Fabric } from './fabric.ts';
import type { Machine } from './machine.ts';
import type { Route } from './route.ts';

/** How often the ordered pipe tries again across a partition. */
const ORDERED_RETRY_MS = 200;
/** Arrivals held for a link that nobody listens to yet. */
const MAX_HELD_ARRIVALS = 256;

/** The endpoint that a link belongs to. */
export interface LinkEnd {
  readonly address: string;
  readonly clock: Machine;
  readonly links: Set<SimulatedLink>;
}

type Arrival = (listener: LinkListener) => void;

/** One end of a simulated link. */
export class SimulatedLink implements Link {
  readonly remoteAddress: string;
  readonly externalAddress: string;
  readonly pacesItself: boolean;
  readonly datagrams: Pipe;
  readonly ordered?: Pipe;
  path: LinkPath = 'direct';
  readonly #fabric: Fabric;
  readonly #end: LinkEnd;
  readonly #route: Route;
  #twin: SimulatedLink = this;
  #listener: LinkListener | undefined;
  #held: Arrival[] = [];
  #orderedInFlight: { dueMs: number; arrival: Arrival }[] = [];
  #readyTimer: Timer | undefined;
  #pathNumber = 0;
  #closed = false;

  static pair(fabric: Fabric, a: LinkEnd, b: LinkEnd): [SimulatedLink, SimulatedLink] {
    const first = new SimulatedLink(fabric, a, b.address);
    const second = new SimulatedLink(fabric, b, a.address);
    first.#twin = second;
    second.#twin = first;
    return [first, second];
  }

  private constructor(fabric: Fabric, end: LinkEnd, remoteAddress: string) {
    this.remoteAddress = remoteAddress;
    this.externalAddress = end.address;
    this.pacesItself = fabric.isWebRtc;
    this.#fabric = fabric;
    this.#end = end;
    this.#route = fabric.route(end.address, remoteAddress);
    this.datagrams = this.#pipe(MAX_DATAGRAM_BYTES, (data) => this.#sendDatagram(data));
    if (fabric.isWebRtc) {
      this.ordered = this.#pipe(MAX_ORDERED_BYTES, (data) => {
        const delayMs = this.#route.sendOrdered(data.length, MAX_DATAGRAM_BYTES);
        this.#sendInOrder(delayMs, (listener) => listener.onOrdered(data));
      });
    }
    end.links.add(this);
  }

  listen(listener: LinkListener): void {
    this.#listener = listener;
    if (this.#held.length === 0) return;
    this.#end.clock.post(0, () => {
      for (const arrival of this.#held.splice(0)) this.#arrive(arrival);
    });
  }

  close(): void {
    if (this.#closed) return;
    this.#release();
    if (this.#end.clock.crashed || this.#isCut()) return;
    const { latencyMs, jitterMs } = this.#route.conditions;
    this.#sendInOrder(this.#route.backlogMs + latencyMs + jitterMs, (listener) => {
      this.#twin.#release();
      listener.onClose();
    });
  }

  /** Drops the listener, and leaves the link open. */
  deafen(): void {
    this.#listener = undefined;
  }

  /** Hands this end a datagram as if the remote had sent it. */
  inject(data: Uint8Array): void {
    this.#end.clock.post(0, () => this.#arrive((listener) => listener.onDatagram(data)));
  }

  /** Moves both ends to a new path, losing everything in flight. */
  changePath(path: LinkPath): void {
    for (const link of [this, this.#twin]) {
      link.path = path;
      link.#pathNumber++;
      link.#orderedInFlight = [];
      link.#end.clock.post(0, () => link.#arrive((listener) => listener.onPathChange()));
    }
  }

  #pipe(maxBytes: number, send: (copy: Uint8Array) => void): Pipe {
    return {
      maxBytes,
      canSend: () => this.#canSend(),
      send: (data) => {
        // A real pipe would lose this silently; a test should hear of it.
        if (data.length > maxBytes) {
          throw simulatorError('invalid-argument', `Sent ${data.length} bytes on a pipe that takes ${maxBytes}.`);
        }
        if (!this.#closed && !this.#end.clock.crashed) send(new Uint8Array(data));
      },
    };
  }

  #canSend(): boolean {
    // One datagram may wait behind the one on the wire, which keeps the route busy without building a queue.
    const excessMs = this.#route.backlogMs - (1000 * MAX_DATAGRAM_BYTES) / this.#route.conditions.bytesPerSecond;
    if (!this.pacesItself || excessMs < 1e-3) return true;
    this.#readyTimer ??= this.#end.clock.setTimer(excessMs, () => {
      this.#readyTimer = undefined;
      this.#arrive((listener) => listener.onReady());
    });
    return false;
  }

  #sendDatagram(original: Uint8Array): void {
    const { interceptor } = this.#fabric;
    const delaysMs = this.#route.sendDatagram(original.length);
    const data = interceptor ? interceptor(original, { from: this.externalAddress, to: this.remoteAddress }) : original;
    if (!data || this.#isCut()) return;
    const pathNumber = this.#pathNumber;
    for (const delayMs of delaysMs) {
      const copy = delaysMs.length > 1 ? data.slice() : data;
      this.#twin.#end.clock.post(delayMs, () => {
        if (pathNumber === this.#pathNumber) this.#twin.#arrive((listener) => listener.onDatagram(copy));
      });
    }
  }

  #sendInOrder(delayMs: number, arrival: Arrival): void {
    const queue = this.#orderedInFlight;
    const { time } = this.#fabric;
    const receiver = this.#twin.#end.clock;
    const deliverFirst = (): void => {
      // A close is out of the sender's hands: a tab that closes its links and dies is still heard.
      const isSenderGone = this.#end.clock.crashed && !this.#closed;
      if (queue !== this.#orderedInFlight || isSenderGone || this.#twin.#closed) return;
      if (this.#isCut() || this.#route.conditions.loss === 1) {
        if (!this.#closed) receiver.setTimer(ORDERED_RETRY_MS, deliverFirst);
        return;
      }
      const [first, next] = queue;
      queue.shift();
      if (next) receiver.setTimer(next.dueMs - time.now(), deliverFirst);
      this.#twin.#arrive(first.arrival);
    };
    if (queue.push({ dueMs: time.now() + delayMs, arrival }) === 1) receiver.setTimer(delayMs, deliverFirst);
  }

  #arrive(arrival: Arrival): void {
    if (this.#closed) return;
    if (this.#listener && this.#held.length === 0) arrival(this.#listener);
    else if (this.#listener || this.#held.length < MAX_HELD_ARRIVALS) this.#held.push(arrival);
  }

  #isCut(): boolean {
    return this.#fabric.isCut(this.externalAddress, this.remoteAddress);
  }

  #release(): void {
    this.#closed = true;
    this.#listener = undefined;
    this.#readyTimer?.cancel();
    this.#end.links.delete(this);
  }
}
