import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { capSocketsByAddress } from '../admission/socket-cap.ts';
import { requireInteger, resolveConfig } from '../config/config.ts';
import type { ServeOptions } from '../config/options.ts';
import { describeError, serverError } from '../errors.ts';
import { describeIceGap } from '../ice/ice-servers.ts';
import { startInstance } from '../instance.ts';
import type { SignalingServer } from '../signaling-server.ts';
import { pathOf } from './attach.ts';
import { declineUpgrade, declineUpgradesEarly, wantsWebSocket } from './decline-upgrade.ts';

export const DEFAULT_PORT = 8787;
export const DEFAULT_HOST = '127.0.0.1';
/** Sockets allowed beyond `maxConnections`, for health checks and for telling clients that the server is full. */
const SPARE_SOCKETS = 1024;
/** Connections waiting to be accepted. Everyone reconnects at once after a restart. */
const BACKLOG = 4096;

/** A signaling server with an HTTP server of its own. */
export interface ListeningServer extends SignalingServer {
  /** Where this machine reaches it, such as 'ws://127.0.0.1:8787'. */
  readonly url: string;
  /** The port that it listens on. */
  readonly port: number;
}

function respond(server: SignalingServer, request: IncomingMessage, response: ServerResponse): void {
  const reply = (status: number, body: string, type = 'text/plain'): void => {
    response.writeHead(status, { 'content-type': `${type}; charset=utf-8`, 'cache-control': 'no-store' }).end(body);
  };
  const path = pathOf(request);
  const health = server.health();
  // Losing Redis is not a failure here: a load balancer would take every instance out at once.
  if (path === '/healthz') reply(health === 'closing' ? 503 : 200, `${health}\n`);
  else if (path === '/metrics') reply(200, server.metrics(), 'text/plain; version=0.0.4');
  else reply(path ? 404 : 200, 'This is a rallynet signaling server. Connect to it with a WebSocket.\n');
}

function urlOf({ address, family, port }: AddressInfo): string {
  const host = { '0.0.0.0': '127.0.0.1', '::': '::1' }[address] ?? address;
  return `ws://${family === 'IPv6' ? `[${host}]` : host}:${port}`;
}

/** Starts a signaling server on its own port, with `/healthz` and `/metrics`. WebSockets may use any path. */
export async function serve(options: ServeOptions = {}): Promise<ListeningServer> {
  const config = resolveConfig(options, ['path']);
  const { host = DEFAULT_HOST, port = DEFAULT_PORT } = options;
  requireInteger('port', port, 0, 65_535);
  // Node would listen on every address.
  if (host === '') throw serverError('invalid-argument', 'host is empty. Give an address, such as 0.0.0.0.');
  const [server, gateway] = await startInstance(config);
  const timeoutMs = config.limits.greetingTimeoutMs;
  const http = createServer(
    { headersTimeout: timeoutMs, requestTimeout: timeoutMs, connectionsCheckingInterval: timeoutMs },
    (request, response) => respond(server, request, response),
  );
  http.maxConnections = config.limits.maxConnections + SPARE_SOCKETS;
  // Behind a proxy, every socket has the proxy's address.
  if (config.trustProxy === 0) capSocketsByAddress(http, config.limits.maxConnectionsPerAddress);
  // Also ends sockets that never send a byte. `ws` lifts it from those that it takes over.
  http.timeout = timeoutMs;
  declineUpgradesEarly(http, (request) => !wantsWebSocket(request));
  http.on('upgrade', (request, socket, head) => {
    if (wantsWebSocket(request)) gateway.upgrade(request, socket, head);
    else declineUpgrade(http, request, socket, head);
  });
  try {
    await once(http.listen({ host, port, backlog: BACKLOG }), 'listening');
  } catch (error) {
    await server.close();
    const message = `Cannot listen on ${host}:${port} (${describeError(error)}). Pick another port or host.`;
    throw serverError('listen-failed', message, error);
  }
  http.on('error', (error) => config.log('error', 'accept-failed', { message: error.message }));

  const bound = http.address() as AddressInfo;
  const url = urlOf(bound);
  const isLocal = /^(127\.|::1$)/.test(bound.address) && config.trustProxy === 0;
  const message = isLocal ? 'Only this machine can connect. Use --host 0.0.0.0 to let others in.' : undefined;
  config.log('info', 'listening', { url, host: bound.address, port: bound.port, message });
  const iceGap = describeIceGap(config);
  if (!isLocal && iceGap) config.log('warn', 'no-turn', { message: iceGap });

  let closed: Promise<void> | undefined;
  const close = async (): Promise<void> => {
    await server.close();
    const stopped = once(http.close(), 'close');
    http.closeAllConnections();
    await stopped;
    config.log('info', 'closed');
  };
  return { ...server, url, port: bound.port, close: () => (closed ??= close()) };
}
