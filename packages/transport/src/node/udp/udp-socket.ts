import { createSocket, type Socket } from 'node:dgram';
import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import { isIP, isIPv4 } from 'node:net';
import { networkInterfaces } from 'node:os';
import { canonicalIp, type Endpoint, IPV4_MAPPED_PREFIX, parseAddress, unmapIp } from './endpoint.ts';
import { udpError } from './errors.ts';

/** Room for the datagrams that arrive during a long tick. The system may grant less. */
const SOCKET_BUFFER_BYTES = 4 * 1024 * 1024;
/** Addresses of one name that are tried at once. */
const MAX_ADDRESSES_PER_NAME = 4;

const ANY_IPV4 = '0.0.0.0';
const ANY_IP = '::';

async function bindSocket(ip: string, port: number): Promise<Socket> {
  const family = isIP(ip);
  // Node's own lookup waits a tick even for a numeric address, so a packet sent just before `close` would be lost.
  const socket = createSocket({
    type: family === 4 ? 'udp4' : 'udp6',
    lookup: (address, _options, done) => done(null, address, family),
  });
  try {
    const listening = once(socket, 'listening');
    socket.bind({ address: ip, port, exclusive: true });
    await listening;
  } catch (error) {
    socket.close();
    throw error;
  }
  // Some systems report an unreachable remote here. To a datagram link that is only loss.
  socket.on('error', () => {});
  try {
    socket.setRecvBufferSize(SOCKET_BUFFER_BYTES);
    socket.setSendBufferSize(SOCKET_BUFFER_BYTES);
  } catch {
    // BSD refuses a size that Linux would cap. The default one still works.
  }
  return socket;
}

async function bindEveryInterface(port: number): Promise<Socket> {
  try {
    return await bindSocket(ANY_IP, port);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EADDRINUSE') throw error;
    return bindSocket(ANY_IPV4, port);
  }
}

/** A bound socket that speaks in canonical endpoints, whichever IP versions it serves. */
export class UdpSocket {
  readonly #socket: Socket;
  readonly #bound: Endpoint;

  static async bind(port: number, host: string | undefined): Promise<UdpSocket> {
    try {
      if (host === undefined) return new UdpSocket(await bindEveryInterface(port));
      return new UdpSocket(await bindSocket(canonicalIp(isIP(host) ? host : (await lookup(host)).address), port));
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      throw code === 'EADDRINUSE'
        ? udpError('address-in-use', `UDP port ${port} is in use. Pick another, or 0 for any free one.`, error)
        : udpError('bind-failed', `Cannot listen on ${host ?? '*'}, port ${port} (${code}). Check both.`, error);
    }
  }

  private constructor(socket: Socket) {
    const { address, port } = socket.address();
    this.#socket = socket;
    this.#bound = { ip: address, port };
  }

  /** An endpoint that reaches this socket from this machine. */
  get endpoint(): Endpoint {
    return this.#isOnEveryInterface ? { ip: '127.0.0.1', port: this.#bound.port } : this.#bound;
  }

  /** The IP addresses that this socket receives on, loopback last. */
  get localIps(): string[] {
    if (!this.#isOnEveryInterface) return [this.#bound.ip];
    return Object.values(networkInterfaces())
      .flatMap((entries) => entries ?? [])
      .sort((a, b) => Number(a.internal) - Number(b.internal))
      .map(({ address }) => address)
      .filter((ip) => this.#reaches(ip));
  }

  listen(receive: (packet: Buffer, from: Endpoint) => void): void {
    this.#socket.on('message', (packet, { address, port }) => receive(packet, { ip: unmapIp(address), port }));
  }

  /** Never throws: a packet that cannot be sent is lost. */
  send(packet: Uint8Array, { ip, port }: Endpoint): void {
    try {
      this.#socket.send(packet, port, this.#bound.ip === ANY_IP && !ip.includes(':') ? IPV4_MAPPED_PREFIX + ip : ip);
    } catch {
      // The socket has closed, or the remote forged port 0 as its source.
    }
  }

  /** The endpoints behind `address` that this socket can reach: at least one. Only a name takes time. */
  resolve(address: string): Endpoint[] | Promise<Endpoint[]> {
    const { host, port } = parseAddress(address);
    const reachable = (ips: string[]): Endpoint[] => {
      const usable = [...new Set(ips.map(canonicalIp))].filter((ip) => this.#reaches(ip));
      if (usable.length > 0) return usable.slice(0, MAX_ADDRESSES_PER_NAME).map((ip) => ({ ip, port }));
      throw udpError('invalid-argument', `${this.#bound.ip} cannot reach ${host}. Leave out host for IPv4 and IPv6.`);
    };
    if (isIP(host)) return reachable([host]);
    return lookup(host, { all: true }).then(
      (found) => reachable(found.map((entry) => entry.address)),
      (error) => Promise.reject(udpError('host-not-found', `Cannot find "${host}". Check the name.`, error)),
    );
  }

  close(): void {
    this.#socket.removeAllListeners('message');
    this.#socket.close();
  }

  get #isOnEveryInterface(): boolean {
    return this.#bound.ip === ANY_IP || this.#bound.ip === ANY_IPV4;
  }

  #reaches(ip: string): boolean {
    return this.#bound.ip === ANY_IP || isIPv4(ip) === isIPv4(this.#bound.ip);
  }
}
