import { once } from 'node:events';
import type { IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import { type ServerOptions, type WebSocket, WebSocketServer } from 'ws';
import { AddressQuotas, type Quota } from '../admission/address-quotas.ts';
import { clientAddress } from '../admission/client-address.ts';
import { MAX_FRAGMENTS, MAX_FRAME_BYTES } from '../config/limits.ts';
import { type Refusal, refusal } from '../errors.ts';
import { Connection, turnAway } from './connection.ts';
import type { Services } from './services.ts';

/** How long a client has to answer a close. The default in `ws` would let a refused client stay for 30 s. */
const CLOSE_TIMEOUT_MS = 1000;

/** Turns HTTP upgrades into connections, for those who pass the limits. */
export class Gateway {
  isClosing = false;
  readonly connections: Map<WebSocket, Connection> = new Map();
  readonly #services: Services;
  readonly #quotas: AddressQuotas;
  readonly #server = new WebSocketServer({
    noServer: true,
    perMessageDeflate: false,
    maxPayload: MAX_FRAME_BYTES,
    maxFragments: MAX_FRAGMENTS,
    closeTimeout: CLOSE_TIMEOUT_MS,
  } as ServerOptions);
  #hasWarnedOfProxy = false;

  constructor(services: Services) {
    this.#services = services;
    this.#quotas = new AddressQuotas(services.config.limits);
  }

  upgrade(request: IncomingMessage, stream: Duplex, head: Buffer): void {
    this.#server.handleUpgrade(request, stream, head, (socket) => this.#accept(socket, request));
  }

  sweep(): void {
    const nowMs = performance.now();
    for (const connection of this.connections.values()) connection.sweep(nowMs);
    this.#quotas.forgetIdle();
  }

  /** Tells clients to reconnect, and resolves once all have gone. Later upgrades get a 503. */
  async close(): Promise<void> {
    this.isClosing = true;
    const closed = once(this.#server, 'close');
    this.#server.close();
    for (const connection of this.connections.values()) connection.shutDown();
    await closed;
  }

  #accept(socket: WebSocket, request: IncomingMessage): void {
    const address = clientAddress(request, this.#services.config.trustProxy);
    let quota: Quota;
    try {
      quota = this.#admit(request, address);
    } catch (error) {
      socket.on('error', () => socket.terminate());
      turnAway(this.#services, socket, address, error as Refusal);
      return;
    }
    this.#track(socket, new Connection(this.#services, socket, address, request.headers, quota), quota);
  }

  /** Apart from `#accept`, so that the listener does not keep the HTTP request in memory. */
  #track(socket: WebSocket, connection: Connection, quota: Quota): void {
    this.connections.set(socket, connection);
    socket.on('close', () => {
      this.connections.delete(socket);
      quota.connections--;
    });
  }

  #admit({ headers }: IncomingMessage, address: string): Quota {
    const { config } = this.#services;
    if (headers['x-forwarded-for'] && config.trustProxy === 0 && !this.#hasWarnedOfProxy) {
      this.#hasWarnedOfProxy = true;
      const message = "Behind a proxy, all players share one address's limits. If there is one, pass --trust-proxy 1.";
      config.log('warn', 'untrusted-proxy', { message });
    }
    if (!config.allowsOrigin(headers.origin)) {
      throw refusal('origin-refused', "The server does not serve this page's origin. Add it with --origin.");
    }
    if (this.connections.size >= config.limits.maxConnections) {
      throw refusal('server-busy', 'The server has all the connections it can hold. Try again later.');
    }
    return this.#quotas.admit(address);
  }
}
