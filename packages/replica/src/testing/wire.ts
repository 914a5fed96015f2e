import type { Peer } from '@rallynet/peer';
import type { PortHandler } from '@rallynet/peer/internal';
import { ReplicaManager, type ReplicaManagerOptions } from '../index.ts';

/** A message or snapshot on its way. `serial` is set for a snapshot. */
export interface Parcel {
  from: string;
  to: string;
  data: Uint8Array;
  serial?: number;
}

/** Managers joined at their ports, with no peer between them, so that a test can handle every byte. */
export class Wire {
  readonly parcels: Parcel[] = [];
  /** The remotes that a manager has dropped. */
  readonly dropped: string[] = [];
  /** The room in each datagram. */
  maxBytes = 300;
  readonly #handlers = new Map<string, PortHandler>();
  readonly #deferred: (() => void)[] = [];
  #serial = 0;

  add(id: string, options: ReplicaManagerOptions): ReplicaManager {
    const manager = new ReplicaManager({ autoTick: false, ...options });
    const openPort = (_: number, handler: PortHandler) => {
      this.#handlers.set(id, handler);
      return {
        send: (to: string, data: Uint8Array) => this.parcels.push({ from: id, to, data: data.slice() }) > 0,
        drop: (remote: string) => this.dropped.push(remote),
        requestPull: (to: string) => {
          for (
            let data = handler.pull?.(to, this.maxBytes, ++this.#serial);
            data;
            data = handler.pull?.(to, this.maxBytes, ++this.#serial)
          ) {
            this.parcels.push({ from: id, to, data: data.slice(), serial: this.#serial });
          }
        },
      };
    };
    manager.onAttach({
      transport: { randomBytes: (length: number) => new Uint8Array(length).fill(this.#handlers.size) },
      clock: { now: () => 0, defer: (callback: () => void) => this.#deferred.push(callback) },
      isActive: () => true,
      isConnected: () => true,
      getInternalId: () => id,
      getConnectionList: () => [],
      getClockOffset: () => 0,
      $getPortBacklog: () => 0,
      getStatistics: () => undefined,
      $openPort: openPort,
    } as unknown as Peer);
    return manager;
  }

  /** Hands a parcel to its receiver, which may throw. Returns false for a snapshot that it turned down. */
  deliver({ from, to, data, serial }: Parcel): boolean {
    const handler = this.#handlers.get(to) as PortHandler;
    if (serial === undefined) {
      handler.onMessage(from, data);
      return true;
    }
    const isTaken = handler.onState?.(from, data) === true;
    this.#handlers.get(from)?.onStateFate?.(to, serial, isTaken);
    return isTaken;
  }

  /** Passes each waiting parcel, and all that follow from it, to `handle`. */
  drain(handle: (parcel: Parcel) => unknown = (parcel) => this.deliver(parcel)): void {
    while (this.parcels.length + this.#deferred.length > 0) {
      for (const callback of this.#deferred.splice(0)) callback();
      for (const parcel of this.parcels.splice(0)) handle(parcel);
    }
  }
}
