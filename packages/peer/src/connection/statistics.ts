import type { LinkPath } from '@rallynet/transport';
import type { ConnectionCounters } from '../delivery/counters.ts';
import type { Priority } from '../delivery/modes.ts';

/** A snapshot of one connection. */
export interface ConnectionStatistics extends ConnectionCounters {
  /** What carries the link now. */
  path: LinkPath;
  /** When the connection opened, on the peer's clock. */
  connectedAtMs: number;
  /** The average round trip. */
  pingMs: number;
  /** The share of our last 256 datagrams that never arrived, from 0 to 1. A browser resends large ones once. */
  loss: number;
  /** Over the last whole second. */
  bytesSentPerSecond: number;
  /** Over the last whole second. */
  bytesReceivedPerSecond: number;
  /** Message bytes not yet sent once. */
  queuedBytes: number;
  /** The same, by priority. */
  queuedBytesByPriority: Record<Priority, number>;
  /** Datagram bytes sent, and neither acknowledged nor given up. */
  bytesInFlight: number;
  /** What is held of unfinished and out-of-order messages. */
  heldBytes: number;
  /** The most that may be in flight. Infinity on a link that paces itself. */
  congestionWindowBytes: number;
}
