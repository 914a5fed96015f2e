import type { Clock } from '../../contract/clock.ts';
import type { Link } from '../../contract/link.ts';
import type { Transport, TransportListener } from '../../contract/transport.ts';
import { randomBytes } from '../../platform/random-bytes.ts';
import { realClock } from '../../platform/real-clock.ts';
import { type Endpoint, formatEndpoint, MAX_PORT } from './endpoint.ts';
import { closedError, udpError } from './errors.ts';
import { Switchboard } from './switchboard.ts';
import { UdpSocket } from './udp-socket.ts';
import { MAX_OFFLINE_BYTES, OFFLINE } from './wire.ts';

/** Where a UDP transport listens. */
export interface UdpTransportOptions {
  /** The default, 0, takes any free port, which suits a client. */
  port?: number;
  /** An IP address or name of this machine. The default is every interface, over both IPv4 and IPv6. */
  host?: string;
}

class UdpTransport implements Transport {
  readonly clock: Clock = realClock;
  address = '';
  localAddresses: readonly string[] = [];
  readonly #port: number;
  readonly #host: string | undefined;
  /** The bind that `open` is waiting for, unless `close` has disowned it. */
  #binding: Promise<UdpSocket> | undefined;
  /** Settles once the last `open` has either kept its socket or freed the port. */
  #lastOpen: Promise<unknown> = Promise.resolve();
  #live: { socket: UdpSocket; switchboard: Switchboard } | undefined;

  constructor(port: number, host: string | undefined) {
    this.#port = port;
    this.#host = host;
  }

  randomBytes(length: number): Uint8Array {
    return randomBytes(length);
  }

  async open(listener: TransportListener): Promise<void> {
    if (this.#live || this.#binding) throw udpError('invalid-state', 'Already open. Give each peer its own transport.');
    this.#binding = this.#lastOpen.then(() => UdpSocket.bind(this.#port, this.#host));
    const opening = this.#adopt(this.#binding, listener);
    this.#lastOpen = opening.catch(() => {});
    return opening;
  }

  async dial(address: string, timeoutMs: number): Promise<Link> {
    if (!this.#live) throw udpError('invalid-state', 'Open the transport before dialling.');
    return this.#live.switchboard.dial(address, this.#live.socket.resolve(address), timeoutMs);
  }

  sendOffline(address: string, data: Uint8Array): void {
    const socket = this.#live?.socket;
    if (!socket || data.length > MAX_OFFLINE_BYTES) return;
    const packet = Buffer.concat([Uint8Array.of(OFFLINE), data]);
    // Nothing tells which of a name's addresses is listening, and more servers listen on IPv4.
    const send = (targets: Endpoint[]): void =>
      socket.send(packet, targets.find(({ ip }) => !ip.includes(':')) ?? targets[0]);
    try {
      const targets = socket.resolve(address);
      if (Array.isArray(targets)) send(targets);
      else targets.then(send, () => {});
    } catch {
      // Offline messages carry no guarantee: one to a bad address is lost like any other.
    }
  }

  close(): void {
    this.#live?.switchboard.close();
    this.#live?.socket.close();
    this.#live = undefined;
    this.#binding = undefined;
  }

  async #adopt(binding: Promise<UdpSocket>, listener: TransportListener): Promise<void> {
    try {
      const socket = await binding;
      if (this.#binding !== binding) {
        socket.close();
        throw closedError();
      }
      const switchboard = new Switchboard({ clock: this.clock, send: (data, to) => socket.send(data, to) }, listener);
      socket.listen((packet, from) => switchboard.receive(packet, from));
      this.#live = { socket, switchboard };
      this.address = formatEndpoint(socket.endpoint);
      this.localAddresses = socket.localIps;
    } finally {
      if (this.#binding === binding) this.#binding = undefined;
    }
  }
}

/** A transport over one UDP socket, for Node. Its addresses are `host:port`, or `[::1]:port` for IPv6. */
export function udpTransport(options: UdpTransportOptions = {}): Transport {
  const { port = 0, host, ...others } = { ...options };
  // A slip would otherwise listen on every interface, or on a port that nobody dials.
  if (typeof options !== 'object' || !options || Object.keys(others).length > 0) {
    throw udpError('invalid-argument', 'udpTransport takes { port, host }, and no other option.');
  }
  if (!Number.isInteger(port) || port < 0 || port > MAX_PORT) {
    const given = typeof port === 'number' ? port : `a ${typeof port}`;
    throw udpError('invalid-argument', `port must be a whole number from 0 to ${MAX_PORT}, not ${given}.`);
  }
  if (host !== undefined && (typeof host !== 'string' || !host)) {
    throw udpError('invalid-argument', 'host must be an IP address or a name. Leave it out for every interface.');
  }
  return new UdpTransport(port, host?.replace(/^\[(.*)\]$/, '$1'));
}
