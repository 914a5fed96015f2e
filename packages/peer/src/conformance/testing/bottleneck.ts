import { createSocket } from 'node:dgram';
import { once } from 'node:events';

const LOOPBACK = '127.0.0.1';

/** A relay on loopback in front of one UDP port. Towards that port it has a fixed rate, and a queue that overflows. */
export async function bottleneck(hostPort: number, { bytesPerSecond, queueBytes, delayMs }: Record<string, number>) {
  const socket = createSocket({ type: 'udp4', recvBufferSize: 1 << 22 }).bind(0, LOOPBACK);
  await once(socket, 'listening');
  const bytes = { offered: 0, dropped: 0 };
  const lines = { toHost: [], toClient: [] } as Record<string, { dueMs: number; packet: Buffer }[]>;
  let clientPort = 0;
  let busyUntilMs = 0;

  socket.on('message', (packet, { port }) => {
    const nowMs = performance.now();
    if (port === hostPort) return void lines.toClient.push({ dueMs: nowMs + delayMs, packet });
    clientPort = port;
    bytes.offered += packet.length;
    if (((busyUntilMs - nowMs) / 1000) * bytesPerSecond > queueBytes) bytes.dropped += packet.length;
    else {
      busyUntilMs = Math.max(busyUntilMs, nowMs) + (1000 * packet.length) / bytesPerSecond;
      lines.toHost.push({ dueMs: busyUntilMs + delayMs, packet });
    }
  });
  const pump = setInterval(() => {
    for (const line of Object.values(lines)) {
      while (line[0]?.dueMs <= performance.now()) {
        socket.send(line.splice(0, 1)[0].packet, line === lines.toHost ? hostPort : clientPort, LOOPBACK);
      }
    }
  }, 1);

  const close = () => {
    clearInterval(pump);
    socket.close();
  };
  return { address: `${LOOPBACK}:${socket.address().port}`, bytes, close };
}
