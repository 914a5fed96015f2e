import { Queue } from './queue.ts';

/** One line of things waiting for the link. */
export interface Flow<Item> {
  readonly items: Queue<Item>;
  readonly rank: number;
  readonly piped: boolean;
  /** Bytes sent, weighted by priority. The flow that has been charged least goes next. */
  charge: number;
}

/** Shares a link among flows by weight, in bytes. A flow earns no credit while it is idle. */
export class Scheduler<Item> {
  readonly #flows: Flow<Item>[] = [];
  /** The flows that have items. */
  readonly #active: Flow<Item>[] = [];
  #lastCharge = 0;

  /** Adds to the flow with this line, priority and pipe. */
  add(item: Item, line: number, rank: number, piped: boolean): void {
    const key = line * 8 + rank * 2 + +piped;
    this.#flows[key] ??= { items: new Queue(), rank, piped, charge: 0 };
    const flow = this.#flows[key];
    if (!flow.items.peek()) {
      flow.charge = Math.max(flow.charge, this.#lastCharge);
      this.#active.push(flow);
    }
    flow.items.push(item);
  }

  /** The flow whose turn it is, among those whose way is open. */
  next(datagramsOpen: boolean, pipeOpen: boolean): Flow<Item> | undefined {
    let best: Flow<Item> | undefined;
    for (const flow of this.#active) {
      const open = flow.piped ? pipeOpen : datagramsOpen;
      if (open && (!best || (flow.charge - best.charge || flow.rank - best.rank) < 0)) best = flow;
    }
    return best;
  }

  charge(flow: Flow<Item>, bytes: number): void {
    this.#lastCharge = Math.max(this.#lastCharge, flow.charge);
    flow.charge += bytes << flow.rank;
  }

  shift(flow: Flow<Item>): void {
    flow.items.shift();
    if (flow.items.peek()) return;
    // This runs for each datagram, and `splice` allocates.
    if (this.#active.at(-1) === flow) this.#active.pop();
    else this.#active.splice(this.#active.indexOf(flow), 1);
  }
}
