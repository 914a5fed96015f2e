import { Peer } from 'rallynet/peer';
import { ReplicaManager } from 'rallynet/replica';
import { SimulatedNetwork } from 'rallynet/simulator';
import type { Transport } from 'rallynet/transport';
import { holdsValues } from '../workloads/precision.ts';
import type { GameServer } from './game-server.ts';
import { Meter, meterTransport } from './meter.ts';

/** The one-way delay of every link. */
export const LATENCY_MS = 50;

/** A server and its clients on the simulator, each with the whole stack. */
export class SimulatedGame<Server extends GameServer = GameServer> {
  readonly network: SimulatedNetwork;
  readonly server: Server;
  readonly mirrors: ReplicaManager[] = [];
  /** The time of all the clients together. */
  readonly clientMeter = new Meter();

  constructor(makeServer: (transport: Transport) => Server, loss = 0) {
    this.network = new SimulatedNetwork({ seed: 1, latencyMs: LATENCY_MS, loss });
    this.server = makeServer(this.network.transport('server'));
  }

  /** Every byte that the server has handed the network. */
  get bytesSent(): number {
    return this.network.bytesSent('server');
  }

  /** Adds clients, whose addresses count up from `'0'`, and returns once their downloads are complete. */
  async join(count = 1): Promise<void> {
    await this.network.run(Promise.all(Array.from({ length: count }, () => this.#addClient())));
  }

  /** Lets `count` ticks pass. */
  advance(count: number): Promise<void> {
    return this.network.advance((count * 1000) / this.server.workload.rate);
  }

  /** Call it in a tick, after playing the frame. It reports `countStale` once that frame has had time to arrive. */
  countStaleOnArrival(tick: number, report: (stale: number) => void): void {
    const networkIds = this.server.networkIds();
    this.network.clock.setTimer(LATENCY_MS + 1, () => report(this.countStale(tick, networkIds)));
  }

  /** Counts the entities that the first client lacks, has wrongly, or holds with other values than frame `tick`. */
  countStale(tick: number, networkIds = this.server.networkIds()): number {
    const { fields, frames } = this.server.workload;
    const [mirror] = this.mirrors;
    let stale = mirror.all().length;
    for (const [id, values] of frames[tick]) {
      const entity = mirror.get(networkIds.get(id) ?? 0);
      if (entity) stale--;
      if (!holdsValues(fields, values, entity)) stale++;
    }
    return stale;
  }

  async #addClient(): Promise<void> {
    const { type, workload } = this.server;
    const peer = new Peer(meterTransport(this.network.transport(`${this.mirrors.length}`), this.clientMeter));
    const mirror = new ReplicaManager({ role: 'client', replicas: [type], tickRate: workload.rate });
    this.mirrors.push(mirror);
    await peer.initialize({ maxConnections: 1 });
    peer.attachPlugin(mirror);
    const downloaded = new Promise((resolve) => mirror.once('downloadComplete', resolve));
    await Promise.all([peer.connect('server'), downloaded]);
  }
}
