import { Peer } from 'rallynet/peer';
import { ReplicaManager } from 'rallynet/replica';
import { SimulatedNetwork } from 'rallynet/simulator';
import { Playback, replicaTypeOf, type WorkloadType } from '../workloads/playback.ts';
import { holdsValues } from '../workloads/precision.ts';
import type { Workload } from '../workloads/workload.ts';
import { Meter, meterTransport } from './meter.ts';

/** The one-way delay of every link. */
export const LATENCY_MS = 50;

const MAX_CLIENTS = 256;

/** How a `SimulatedGame` differs from a perfect link to clients that see everything. */
export interface GameOptions {
  loss?: number;
  rules?: Parameters<typeof replicaTypeOf>[1];
}

/** A server that plays a workload to its clients on the simulator, through the whole stack, one tick at a time. */
export class SimulatedGame {
  readonly network: SimulatedNetwork;
  readonly world: ReplicaManager;
  readonly playback: Playback;
  readonly mirrors: ReplicaManager[] = [];
  readonly serverMeter = new Meter();
  /** All the clients together. */
  readonly clientMeter = new Meter();
  readonly #workload: Workload;
  readonly #type: WorkloadType;
  readonly #server: Peer;
  readonly #clients: Peer[] = [];

  constructor(workload: Workload, { loss = 0, rules }: GameOptions = {}) {
    this.#workload = workload;
    this.#type = replicaTypeOf(workload, rules);
    this.network = new SimulatedNetwork({ seed: 1, latencyMs: LATENCY_MS, loss });
    this.#server = new Peer(meterTransport(this.network.transport('server'), this.serverMeter));
    this.world = this.#manager('server');
    this.playback = new Playback(this.world, this.#type, workload);
  }

  /** Every byte that the server has handed the network. */
  get bytesSent(): number {
    return this.network.bytesSent('server');
  }

  /** Starts the server. Before each of its ticks, it calls `onTick` with a count from 0. */
  async start(onTick: (tick: number) => void): Promise<void> {
    await this.#server.initialize({ maxConnections: MAX_CLIENTS });
    this.#server.setMaximumIncomingConnections(MAX_CLIENTS);
    this.#server.attachPlugin(this.world);
    let tick = 0;
    this.world.on('tick', () => onTick(tick++));
  }

  /** Adds a client, and returns once its download is complete. Its address is `client` and its index. */
  async join(): Promise<ReplicaManager> {
    const transport = this.network.transport(`client${this.#clients.length}`);
    const peer = new Peer(meterTransport(transport, this.clientMeter));
    const mirror = this.#manager('client');
    this.#clients.push(peer);
    this.mirrors.push(mirror);
    await peer.initialize({ maxConnections: 1 });
    peer.attachPlugin(mirror);
    const downloaded = new Promise((resolve) => mirror.once('downloadComplete', resolve));
    await Promise.all([peer.connect('server'), downloaded]);
    return mirror;
  }

  /** Lets `count` ticks pass. */
  advance(count: number): Promise<void> {
    return this.network.advance((count * 1000) / this.#workload.rate);
  }

  /**
   * Counts the entities on which `mirror` will differ from the frame of `tick`, once that frame has had time to
   * arrive. Call it during the tick, after playing the frame.
   */
  countStaleOnArrival(mirror: ReplicaManager, tick: number, report: (stale: number) => void): void {
    const networkIds = this.#networkIds();
    this.network.clock.setTimer(LATENCY_MS + 1, () => report(this.countStale(mirror, tick, networkIds)));
  }

  /** Counts the entities that `mirror` lacks, has wrongly, or holds with other values than the frame of `tick`. */
  countStale(mirror: ReplicaManager, tick: number, networkIds = this.#networkIds()): number {
    const { fields, frames } = this.#workload;
    let stale = mirror.all().length;
    for (const [id, values] of frames[tick]) {
      const entity = mirror.get(networkIds.get(id) ?? 0);
      if (entity) stale--;
      if (!holdsValues(fields, values, entity)) stale++;
    }
    return stale;
  }

  /** Frees the clients' worlds without telling the server, so that its memory can be weighed. Ends the game. */
  dropMirrors(): void {
    for (const [i, mirror] of this.mirrors.splice(0).entries()) this.#clients[i].detachPlugin(mirror);
  }

  #networkIds(): Map<number, number> {
    return new Map([...this.playback.entities].map(([id, entity]) => [id, entity.networkId]));
  }

  #manager(role: 'server' | 'client'): ReplicaManager {
    return new ReplicaManager({ role, replicas: [this.#type], tickRate: this.#workload.rate });
  }
}
