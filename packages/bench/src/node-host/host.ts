import { once } from 'node:events';
import { performance } from 'node:perf_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import { joinRoom } from 'rallynet';
import { nodeWebRtcTransport } from 'rallynet/node';
import { cpuMs, retainedBytes } from '../harness/measure.ts';
import { Avatar, type HostSample, ROOM, TICK_RATE } from './game.ts';

// The dedicated host, alone in its process. It says when it is up, and answers each message with a sample.

const [signaling, port] = process.argv.slice(2);
const transport = nodeWebRtcTransport({ signaling, host: '127.0.0.1', port: Number(port) });
const room = await joinRoom(ROOM, { replicas: [Avatar], transport, host: 'always', tickRate: TICK_RATE });
let tickCount = 0;
room.on('tick', () => tickCount++);

function bytesSent(): number {
  return room.players.reduce((sum, id) => sum + (room.peer.getStatistics(id)?.bytesSent ?? 0), 0);
}

async function sample(spanMs: number): Promise<HostSample> {
  const start = { cpuMs: cpuMs(), loop: performance.eventLoopUtilization(), bytes: bytesSent() };
  tickCount = 0;
  await sleep(spanMs);
  const { active, idle } = performance.eventLoopUtilization(start.loop);
  const seconds = (active + idle) / 1000;
  return {
    ticksPerSecond: tickCount / seconds,
    cpuMsPerTick: (cpuMs() - start.cpuMs) / tickCount,
    busyMsPerTick: active / tickCount,
    payloadBytesPerSecond: (bytesSent() - start.bytes) / seconds,
    directCount: room.players.filter((id) => room.peer.getStatistics(id)?.path === 'direct').length,
    heapBytes: retainedBytes(),
    residentBytes: process.memoryUsage.rss(),
  };
}

process.on('disconnect', () => process.exit());
process.send?.('ready');
for (;;) {
  const [spanMs] = await once(process, 'message');
  process.send?.(await sample(spanMs));
}
