/** Rates are averaged over this many samples, so that an occasional message does not flicker. */
const WINDOW_SAMPLES = 4;

/** Running totals for one entity type or RPC. */
export interface Totals {
  /** Entities now present, or calls so far. */
  count: number;
  bytesSent: number;
  bytesReceived: number;
}

/** One row of a table of bytes. */
export interface Usage extends Totals {
  name: string;
  sentPerSecond: number;
  receivedPerSecond: number;
}

/** Turns running totals into rates. */
export class Rates {
  readonly #past: { atMs: number; totals: ReadonlyMap<string, Totals> }[] = [];

  /** Returns a row for each name, the costliest so far first. Keeps `totals`, so pass a fresh copy. */
  update(atMs: number, totals: ReadonlyMap<string, Totals>): Usage[] {
    this.#past.push({ atMs, totals });
    if (this.#past.length > WINDOW_SAMPLES + 1) this.#past.shift();
    const [oldest] = this.#past;
    const perSecond = (bytes: number): number => (atMs > oldest.atMs ? (1000 * bytes) / (atMs - oldest.atMs) : 0);
    return [...totals]
      .map(([name, now]) => {
        const before = oldest.totals.get(name);
        const sentPerSecond = perSecond(now.bytesSent - (before?.bytesSent ?? 0));
        const receivedPerSecond = perSecond(now.bytesReceived - (before?.bytesReceived ?? 0));
        return { ...now, name, sentPerSecond, receivedPerSecond };
      })
      .sort((a, b) => b.bytesSent + b.bytesReceived - a.bytesSent - a.bytesReceived);
  }
}
