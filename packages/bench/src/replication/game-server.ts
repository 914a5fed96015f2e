import { Peer } from 'rallynet/peer';
import { ReplicaManager } from 'rallynet/replica';
import type { Transport } from 'rallynet/transport';
import { Playback, replicaTypeOf, type WorkloadType } from '../workloads/playback.ts';
import type { Workload } from '../workloads/workload.ts';

const MAX_CLIENTS = 256;

/** A peer and a world, ready to play a workload over any transport. */
export class GameServer {
  readonly workload: Workload;
  readonly type: WorkloadType;
  readonly world: ReplicaManager;
  readonly playback: Playback;
  readonly #peer: Peer;

  constructor(transport: Transport, workload: Workload, type: WorkloadType = replicaTypeOf(workload)) {
    this.workload = workload;
    this.type = type;
    this.world = new ReplicaManager({ role: 'server', replicas: [type], tickRate: workload.rate });
    this.playback = new Playback(this.world, type, workload);
    this.#peer = new Peer(transport);
  }

  /** Starts listening and ticking. Before each snapshot, it calls `onTick` with a count from 0. */
  async start(onTick: (tick: number) => void): Promise<void> {
    await this.#peer.initialize({ maxConnections: MAX_CLIENTS });
    this.#peer.setMaximumIncomingConnections(MAX_CLIENTS);
    this.#peer.attachPlugin(this.world);
    let tick = 0;
    this.world.on('tick', () => onTick(tick++));
  }

  /** The network id of each live entity, by its id in the workload. */
  networkIds(): Map<number, number> {
    return new Map([...this.playback.entities].map(([id, entity]) => [id, entity.networkId]));
  }
}
