import type { Replica, Room } from 'rallynet';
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
  const world = replicas.map((Type) => room.all<Replica>(Type).map((entity) => ({ id: id++, ...entity })));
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

  /** Call it about once a second. Undefined while there is nobody to talk to. */
  read(): Traffic | undefined {
    const { peer } = this.#room;
    const updatesPerSecond = (1000 * this.#updates) / Math.max(1, peer.clock.now() - this.#readAtMs);
    this.#updates = 0;
    this.#readAtMs = peer.clock.now();

    const links = peer.getConnectionList().flatMap((id) => peer.getStatistics(id) ?? []);
    if (links.length === 0) return undefined;
    const mean = (values: number[]): number => values.reduce((sum, value) => sum + value) / values.length;
    return {
      bytesPerSecond: mean(links.map((link) => link.bytesSentPerSecond + link.bytesReceivedPerSecond)),
      jsonBytesPerSecond: jsonBytes(this.#room) * updatesPerSecond,
      pingMs: mean(links.map((link) => link.pingMs)),
    };
  }
}
