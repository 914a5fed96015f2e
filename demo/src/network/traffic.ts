import type { Room } from 'rallynet';
import { Match, replicas } from '../rules/entities.ts';

/** What one connection costs, on average over this member's connections. */
export interface Traffic {
  /** Everything sent and received: state, inputs, RPCs and acknowledgements. */
  bytesPerSecond: number;
  /** The state alone, if it were sent as JSON at every update. */
  jsonBytesPerSecond: number;
  pingMs: number;
}

/** Gives JSON its due: short ids, one decimal place, and references as numbers. */
function jsonBytes(room: Room): number {
  let id = 0;
  const world = replicas.map((Type) => room.all(Type).map((entity) => ({ id: id++, ...entity })));
  const text = JSON.stringify(world, (key, value) => {
    if (key === 'towedBy') return 0;
    return typeof value === 'number' ? Math.round(value * 10) / 10 : value;
  });
  return new TextEncoder().encode(text).length;
}

export class TrafficMeter {
  readonly #room: Room;
  #match?: Match;
  #updates = 0;
  #totalBytes = new Map<string, number>();
  #readAtMs: number;

  constructor(room: Room) {
    this.#room = room;
    this.#readAtMs = room.peer.clock.now();
    room.on('tick', () => {
      if (this.#match?.isSpawned) return;
      [this.#match] = room.all(Match);
      // This changes at every tick of the host, so JSON is not charged for ticks that a busy host skipped.
      this.#match?.onChange('swarmPhase', () => this.#updates++);
    });
  }

  /** The traffic since the last call. Undefined while there is nobody to talk to. */
  read(): Traffic | undefined {
    const { peer } = this.#room;
    const seconds = Math.max(1, peer.clock.now() - this.#readAtMs) / 1000;
    const [updates, totalsBefore] = [this.#updates, this.#totalBytes];
    this.#updates = 0;
    this.#totalBytes = new Map();
    this.#readAtMs = peer.clock.now();

    const links = peer.getConnectionList().flatMap((id) => {
      const { bytesSent = 0, bytesReceived = 0, pingMs = 0 } = peer.getStatistics(id) ?? {};
      const [total, before] = [bytesSent + bytesReceived, totalsBefore.get(id) ?? Infinity];
      this.#totalBytes.set(id, total);
      peer.ping(id);
      // A connection counts once it has lasted a whole period.
      return total >= before ? { bytes: total - before, pingMs } : [];
    });
    if (links.length === 0) return undefined;
    const mean = (values: number[]): number => values.reduce((sum, value) => sum + value) / values.length;
    return {
      bytesPerSecond: mean(links.map((link) => link.bytes)) / seconds,
      jsonBytesPerSecond: (jsonBytes(this.#room) * updates) / seconds,
      pingMs: mean(links.map((link) => link.pingMs)),
    };
  }
}
