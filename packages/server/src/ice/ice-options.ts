import { isIPv6 } from 'node:net';
import type { IceServer } from '@rallynet/transport/protocol';
import type { SignalingServerOptions, TurnOptions } from '../config/options.ts';
import { serverError } from '../errors.ts';

/** Servers, and URLs in each. Browsers take at most 32 servers, and one more may be added for TURN. */
const MAX_ICE_ENTRIES = 16;
const MAX_CREDENTIAL_LENGTH = 509;
const TURN_OPTIONS: readonly string[] = ['urls', 'secret', 'ttlSeconds'] satisfies (keyof TurnOptions)[];
const ICE_URL = /^(stun|turn)s?:(?:[\w.-]{1,253}|\[([\da-fA-F:.]+)\])(?::(\d{1,5}))?(\?transport=(?:udp|tcp))?$/;

function isIceUrl(url: unknown): boolean {
  const parts = typeof url === 'string' && ICE_URL.exec(url);
  if (!parts) return false;
  const [, scheme, ipv6 = '::', port = '3478', transport] = parts;
  return isIPv6(ipv6) && Number(port) >= 1 && Number(port) <= 65_535 && (scheme === 'turn' || !transport);
}

function hasTurnUrl(urls: string[]): boolean {
  return urls.some((url) => url.startsWith('turn'));
}

/** One malformed URL makes `new RTCPeerConnection` throw for every player, so they are checked at the start. */
function checkUrls(server: Pick<IceServer, 'urls'>): string[] {
  const list = [server?.urls ?? []].flat();
  if (list.length === 0 || list.length > MAX_ICE_ENTRIES) {
    throw serverError('invalid-argument', `An ICE server needs 1 to ${MAX_ICE_ENTRIES} URLs, as { urls: [...] }.`);
  }
  for (const url of list) {
    if (isIceUrl(url)) continue;
    throw serverError('invalid-argument', `"${url}" is not like stun:host:3478 or turn:host:3478?transport=tcp.`);
  }
  return list;
}

function checkTurn(turn: TurnOptions): TurnOptions {
  const unknown = Object.keys(turn).find((name) => !TURN_OPTIONS.includes(name));
  if (unknown !== undefined) {
    throw serverError('invalid-argument', `turn has no option "${unknown}". Use ${TURN_OPTIONS.join(', ')}.`);
  }
  if (typeof turn.secret !== 'string' || !turn.secret) {
    throw serverError('invalid-argument', 'TURN needs the secret that it shares with coturn, as a string.');
  }
  const urls = checkUrls(turn);
  if (hasTurnUrl(urls)) return { ...turn, urls };
  throw serverError('invalid-argument', `TURN needs a turn: or turns: URL, unlike "${urls[0]}".`);
}

function checkServer(server: IceServer): IceServer {
  const list = checkUrls(server);
  const { username, credential } = server;
  const isUsable = (value: unknown): boolean =>
    typeof value === 'string' && value !== '' && value.length <= MAX_CREDENTIAL_LENGTH;
  if (!hasTurnUrl(list)) return { urls: list };
  if (isUsable(username) && isUsable(credential)) return { urls: list, username, credential };
  throw serverError('invalid-argument', `${list[0]} needs a username and a credential, or a shared TURN secret.`);
}

export function checkIceOptions({
  iceServers = [],
  turn,
}: SignalingServerOptions): Pick<SignalingServerOptions, 'turn'> & { iceServers: IceServer[] } {
  if (iceServers.length > MAX_ICE_ENTRIES) {
    throw serverError('invalid-argument', `Give at most ${MAX_ICE_ENTRIES} ICE servers.`);
  }
  return { iceServers: iceServers.map(checkServer), turn: turn && checkTurn(turn) };
}
