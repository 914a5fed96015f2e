// One server under test, alone in its process so that the memory is its own. It reports on each message.
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { serve } from 'rallynet/server';
import { WebSocketServer } from 'ws';
import { cpuMs } from '../harness/measure.ts';

export interface Usage {
  url: string;
  connections: number;
  residentBytes: number;
  peakResidentBytes: number;
  cpuMs: number;
}

interface Running {
  url: string;
  connections(): number;
}

async function startOurs(): Promise<Running> {
  const server = await serve({
    port: 0,
    settleMs: 0,
    // Only handed to clients, which make no peer connections here. It is set so that each join mints credentials.
    turn: { urls: 'turn:127.0.0.1:3478', secret: 'benchmark' },
    // Every client comes from one address.
    limits: { maxConnectionsPerAddress: 20_000, connectsPerSecond: 20_000 },
  });
  return { url: server.url, connections: () => Number(/^rallynet_connections (\d+)/m.exec(server.metrics())?.[1]) };
}

async function startEcho(): Promise<Running> {
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
  server.on('connection', (socket) => socket.on('message', (data) => socket.send(data)).on('error', () => {}));
  await once(server, 'listening');
  return { url: `ws://127.0.0.1:${(server.address() as AddressInfo).port}`, connections: () => server.clients.size };
}

const { url, connections } = await (process.argv[2] === 'echo' ? startEcho() : startOurs());
const report = (): void => {
  const peakResidentBytes = process.resourceUsage().maxRSS * 1024;
  const residentBytes = process.memoryUsage.rss();
  process.send?.({ url, connections: connections(), residentBytes, peakResidentBytes, cpuMs: cpuMs() } satisfies Usage);
};
process.on('message', report).on('disconnect', () => process.exit());
report();
