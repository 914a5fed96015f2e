import type { IceServer } from '@rallynet/transport/protocol';
import type { SignalingServerOptions } from '../config/options.ts';
import { serverError } from '../errors.ts';

/** Servers, and URLs in each. Browsers take at most 32 servers, and one more may be added for TURN. */
const MAX_ICE_ENTRIES = 16;
const MAX_CREDENTIAL_LENGTH = 509;
const HOST = String.raw`(?:[\w.-]{1,253}|\[[\da-fA-F:.]{2,45}\])(?::\d{1,5})?`;

/** One malformed URL makes `new RTCPeerConnection` throw for every player, so they are checked at the start. */
function checkUrls(urls: string | string[]): string[] {
  const pattern = new RegExp(`^(?:stuns?:${HOST}|turns?:${HOST}(?:\\?transport=(?:udp|tcp))?)$`);
  const list = [urls].flat();
  if (list.length === 0 || list.length > MAX_ICE_ENTRIES) {
    throw serverError('invalid-argument', `An ICE server needs 1 to ${MAX_ICE_ENTRIES} URLs.`);
  }
  for (const url of list) {
    if (pattern.test(url)) continue;
    throw serverError('invalid-argument', `"${url}" is not like stun:host:3478 or turn:host:3478?transport=tcp.`);
  }
  return list;
}

function checkServer({ urls, username, credential }: IceServer): IceServer {
  const list = checkUrls(urls);
  const isUsable = (value: unknown): boolean =>
    typeof value === 'string' && value !== '' && value.length <= MAX_CREDENTIAL_LENGTH;
  if (!list.some((url) => url.startsWith('turn'))) return { urls: list };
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
  if (turn && !turn.secret) throw serverError('invalid-argument', 'TURN needs the secret that it shares with coturn.');
  return { iceServers: iceServers.map(checkServer), turn: turn && { ...turn, urls: checkUrls(turn.urls) } };
}
