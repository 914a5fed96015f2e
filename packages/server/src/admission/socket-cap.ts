import type { Server, Socket } from 'node:net';
import { directAddress, subscriberOf } from './client-address.ts';

/** Sockets that an address may have beyond its connections, for health checks and for being told of a refusal. */
const SPARE_SOCKETS = 64;

/** An address's quota counts only WebSockets. With sockets that never become one, it could still fill the server. */
export function capSocketsByAddress(server: Server, maxConnectionsPerAddress: number): void {
  const open = new Map<string, Set<Socket>>();
  server.on('connection', (socket: Socket) => {
    const key = subscriberOf(directAddress(socket));
    const sockets = open.get(key) ?? new Set();
    // A socket whose upgrade was declined comes in a second time.
    if (sockets.has(socket)) return;
    if (sockets.size >= maxConnectionsPerAddress + SPARE_SOCKETS) return void socket.destroy();
    open.set(key, sockets.add(socket));
    socket.once('close', () => {
      sockets.delete(socket);
      if (sockets.size === 0) open.delete(key);
    });
  });
}
