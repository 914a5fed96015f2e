import { createHmac } from 'node:crypto';
import type { IceServer } from '@rallynet/transport/protocol';
import type { Config } from '../config/config.ts';

/**
 * The ICE servers for one member, with TURN credentials in the form of coturn's `use-auth-secret`. `user` must be
 * plain ASCII with no colon; coturn counts its per-user quota by it.
 */
export function iceServersFor({ iceServers, turn }: Config, user: string): IceServer[] {
  if (!turn) return iceServers;
  const username = `${Math.ceil(Date.now() / 1000) + turn.ttlSeconds}:${user}`;
  const credential = createHmac('sha1', turn.secret).update(username).digest('base64');
  return [...iceServers, { urls: turn.urls, username, credential }];
}

/** What players on other networks will lack, if anything. */
export function describeIceGap({ iceServers, turn, limits }: Config): string | undefined {
  if (turn || iceServers.some((server) => server.credential)) return undefined;
  const who = iceServers.length
    ? 'No TURN server is set, so players behind strict NATs or firewalls'
    : 'No STUN or TURN server is set, so most players on different networks';
  const cost = limits.relayBytesPerSecond
    ? `will play through this server's relay: more lag, and up to ${limits.relayBytesPerSecond} bytes a second of your bandwidth each`
    : 'will fail to connect, since the relay is off';
  return `${who} ${cost}. Run coturn, and pass --turn and --turn-secret (or the turn option).`;
}
