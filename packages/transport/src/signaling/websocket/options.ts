import type { RoomMetadata } from '../../protocol/messages.ts';

/** The browser's `WebSocket` class, or one like it, such as that of the `ws` package. */
export type WebSocketConstructor = new (url: string) => { close(): void };

/** How to reach a signaling server. */
export interface ServerAccess {
  /** Keeps this game's rooms apart from those of other games on the server. Up to 64 characters. */
  app?: string;
  /** Goes to the server's `authenticate` hook. A function is called for each connection, so tokens can be renewed. */
  auth?: string | (() => string | Promise<string>);
  /** Defaults to the global class. Node 20 has none: pass the one from `ws`. */
  WebSocket?: WebSocketConstructor;
}

/** Options of `serverSignaling`. Those that describe the room count only for its creator or a dedicated host. */
export interface ServerSignalingOptions extends ServerAccess {
  /** Set by the room's creator, and then needed by everyone. */
  password?: string;
  /** The most members that the room takes, a dedicated host included. Defaults to the server's limit. */
  capacity?: number;
  /** Shows the room in `listRooms`. Rooms are private by default. */
  listed?: boolean;
  /** Shown with the room in `listRooms`. Up to 1,024 characters as JSON. */
  metadata?: RoomMetadata;
  /** Gives the room a six-character `joinCode` to share. */
  issueJoinCode?: boolean;
  /** Joins the room that has this code, whatever room name is given. */
  joinCode?: string;
  /** Treats the room name as a pool: joins its fullest room with a free seat, or starts a new one. */
  quickMatch?: boolean;
  /** The server's host key, which marks this member as a dedicated host. Never put it in a page. */
  hostKey?: string;
}

/** Options of `listRooms`. */
export interface ListRoomsOptions extends ServerAccess {
  /** Keeps only rooms whose metadata has all these values. */
  where?: RoomMetadata;
  /** The most rooms to return, up to 500. Defaults to 100. */
  limit?: number;
  /** Aborting rejects the call with `aborted`. */
  signal?: AbortSignal;
}
