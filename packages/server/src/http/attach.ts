import type { IncomingMessage } from 'node:http';
import type { Server } from 'node:net';
import type { Duplex } from 'node:stream';
import { resolveConfig } from '../config/config.ts';
import type { AttachOptions } from '../config/options.ts';
import { serverError } from '../errors.ts';
import { startInstance } from '../instance.ts';
import type { SignalingServer } from '../signaling-server.ts';

export function pathOf(request: IncomingMessage): string {
  return (request.url ?? '').split('?')[0].replace(/\/$/, '');
}

/**
 * Adds signaling to a Node HTTP or HTTPS server. It takes only WebSocket requests for its path, so route `health()`
 * and `metrics()` yourself. Close it before the HTTP server, which would otherwise wait for its clients.
 */
export async function attach(httpServer: Server, options: AttachOptions = {}): Promise<SignalingServer> {
  const { path = '/rallynet' } = options;
  if (!path.startsWith('/')) throw serverError('invalid-argument', `path must start with "/", unlike "${path}".`);
  const [server, gateway] = await startInstance(resolveConfig(options));
  const onUpgrade = (request: IncomingMessage, socket: Duplex, head: Buffer): void => {
    if (pathOf(request) === path.replace(/\/$/, '')) gateway.upgrade(request, socket, head);
    // Node leaves an upgrade open for ever once there is any listener for it.
    else if (httpServer.listenerCount('upgrade') === 1) socket.destroy();
  };
  httpServer.on('upgrade', onUpgrade);
  return {
    ...server,
    close: () => {
      httpServer.off('upgrade', onUpgrade);
      return server.close();
    },
  };
}
