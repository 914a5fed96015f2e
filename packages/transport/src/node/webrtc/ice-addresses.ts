import { isIP, isIPv6 } from 'node:net';
import type { IceServer } from '../../signaling/signaling.ts';

// A candidate reads: candidate:FOUNDATION COMPONENT PROTOCOL PRIORITY ADDRESS PORT typ TYPE

/** False for a name, such as a browser's mDNS alias. Looking one up costs a thread, and ICE connects without it. */
export function hasIpAddress(candidate: string): boolean {
  return isIP(candidate.split(' ')[4] ?? '') !== 0;
}

/** The candidate for a port as it is seen from outside a one-to-one NAT. It ranks below the machine's own addresses. */
export function publicCandidate(hostCandidate: string, publicAddress: string): string {
  const port = hostCandidate.split(' ')[5];
  return `candidate:99 1 UDP 1686110207 ${publicAddress} ${port} typ srflx raddr 0.0.0.0 rport 0`;
}

/** The address of a candidate on a TURN server, or `undefined` for any other kind. */
export function turnAddressOf(candidate: string): string | undefined {
  const [, , , , ip, port, , type] = candidate.split(' ');
  return type === 'relay' ? formatAddress(ip, Number(port)) : undefined;
}

export function formatAddress(ip: string, port: number): string {
  const plain = ip.replace(/^::ffff:(?=\d+\.)/, '');
  return isIPv6(plain) ? `[${plain}]:${port}` : `${plain}:${port}`;
}

/**
 * ICE servers as libdatachannel's URLs, without the kinds that it cannot use: anything over TCP or TLS, and TURN on a
 * shared port. Credentials are escaped, because a short-lived TURN username has a colon in it.
 */
export function nativeIceServers(servers: readonly IceServer[], isPortShared: boolean): string[] {
  return servers.flatMap(({ urls, username = '', credential = '' }) =>
    [urls].flat().flatMap((url) => {
      if (url.startsWith('stun:')) return [url];
      if (isPortShared || !url.startsWith('turn:') || url.includes('transport=tcp')) return [];
      return [`turn:${encodeURIComponent(username)}:${encodeURIComponent(credential)}@${url.slice('turn:'.length)}`];
    }),
  );
}
