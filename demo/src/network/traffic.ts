import type { Replica, Room } from 'rallynet';
import { TICK_RATE } from '../rules/arena.ts';
import { replicas } from '../rules/entities.ts';

/** What one connection costs, on average over this member's connections. */
export interface Traffic {
  /** Everything sent and received: state, inputs, RPCs and acknowledgements. */
  bytesPerSecond: number;
  /** The state alone, if it were sent as JSON at every tick. */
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

/** Undefined while there is nobody to talk to. */
export function measureTraffic(room: Room): Traffic | undefined {
  const links = room.peer.getConnectionList().flatMap((id) => room.peer.getStatistics(id) ?? []);
  if (links.length === 0) return undefined;
  const mean = (values: number[]): number => values.reduce((sum, value) => sum + value) / values.length;
  return {
    bytesPerSecond: mean(links.map((link) => link.bytesSentPerSecond + link.bytesReceivedPerSecond)),
    jsonBytesPerSecond: jsonBytes(room) * TICK_RATE,
    pingMs: mean(links.map((link) => link.pingMs)),
  };
}
