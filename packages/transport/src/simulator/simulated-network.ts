import type { Clock } from '../contract/clock.ts';
import type { LinkPath } from '../contract/link.ts';
import { refuseUnknownOptions } from '../contract/option-names.ts';
import type { Transport } from '../contract/transport.ts';
import { checkConditions, type NetworkConditions } from './conditions.ts';
import { requireRange, simulatorError } from './errors.ts';
import { type DatagramInterceptor, Fabric } from './fabric.ts';
import type { SimulatedLink } from './simulated-link.ts';
import { SimulatedSignaling } from './simulated-signaling.ts';
import { type SharedMedium, SimulatedTransport } from './simulated-transport.ts';

const DEFAULT_RUN_LIMIT_MS = 600_000;

function isPromise(value: unknown): boolean {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === 'function';
}

/** The options of a `SimulatedNetwork`. Its conditions apply to every route, in each direction. */
export interface SimulatedNetworkOptions extends NetworkConditions {
  /** The same seed and the same calls give the same run. The default is 1. */
  seed?: number;
  /** 'webrtc' links (the default) have an ordered pipe and push back when busy; 'udp' links overflow instead. */
  medium?: 'webrtc' | 'udp';
}

/** A whole network in one process and in virtual time, for testing peers and rooms with no sockets and no sleeps. */
export class SimulatedNetwork {
  readonly #medium: SharedMedium;
  readonly #fabric: Fabric;

  constructor({ seed = 1, medium = 'webrtc', ...conditions }: SimulatedNetworkOptions = {}) {
    if (medium !== 'webrtc' && medium !== 'udp') {
      throw simulatorError('invalid-argument', `medium must be 'webrtc' or 'udp', not ${medium}.`);
    }
    this.#fabric = new Fabric(seed, medium === 'webrtc');
    this.#medium = { fabric: this.#fabric, signaling: new SimulatedSignaling(this.#fabric), endpoints: new Map() };
    this.setConditions(conditions);
  }

  /** The network's own clock, which starts at 0. Each transport's clock has a different origin. */
  get clock(): Clock {
    return this.#fabric.time;
  }

  /** Makes an endpoint whose address is `name`. Signaling vouches for a `dedicated` one as its room's host. */
  transport(name: string, options: { dedicated?: boolean } = {}): Transport {
    if (typeof name !== 'string' || !name) throw simulatorError('invalid-argument', 'A transport needs a name.');
    refuseUnknownOptions('A simulated transport', options, { dedicated: 1 });
    const transport = new SimulatedTransport(this.#medium, name, options.dedicated ?? false);
    if (!this.#medium.endpoints.get(name)?.isInUse) this.#medium.endpoints.set(name, transport);
    return transport;
  }

  /** Lets `durationMs` of virtual time pass. */
  async advance(durationMs: number): Promise<void> {
    requireRange('durationMs', durationMs);
    await this.#fabric.time.runFor(durationMs);
  }

  /** Advances until `promise` settles, and returns its result. Rejects with `timeout` after 10 virtual minutes. */
  async run<T>(promise: PromiseLike<T>, options: { timeoutMs?: number } = {}): Promise<T> {
    if (!isPromise(promise))
      throw simulatorError('invalid-argument', 'run() takes a promise. Call the function first.');
    let settled = false;
    const markSettled = (): void => {
      settled = true;
    };
    promise.then(markSettled, markSettled);
    await this.runUntil(() => settled, options);
    return promise;
  }

  /** Advances until `condition` holds. Rejects with `timeout` after 10 virtual minutes. */
  async runUntil(condition: () => boolean, options: { timeoutMs?: number } = {}): Promise<void> {
    if (typeof condition !== 'function') throw simulatorError('invalid-argument', 'runUntil() takes a function.');
    if (typeof options !== 'object') throw simulatorError('invalid-argument', 'Give the limit as { timeoutMs }.');
    const { timeoutMs = DEFAULT_RUN_LIMIT_MS } = options;
    requireRange('timeoutMs', timeoutMs);
    const holds = (): boolean => {
      const answer = condition();
      // A promise is truthy, so the test would carry on without having waited.
      if (isPromise(answer)) throw simulatorError('invalid-argument', 'A condition cannot be async. Use run().');
      return answer;
    };
    if (await this.#fabric.time.runFor(timeoutMs, holds)) return;
    throw simulatorError('timeout', `Still waiting after ${timeoutMs} ms of virtual time.`);
  }

  /** Every byte that `from` has handed the network, lost ones included: in all, or for `to` alone. */
  bytesSent(from: string, to?: string): number {
    // A misspelt name would count nothing, and so meet any budget.
    for (const name of [from, to ?? from]) this.#endpoint(name);
    return this.#fabric.bytesSent(from, to);
  }

  /** Changes the given conditions: everywhere, or only on routes `from` or `to` an endpoint. The latest call wins. */
  setConditions(conditions: NetworkConditions, routes: { from?: string; to?: string } = {}): void {
    this.#fabric.setConditions(checkConditions(conditions), routes.from, routes.to);
  }

  /** Cuts `names` off from everyone else and, unless `keepSignaling` is set, from signaling. */
  partition(names: readonly string[], options: { keepSignaling?: boolean } = {}): void {
    if (!Array.isArray(names)) throw simulatorError('invalid-argument', 'partition() takes an array of names.');
    const { signaling } = this.#medium;
    this.#fabric.partitions.push(new Set(names));
    if (!options.keepSignaling) for (const name of names) signaling.cutOff.add(name);
    signaling.refresh();
  }

  /** Ends every partition. */
  heal(): void {
    this.#fabric.partitions = [];
    this.#medium.signaling.cutOff.clear();
    this.#medium.signaling.refresh();
  }

  /** Stops or restarts signaling. While it is down, open links carry on, but rooms can make no new ones. */
  setSignaling(up: boolean): void {
    this.#medium.signaling.up = up;
    this.#medium.signaling.refresh();
  }

  /** Kills an endpoint without a word to anyone: its timers stop, and nothing more gets in or out. */
  crash(name: string): void {
    this.#endpoint(name).crash();
    this.#medium.signaling.refresh();
  }

  /** Freezes an endpoint, as a long task or a sleeping laptop does. Its timers and arrivals wait. */
  stall(name: string, durationMs: number): void {
    requireRange('durationMs', durationMs);
    this.#endpoint(name).clock.stall(durationMs);
  }

  /** Makes an endpoint's clock leap ahead. */
  jumpClock(name: string, forwardMs: number): void {
    requireRange('forwardMs', forwardMs);
    this.#endpoint(name).clock.jump(forwardMs);
  }

  /** Moves the links between two endpoints to a new path, as an ICE restart does. What is in flight is lost. */
  changePath(a: string, b: string, path: LinkPath = 'direct'): void {
    this.#endpoint(b);
    for (const link of this.#linksBetween(a, b)) link.changePath(path);
  }

  /** Lets a test read, change or lose the datagrams on every link. Call it with nothing to stop. */
  intercept(interceptor?: DatagramInterceptor): void {
    this.#fabric.interceptor = interceptor;
  }

  /** Delivers a datagram at once, as if `from` had sent it: on their links, or else as an offline message. */
  inject(from: string, to: string, data: Uint8Array): void {
    const links = this.#linksBetween(to, from);
    for (const link of links) link.inject(new Uint8Array(data));
    if (links.length === 0) this.#endpoint(to).receiveOffline(from, new Uint8Array(data), 0);
  }

  #linksBetween(local: string, remote: string): SimulatedLink[] {
    return [...this.#endpoint(local).links].filter((link) => link.remoteAddress === remote);
  }

  #endpoint(name: string): SimulatedTransport {
    const endpoint = this.#medium.endpoints.get(name);
    if (!endpoint) throw simulatorError('invalid-argument', `This network has no transport named "${name}".`);
    return endpoint;
  }
}
