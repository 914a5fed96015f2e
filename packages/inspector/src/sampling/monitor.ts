import type { ConnectionStatistics, Peer } from '@rallynet/peer';
import type { ReplicaManager } from '@rallynet/replica';
import { Rates, type Totals, type Usage } from './rates.ts';

export const SAMPLE_INTERVAL_MS = 500;
/** The width of a graph: half a minute. */
export const HISTORY_SAMPLES = 60;

/** Everything measured at one moment. */
export interface Report {
  /** Each connection's recent statistics, oldest first. */
  connections: ReadonlyMap<string, readonly ConnectionStatistics[]>;
  types: Usage[];
  rpcs: Usage[];
}

/** Reads a peer's and a replica manager's statistics, and remembers enough of them for graphs and rates. */
export class Monitor {
  readonly #peer: Peer;
  readonly #replicas: ReplicaManager | undefined;
  readonly #typeRates = new Rates();
  readonly #rpcRates = new Rates();
  #connections = new Map<string, ConnectionStatistics[]>();

  constructor(peer: Peer, replicas?: ReplicaManager) {
    this.#peer = peer;
    this.#replicas = replicas;
  }

  sample(): Report {
    const peer = this.#peer;
    const connections = new Map<string, ConnectionStatistics[]>();
    for (const id of peer.getConnectionList()) {
      // A peer pings only every few seconds by itself, which is too seldom for a live graph.
      peer.ping(id);
      const now = peer.getStatistics(id);
      // An id that connected afresh starts its graphs again.
      const past = this.#connections.get(id)?.filter(({ connectedAtMs }) => connectedAtMs === now?.connectedAtMs);
      if (now) connections.set(id, [...(past ?? []), now].slice(-HISTORY_SAMPLES));
    }
    this.#connections = connections;

    const types = new Map<string, Totals>();
    for (const [name, totals] of Object.entries(this.#replicas?.getStatistics() ?? {})) types.set(name, { ...totals });
    const rpcs = new Map<string, Totals>();
    for (const [name, { callsSent, callsReceived, bytesSent, bytesReceived }] of peer.getRpcStatistics()) {
      const count = callsSent + callsReceived;
      if (count > 0) rpcs.set(name, { count, bytesSent, bytesReceived });
    }
    const nowMs = peer.clock.now();
    return { connections, types: this.#typeRates.update(nowMs, types), rpcs: this.#rpcRates.update(nowMs, rpcs) };
  }
}
