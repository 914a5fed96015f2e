import type { IncomingMessage } from 'node:http';
import type { Server } from 'node:net';
import type { Duplex } from 'node:stream';
import { Server as TlsServer } from 'node:tls';

export function wantsWebSocket(request: IncomingMessage): boolean {
  return request.headers.upgrade?.toLowerCase() === 'websocket';
}

/**
 * Java's client and `curl --http2` offer h2c on ordinary requests, which Node keeps from the request handler once there
 * is any upgrade listener. This gives it those that `isPlain` picks, on versions of Node that ask first.
 */
export function declineUpgradesEarly(
  httpServer: Server & { shouldUpgradeCallback?(request: IncomingMessage): boolean },
  isPlain: (request: IncomingMessage) => boolean,
): void {
  const shouldUpgrade = httpServer.shouldUpgradeCallback?.bind(httpServer);
  if (shouldUpgrade) httpServer.shouldUpgradeCallback = (request) => !isPlain(request) && shouldUpgrade(request);
}

/** Does the same on older versions, by having the server parse the request again without its `Upgrade` header. */
export function declineUpgrade(httpServer: Server, request: IncomingMessage, socket: Duplex, head: Buffer): void {
  const { method, url, httpVersion, rawHeaders } = request;
  let text = `${method} ${url} HTTP/${httpVersion}\r\n`;
  for (let at = 0; at < rawHeaders.length; at += 2) {
    if (rawHeaders[at].toLowerCase() !== 'upgrade') text += `${rawHeaders[at]}: ${rawHeaders[at + 1]}\r\n`;
  }
  socket.unshift(Buffer.concat([Buffer.from(`${text}\r\n`, 'latin1'), head]));
  httpServer.emit(httpServer instanceof TlsServer ? 'secureConnection' : 'connection', socket);
}
