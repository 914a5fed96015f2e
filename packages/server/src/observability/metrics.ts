import type { RefusalCode } from '@rallynet/transport/protocol';

/** The gauges, read when metrics are asked for. */
export interface Levels {
  connections: number;
  rooms: number;
  members: number;
  instances: number;
  /** Undefined without Redis. */
  isRedisUp?: boolean;
}

function family(name: string, type: 'counter' | 'gauge', help: string, samples: number | [string, number][]): string {
  const rows: [string, number][] = typeof samples === 'number' ? [['', samples]] : samples;
  const lines = rows.map(([labels, value]) => `${name}${labels} ${value}\n`);
  return `# HELP ${name} ${help}\n# TYPE ${name} ${type}\n${lines.join('')}`;
}

/** Counters, in Prometheus's text format. No label holds a client's text, so clients cannot add series. */
export class Metrics {
  joins = 0;
  resumes = 0;
  signals = 0;
  relayBytes = 0;
  slowClients = 0;
  readonly #refusals = new Map<RefusalCode, number>();

  countRefusal(code: RefusalCode): void {
    this.#refusals.set(code, (this.#refusals.get(code) ?? 0) + 1);
  }

  render({ connections, rooms, members, instances, isRedisUp }: Levels): string {
    const refusals = [...this.#refusals].map(([code, count]): [string, number] => [`{code="${code}"}`, count]);
    return [
      family('rallynet_connections', 'gauge', 'Open connections on this instance.', connections),
      family('rallynet_rooms', 'gauge', 'Rooms across all instances.', rooms),
      family('rallynet_members', 'gauge', 'Members across all instances.', members),
      family('rallynet_instances', 'gauge', 'Instances that this one knows of, itself included.', instances),
      isRedisUp === undefined ? '' : family('rallynet_redis_up', 'gauge', 'Whether Redis answers.', +isRedisUp),
      family('rallynet_joins_total', 'counter', 'First joins.', this.joins),
      family('rallynet_resumes_total', 'counter', 'Joins after an outage.', this.resumes),
      family('rallynet_signals_total', 'counter', 'Signals taken from clients.', this.signals),
      family('rallynet_relay_bytes_total', 'counter', 'Relay payload taken from clients.', this.relayBytes),
      family('rallynet_slow_clients_total', 'counter', 'Connections cut for not reading.', this.slowClients),
      family('rallynet_refusals_total', 'counter', 'Clients turned away or dropped.', refusals),
      family('process_resident_memory_bytes', 'gauge', 'Resident memory.', process.memoryUsage.rss()),
    ].join('');
  }
}
