import type { IncomingMessage } from 'node:http';
import type { Server } from 'node:net';
import type { Duplex } from 'node:stream';
import { Server as TlsServer } from 'node:tls';

/** How many of a request's headers Node keeps, unless the server has a `maxHeadersCount`. */
const DEFAULT_MAX_HEADERS = 1000;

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
export function declineUpgrade(
  httpServer: Server & { maxHeadersCount?: number | null },
  request: IncomingMessage,
  socket: Duplex,
  head: Buffer,
): void {
  const { method, url, httpVersion, rawHeaders } = request;
  const maxHeaders = httpServer.maxHeadersCount ?? DEFAULT_MAX_HEADERS;
  // A header that Node left out may have given the body's length, and the body would then pass for another request.
  if (maxHeaders > 0 && rawHeaders.length >= 2 * maxHeaders) return void socket.destroy();
  let text = `${method} ${url} HTTP/${httpVersion}\r\n`;
  for (let at = 0; at < rawHeaders.length; at += 2) {
    if (rawHeaders[at].toLowerCase() !== 'upgrade') text += `${rawHeaders[at]}: ${rawHeaders[at + 1]}\r\n`;
  }
  socket.unshift(Buffer.concat([Buffer.from(`${text}\r\n`, 'latin1'), head]));
  httpServer.emit(httpServer instanceof TlsServer ? 'secureConnection' : 'connection', socket);
}
