import type { IncomingMessage } from 'node:http';
import { Server } from 'node:net';
import type { Duplex } from 'node:stream';
import { resolveConfig } from '../config/config.ts';
import type { AttachOptions } from '../config/options.ts';
import { serverError } from '../errors.ts';
import { startInstance } from '../instance.ts';
import type { SignalingServer } from '../signaling-server.ts';
import { declineUpgrade, declineUpgradesEarly, wantsWebSocket } from './decline-upgrade.ts';

const pathsByListener = /* @__PURE__ */ new WeakMap<object, string>();

/** The path of each upgrade listener, or undefined for one of the app's, which may take any. */
function pathsTakenOn(httpServer: Server): (string | undefined)[] {
  return httpServer.listeners('upgrade').map((listener) => pathsByListener.get(listener));
}

export function pathOf(request: IncomingMessage): string {
  return (request.url ?? '').split('?')[0].replace(/\/$/, '');
}

/**
 * Adds signaling to a Node HTTP or HTTPS server. It takes only WebSocket requests for its path, so route `health()`
 * and `metrics()` yourself. Close it before the HTTP server, which would otherwise wait for its clients.
 */
export async function attach(httpServer: Server, options: AttachOptions = {}): Promise<SignalingServer> {
  if (!(httpServer instanceof Server)) {
    throw serverError(
      'invalid-argument',
      'attach needs a Node HTTP server, such as the one that app.listen() returns.',
    );
  }
  const config = resolveConfig(options, ['port', 'host']);
  const { path = '/rallynet' } = options;
  if (!/^\/[^?#\s]*$/.test(path))
    throw serverError('invalid-argument', `path must be like "/rallynet", not "${path}".`);
  const ownPath = path.replace(/\/$/, '');
  const [server, gateway] = await startInstance(config);
  if (pathsTakenOn(httpServer).includes(ownPath)) {
    await server.close();
    throw serverError('invalid-argument', `This HTTP server already has signaling at "${path}". Pick another path.`);
  }
  const isPlain = (request: IncomingMessage): boolean =>
    !wantsWebSocket(request) && !pathsTakenOn(httpServer).includes(undefined);
  declineUpgradesEarly(httpServer, isPlain);
  const onUpgrade = (request: IncomingMessage, socket: Duplex, head: Buffer): void => {
    const wanted = pathOf(request);
    const paths = pathsTakenOn(httpServer);
    if (isPlain(request)) {
      // Every attached server hears the request, and only one may hand it back.
      if (paths[0] === ownPath) declineUpgrade(httpServer, request, socket, head);
    } else if (wanted === ownPath) gateway.upgrade(request, socket, head);
    // Node leaves an upgrade open for ever once there is any listener for it, and throws if the client then resets it.
    else if (!paths.includes(undefined) && !paths.includes(wanted)) socket.destroy();
  };
  pathsByListener.set(onUpgrade, ownPath);
  httpServer.on('upgrade', onUpgrade);
  return {
    ...server,
    close: () => {
      httpServer.off('upgrade', onUpgrade);
      return server.close();
    },
  };
}
