import type { Member } from '../contract/roster.ts';
import type { IceServer } from '../signaling/signaling.ts';

/** What a listed room tells those who browse, such as its map or mode. Written by players, so untrusted. */
export type RoomMetadata = Record<string, string | number | boolean>;

/** A listed room, as `listRooms` reports it. */
export interface RoomListing {
  /** The name to join it by. */
  name: string;
  /** How many are in it. */
  members: number;
  /** How many it takes. */
  capacity: number;
  /** Whether joining takes a password. */
  hasPassword: boolean;
  /** Whether a dedicated host is in it. */
  dedicated: boolean;
  /** What its creator said about it. */
  metadata: RoomMetadata;
}

/** Fixed by a room's creator. Each member keeps a copy, from which a restarted server rebuilds the room. */
export interface RoomSettings {
  capacity: number;
  listed: boolean;
  metadata: RoomMetadata;
  joinCode?: string;
  /** The quick-match pool that the room belongs to. */
  pool?: string;
}

interface Greeting {
  version: number;
  app?: string;
  auth?: string;
}

/** What a returning member remembers. */
export interface Resume {
  joinedAtMs: number;
  settings: RoomSettings;
  /** How many members it last knew of, itself included. */
  size: number;
}

export interface JoinRequest extends Greeting {
  room: string;
  /** The member's secret. Its id is a hash of this, unless it claims one. */
  token: string;
  id?: string;
  status?: string;
  password?: string;
  hostKey?: string;
  capacity?: number;
  listed?: boolean;
  metadata?: RoomMetadata;
  issueJoinCode?: boolean;
  joinCode?: string;
  quickMatch?: boolean;
  resume?: Resume;
}

export interface ListRequest extends Greeting {
  where?: RoomMetadata;
  limit?: number;
}

export interface Welcome {
  id: string;
  room: string;
  settings: RoomSettings;
  members: Member[];
  iceServers: IceServer[];
  relay: boolean;
  /** For how long members missing from `members` may yet be on their way back. */
  incompleteMs: number;
}

/** Why a server turns a client away. */
export type RefusalCode =
  | 'protocol-error'
  | 'protocol-version'
  | 'invalid-argument'
  | 'unauthorized'
  | 'origin-refused'
  | 'wrong-password'
  | 'room-full'
  | 'room-not-found'
  | 'id-taken'
  | 'rate-limited'
  | 'server-busy';

/** A text frame from a client, as JSON. */
export type ClientMessage =
  | [type: 'join', request: JoinRequest]
  | [type: 'list', request: ListRequest]
  | [type: 'status', status: string]
  | [type: 'signal', to: string, message: string]
  | [type: 'ack', to: string, bytes: number]
  | [type: 'ping']
  | [type: 'leave'];

/** A text frame from a server, as JSON. */
export type ServerMessage =
  | [type: 'welcome', welcome: Welcome]
  | [type: 'rooms', rooms: RoomListing[]]
  | [type: 'member', member: Member]
  | [type: 'left', id: string, goodbye: boolean]
  | [type: 'resumed', id: string]
  | [type: 'settings', settings: RoomSettings]
  | [type: 'ice', iceServers: IceServer[]]
  | [type: 'signal', from: string, message: string]
  | [type: 'ack', from: string, bytes: number]
  | [type: 'error', code: RefusalCode, message: string]
  | [type: 'probe']
  | [type: 'pong'];
