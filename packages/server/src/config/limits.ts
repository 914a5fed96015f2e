/** What clients may use of a server. Each is a whole number. */
export interface ServerLimits {
  /** Open connections on one instance. Default 20,000. */
  maxConnections: number;
  /** Open connections from one IPv4 address or IPv6 /64, on one instance. Default 256, enough for a school. */
  maxConnectionsPerAddress: number;
  /** New connections a second from one address, in bursts of ten times as many. Default 30. */
  connectsPerSecond: number;
  /** Rooms across all instances. Default 100,000. */
  maxRooms: number;
  /** The largest, and default, capacity of a room. Default 256; at most 1,024. */
  maxRoomSize: number;
  /** Messages a second from one connection, in bursts of ten times as many. Default 200. */
  messagesPerSecond: number;
  /** Bytes a second that one member may send over the relay. Default 262,144; 0 turns the relay off. */
  relayBytesPerSecond: number;
  /** How long a new connection has to ask for something and be let in. Default 10,000. */
  greetingTimeoutMs: number;
  /** How long a connection may answer nothing before it counts as lost. Default 15,000. */
  idleTimeoutMs: number;
  /** How long a member that lost its connection or its instance keeps its seat. Default 10,000. */
  resumeGraceMs: number;
}

export const DEFAULT_LIMITS: Readonly<ServerLimits> = {
  maxConnections: 20_000,
  maxConnectionsPerAddress: 256,
  connectsPerSecond: 30,
  maxRooms: 100_000,
  maxRoomSize: 256,
  messagesPerSecond: 200,
  relayBytesPerSecond: 262_144,
  greetingTimeoutMs: 10_000,
  idleTimeoutMs: 15_000,
  resumeGraceMs: 10_000,
};

/** Seconds' worth of a rate limit that may be spent at once. */
export const BURST_SECONDS = 10;
/** For how many `resumeGraceMs` a join code outlives its room's connections: a phone pauses a page to send the code. */
export const JOIN_CODE_GRACES = 30;
/** Bytes in one WebSocket message: the longest signal fits even if JSON escapes every character. */
export const MAX_FRAME_BYTES = 102_400;
/** Pieces that one WebSocket message may come in. Each costs memory, however small it is. */
export const MAX_FRAGMENTS = 256;
/** Bytes queued for a client that is not reading, past which its connection is cut. */
export const MAX_BACKLOG_BYTES = 1_048_576;
/** How much of that one roommate's relayed data may take: twice what the relay's window allows. */
export const MAX_RELAY_SHARE_BYTES = 262_144;
/** How much of it one roommate's signals and statuses may take: about a hundred offers. */
export const MAX_TEXT_SHARE_BYTES = 131_072;

export const MAX_APP_LENGTH = 64;
export const MAX_ROOM_NAME_LENGTH = 128;
/** Characters in a password, host key or resume token. */
export const MAX_SECRET_LENGTH = 256;
/** Characters in an auth token: room for a large JWT. */
export const MAX_AUTH_LENGTH = 8192;
/** Characters in a room's metadata as JSON, which every listing repeats. */
export const MAX_METADATA_LENGTH = 1024;
export const DEFAULT_LISTED_ROOMS = 100;
export const MAX_LISTED_ROOMS = 500;
