import { type NetworkConditions, PERFECT } from './conditions.ts';
import { seededRandom } from './random.ts';
import { Route } from './route.ts';
import { VirtualTime } from './virtual-time.ts';

/** Sees each datagram as it is sent. Returns the bytes to carry instead, or nothing to lose it. */
export type DatagramInterceptor = (data: Uint8Array, route: { from: string; to: string }) => Uint8Array | undefined;

/** The wires between endpoints: their routes, and which of them are cut. */
export class Fabric {
  readonly time: VirtualTime = new VirtualTime();
  readonly seed: number;
  /** Whether links have an ordered pipe and pace themselves, as WebRTC's do. */
  readonly isWebRtc: boolean;
  /** Each set is cut off from everyone outside it. */
  partitions: Set<string>[] = [];
  interceptor: DatagramInterceptor | undefined;
  readonly #routes = new Map<string, Map<string, Route>>();
  #rules: { from?: string; to?: string; conditions: NetworkConditions }[] = [];

  constructor(seed: number, isWebRtc: boolean) {
    this.seed = seed;
    this.isWebRtc = isWebRtc;
  }

  route(from: string, to: string): Route {
    let outgoing = this.#routes.get(from);
    if (!outgoing) {
      outgoing = new Map();
      this.#routes.set(from, outgoing);
    }
    let route = outgoing.get(to);
    if (!route) {
      route = new Route(this.time, seededRandom(this.seed, `${from}>${to}`), this.conditionsOf(from, to));
      outgoing.set(to, route);
    }
    return route;
  }

  bytesSent(from: string, to?: string): number {
    let total = 0;
    for (const [name, route] of this.#routes.get(from) ?? []) if ((to ?? name) === name) total += route.bytesSent;
    return total;
  }

  isCut(a: string, b: string): boolean {
    return this.partitions.some((group) => group.has(a) !== group.has(b));
  }

  setConditions(conditions: NetworkConditions, from?: string, to?: string): void {
    const isOverridden = (older: NetworkConditions): boolean => Object.keys(older).every((name) => name in conditions);
    this.#rules = this.#rules.filter((rule) => rule.from !== from || rule.to !== to || !isOverridden(rule.conditions));
    this.#rules.push({ from, to, conditions });
    for (const [source, outgoing] of this.#routes) {
      for (const [target, route] of outgoing) route.setConditions(this.conditionsOf(source, target));
    }
  }

  conditionsOf(from: string, to: string): Required<NetworkConditions> {
    const matching = this.#rules.filter((rule) => (rule.from ?? from) === from && (rule.to ?? to) === to);
    return Object.assign({}, PERFECT, ...matching.map((rule) => rule.conditions));
  }
}
