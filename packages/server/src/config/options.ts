import type { IncomingHttpHeaders } from 'node:http';
import type { IceServer } from '@rallynet/transport/protocol';
import type { ServerLimits } from './limits.ts';

/** What the `authenticate` hook is asked about. Everything in it but `address` comes from the client. */
export interface AuthRequest {
  /** Whether the client wants to join a room or list rooms. */
  action: 'join' | 'list';
  /** The client's `app` option, or ''. */
  app: string;
  /** The room to be joined, after a join code has been looked up. For a quick match, the pool. */
  room?: string;
  /** The client's `auth` option. */
  auth?: string;
  /** The id that the client claims, if any. */
  id?: string;
  /** The client's IP address, read through trusted proxies. */
  address: string;
  /** The headers of the WebSocket request, cookies included. */
  headers: IncomingHttpHeaders;
}

/** False refuses the client. An object lets it in, and may fix its id or vouch for it as a dedicated host. */
export type AuthResult = boolean | { id?: string; dedicated?: boolean };

/** A TURN server that shares a secret with this server, as coturn does with `use-auth-secret`. */
export interface TurnOptions {
  /** Such as 'turn:turn.example.com:3478'. */
  urls: string | string[];
  /** coturn's `static-auth-secret`. Clients never see it. */
  secret: string;
  /** How long credentials last. Members get new ones at half this. Default 3,600. */
  ttlSeconds?: number;
}

/** One line of the log. Passwords, tokens and signals are never in it. */
export interface LogEntry {
  /** When it happened, in ISO 8601. */
  time: string;
  /** Each join and leave is `debug`. */
  level: 'debug' | 'info' | 'warn' | 'error';
  /** A stable kebab-case name. */
  event: string;
  [detail: string]: unknown;
}

/** What `serve`, `attach` and the Vite plugin have in common. */
export interface SignalingServerOptions {
  /** Decides on every join, resume and listing. If it throws, the client is told to try again later. */
  authenticate?: (request: AuthRequest) => AuthResult | Promise<AuthResult>;
  /** The pages that may connect, such as 'https://example.com' or 'https://*.example.com'. Default: any. */
  origins?: string[];
  /** A secret of 16 characters or more. A client that has it joins as a dedicated host. */
  hostKey?: string;
  /** How many proxies in front of this server add to `X-Forwarded-For`. Default 0, which ignores that header. */
  trustProxy?: number;
  /** STUN servers, and TURN servers with fixed credentials, to hand to clients. Default: none. */
  iceServers?: IceServer[];
  /** A TURN server to mint short-lived credentials for. */
  turn?: TurnOptions;
  /** A `redis://` or `rediss://` URL. All instances with the same one act as one server. */
  redis?: string;
  /** Changes to the default limits. */
  limits?: Partial<ServerLimits>;
  /** For how long after a start newcomers wait for a room's members to reconnect. Default 2,500. */
  settleMs?: number;
  /** Takes every log entry. By default, warnings and errors go to stderr as JSON lines. */
  log?: (entry: LogEntry) => void;
}

/** Options of `serve`. */
export interface ServeOptions extends SignalingServerOptions {
  /** Default 8787; 0 picks a free one. */
  port?: number;
  /** Default '127.0.0.1', which only this machine reaches. '0.0.0.0' listens on every IPv4 address. */
  host?: string;
}

/** Options of `attach` and of the Vite plugin. */
export interface AttachOptions extends SignalingServerOptions {
  /** The path whose WebSocket requests the signaling server takes. Default '/rallynet'. */
  path?: string;
}
