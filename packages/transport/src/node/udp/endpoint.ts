import { isIPv4, isIPv6, SocketAddress } from 'node:net';
import { udpError } from './errors.ts';

export const MAX_PORT = 65_535;
/** Sixteen bytes of IPv6 address, or of IPv4 address mapped into it, and a port. */
export const ENDPOINT_BYTES = 18;
export const IPV4_MAPPED_PREFIX = '::ffff:';

/** Where a socket is. `ip` is canonical, so equal endpoints have equal fields. */
export interface Endpoint {
  readonly ip: string;
  readonly port: number;
}

export function sameEndpoint(a: Endpoint, b: Endpoint): boolean {
  return a.port === b.port && a.ip === b.ip;
}

export function formatEndpoint({ ip, port }: Endpoint): string {
  return ip.includes(':') ? `[${ip}]:${port}` : `${ip}:${port}`;
}

/** A dual-stack socket reports IPv4 remotes in IPv6 dress, which a ban on `10.0.*` would miss. */
export function unmapIp(ip: string): string {
  return ip.startsWith(IPV4_MAPPED_PREFIX) && ip.includes('.') ? ip.slice(IPV4_MAPPED_PREFIX.length) : ip;
}

/** Spells an IP address as a socket reports it. */
export function canonicalIp(ip: string): string {
  if (isIPv4(ip)) return ip;
  const [address, zone] = ip.split('%');
  return unmapIp(new SocketAddress({ address, family: 'ipv6' }).address) + (zone ? `%${zone}` : '');
}

/** Splits `host:port` or `[ipv6]:port`. */
export function parseAddress(address: string): { host: string; port: number } {
  const [, bracketed, bare, digits] = /^(?:\[([^\]]{2,64})\]|([\w.-]{1,253})):(\d{1,5})$/.exec(address) ?? [];
  const port = Number(digits);
  if (port >= 1 && port <= MAX_PORT && (bare || isIPv6(bracketed))) return { host: bare ?? bracketed, port };
  throw udpError('invalid-argument', `"${address}" is not a UDP address. Write host:port, or [::1]:port for IPv6.`);
}

export function encodeEndpoint({ ip, port }: Endpoint): Buffer {
  const groupsOf = (text: string): number[] =>
    text.split(':').flatMap((group) => {
      if (!group.includes('.')) return group ? [Number.parseInt(group, 16)] : [];
      const [a, b, c, d] = group.split('.').map(Number);
      return [a * 256 + b, c * 256 + d];
    });
  const [head, tail = []] = (isIPv4(ip) ? IPV4_MAPPED_PREFIX + ip : ip.split('%')[0]).split('::').map(groupsOf);
  const groups = [...head, ...new Array<number>(8 - head.length - tail.length).fill(0), ...tail, port];
  const bytes = Buffer.alloc(ENDPOINT_BYTES);
  for (const [index, group] of groups.entries()) bytes.writeUInt16BE(group, 2 * index);
  return bytes;
}

export function decodeEndpoint(bytes: Buffer): Endpoint {
  const groups = Array.from({ length: 8 }, (_, index) => bytes.readUInt16BE(2 * index).toString(16));
  return { ip: canonicalIp(groups.join(':')), port: bytes.readUInt16BE(16) };
}
