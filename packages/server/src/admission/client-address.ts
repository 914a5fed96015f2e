import type { IncomingMessage } from 'node:http';
import { isIP, isIPv4, type Socket } from 'node:net';

/** Strips the port and brackets that some proxies add, and the prefix of an IPv4 address on an IPv6 socket. */
function bareAddress(text: string): string {
  return text
    .trim()
    .replace(/^\[(.*)\](?::\d+)?$/, '$1')
    .replace(/^([\d.]+):\d+$/, '$1')
    .replace(/^::ffff:(?=\d+\.)/i, '');
}

export function directAddress(socket: Socket): string {
  return bareAddress(socket.remoteAddress ?? '');
}

/** Each proxy appends whom it heard from, so only the last `trustedProxies` entries are not the client's own words. */
export function clientAddress(request: IncomingMessage, trustedProxies: number): string {
  const direct = directAddress(request.socket);
  if (trustedProxies === 0) return direct;
  const hops = String(request.headers['x-forwarded-for'] ?? '').split(',');
  const forwarded = bareAddress(hops[Math.max(0, hops.length - trustedProxies)]);
  return isIP(forwarded) ? forwarded : direct;
}

/** What limits are counted by. One subscriber has a whole IPv6 /64 to pick addresses from. */
export function subscriberOf(address: string): string {
  if (isIPv4(address)) return address;
  const [head, tail = []] = address.split('::').map((half) => (half ? half.split(':') : []));
  const groups = [...head, ...Array<string>(Math.max(0, 8 - head.length - tail.length)).fill('0'), ...tail];
  return groups
    .slice(0, 4)
    .map((group) => Number.parseInt(group, 16))
    .join(':');
}
