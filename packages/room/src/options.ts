import { checkNumber, checkOneOf } from '@rallynet/bitstream/internal';
import { checkSignal } from '@rallynet/peer/internal';
import type { ReplicaType } from '@rallynet/replica';
import type { IceServer, Signaling, Transport } from '@rallynet/transport';
import { demand } from './errors.ts';

/** The most players that a room can be set to take. */
export const MAX_PLAYERS = 1024;
/** The longest `rejoinKey`, in characters. */
export const MAX_REJOIN_KEY_LENGTH = 128;
const MAX_DURATION_MS = 86_400_000;

/** Whether a member hosts: if elected, for good and without playing (a dedicated server), or not at all. */
export type HostPolicy = 'auto' | 'always' | 'never';

/** The options of `joinRoom`. Any player may come to host, so give them all the same ones. */
export interface RoomOptions {
  /** Every entity type of the game. */
  replicas: readonly ReplicaType[];
  /** A signaling server's URL, or a `serverSignaling(…)` value. Without it, the room spans this browser's tabs. */
  signaling?: string | Signaling;
  /** STUN and TURN servers, in place of those that the signaling server hands out. */
  iceServers?: readonly IceServer[];
  /** Replaces `signaling` and `iceServers`: a simulated transport, or one for Node. The room closes it. */
  transport?: Transport;
  /** Snapshots a second. The default is 20. */
  tickRate?: number;
  /** 'star' (the default) relays through the host; 'mesh' links every pair, for less delay among a few players. */
  topology?: 'star' | 'mesh';
  /** 'auto' (the default) hosts if elected, 'always' is a dedicated server that is no player, 'never' only plays. */
  host?: 'auto' | 'always' | 'never';
  /** The default is 64. */
  maxPlayers?: number;
  /** The most entities that one guest may own. Further spawns are refused. The default is 4,096. */
  maxEntitiesPerOwner?: number;
  /** How many successors also hold the state that is hidden from them. The default is 2, or 0 on a dedicated host. */
  standbys?: number;
  /** How long a player may be silent before the host drops them. The default is 10,000. */
  timeoutMs?: number;
  /** How long the host may be silent before the players replace it. The default is 2,500. */
  hostTimeoutMs?: number;
  /** How long `joinRoom` may take. The default is 30,000. */
  joinTimeoutMs?: number;
  /** How long the host keeps the entities of a player who vanished, in case they reload. The default is 0. */
  rejoinGraceMs?: number;
  /** The secret that gets those entities back. By default it is random, and survives a reload of the page. */
  rejoinKey?: string;
  /** Abandons a join that is still pending. */
  signal?: AbortSignal;
}

/** The options that a room goes by, checked and with defaults filled in. */
export type Settings = Required<
  Omit<RoomOptions, 'signaling' | 'iceServers' | 'transport' | 'rejoinKey' | 'signal' | 'maxEntitiesPerOwner'>
>;

export function toSettings(options: RoomOptions): Settings {
  demand(Array.isArray(options?.replicas), "List the game's entity types: joinRoom(name, { replicas: [Player] }).");
  const { transport, signaling, iceServers, signal, maxEntitiesPerOwner, rejoinKey = '-', ...rest } = options;
  demand(
    !transport || !(signaling ?? iceServers),
    'Pass signaling and iceServers to the transport, and not beside it.',
  );
  checkSignal(signal);
  checkNumber("rejoinKey's length", typeof rejoinKey === 'string' ? rejoinKey.length : 0, 1, MAX_REJOIN_KEY_LENGTH);

  const choice = <Name extends 'topology' | 'host'>(name: Name, allowed: Settings[Name][]): Settings[Name] =>
    allowed[checkOneOf(name, options[name] ?? allowed[0], allowed)];
  const number = (name: keyof Settings, fallback: number, min: number, max: number = MAX_DURATION_MS): number =>
    checkNumber(name, (options[name] ?? fallback) as number, min, max);
  const host = choice('host', ['auto', 'always', 'never']);
  const settings = {
    replicas: options.replicas,
    host,
    topology: choice('topology', ['star', 'mesh']),
    tickRate: number('tickRate', 20, 1, 240),
    maxPlayers: number('maxPlayers', 64, 1, MAX_PLAYERS),
    standbys: number('standbys', host === 'always' ? 0 : 2, 0, MAX_PLAYERS),
    timeoutMs: number('timeoutMs', 10_000, 500),
    hostTimeoutMs: number('hostTimeoutMs', 2500, 500),
    // A server lists a host that has fallen silent for about 25 s, and a newcomer waits for it meanwhile.
    joinTimeoutMs: number('joinTimeoutMs', 30_000, 1),
    rejoinGraceMs: number('rejoinGraceMs', 0, 0),
  };
  // An ignored `password`, which belongs to serverSignaling, would leave the room open.
  for (const name in rest) demand(name in settings, `joinRoom has no option ${name}.`);
  return settings;
}
