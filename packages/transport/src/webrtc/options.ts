import type { IceServer, Signaling } from '../signaling/signaling.ts';
import { webRtcError } from './errors.ts';

/** The longest room name or id. */
export const MAX_NAME_LENGTH = 128;

/** Options for `webRtcTransport`. */
export interface WebRtcTransportOptions {
  /** A signaling server's URL, or a `Signaling`. Without one, the transport finds the other tabs of this browser. */
  signaling?: string | Signaling;
  /** The room that a bare `Peer` enters, `'default'` unless set. `joinRoom` names its own. */
  room?: string;
  /** The address that others dial. Random unless set. */
  id?: string;
  /** STUN and TURN servers to use instead of those that the signaling server hands out. */
  iceServers?: readonly IceServer[];
  /** `'relay'` connects only through TURN, which hides this machine's IP address from other players. */
  iceTransportPolicy?: 'all' | 'relay';
  /** Whether to fall back on the signaling server's WebSocket when ICE finds no path. True unless set. */
  relay?: boolean;
}

export function requireOption(isValid: boolean, name: string, expected: string): void {
  if (!isValid) throw webRtcError('invalid-argument', `${name} must be ${expected}.`);
}

/** Refuses any option but `own` and those of every WebRTC transport. A `password` here would leave the room open. */
export function requireKnownOptions<Options>(options: Options, ...own: (keyof Options)[]): void {
  const names = ['signaling', 'room', 'id', 'iceServers', 'relay', ...own];
  requireOption(typeof options === 'object' && !!options, 'Options', 'an object');
  for (const name in options) {
    if (names.includes(name)) continue;
    throw webRtcError(
      'invalid-argument',
      `There is no option ${name}. Use ${names.join(', ')}, or pass it to serverSignaling.`,
    );
  }
}

export function requireName(name: string, value: unknown): void {
  const isValid = typeof value === 'string' && value !== '' && value.length <= MAX_NAME_LENGTH;
  requireOption(isValid, name, `a string of 1 to ${MAX_NAME_LENGTH} characters`);
}

function isIceServer(server: IceServer | undefined): boolean {
  const scheme = server?.username && server.credential ? /^(stun|turn)s?:[^/]/ : /^stuns?:[^/]/;
  return [server?.urls].flat().every((url) => scheme.test(url as string));
}

/** Throws now what would otherwise show as a connection that silently takes the relay. */
export function checkOptions(options: WebRtcTransportOptions): void {
  const { signaling, id, iceServers = [], iceTransportPolicy = 'all' } = options;
  const isSignaling = signaling === undefined || typeof signaling === 'string' || typeof signaling?.join === 'function';
  requireOption(isSignaling, 'signaling', 'a URL or a Signaling');
  if (id !== undefined) requireName('id', id);
  requireOption(
    Array.isArray(iceServers) && iceServers.every(isIceServer),
    'iceServers',
    'a list of { urls, username, credential } with stun: or turn: URLs',
  );
  requireOption(['all', 'relay'].includes(iceTransportPolicy), 'iceTransportPolicy', "'all' or 'relay'");
}
