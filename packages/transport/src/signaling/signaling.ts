import type { Clock } from '../contract/clock.ts';
import type { Pipe } from '../contract/link.ts';
import type { Roster } from '../contract/roster.ts';

/** A STUN or TURN server, as `RTCPeerConnection` takes it. */
export interface IceServer {
  /** One or more `stun:`, `turn:` or `turns:` URLs. */
  urls: string | string[];
  /** The TURN user. */
  username?: string;
  /** The TURN password. */
  credential?: string;
}

/** Hears from a signaling session. `from` is vouched for by the signaling medium. */
export interface SignalingListener {
  /** Text that a member sent with `signal`. */
  onSignal(from: string, message: string): void;
  /** Bytes that came over the relay. They are the listener's to keep. */
  onRelay(from: string, data: Uint8Array): void;
  /** The relay said "not now", and may take data again. */
  onRelayReady(): void;
  /** The session is back after an outage at either end or between servers; signals and relayed bytes may be lost. */
  onResume(): void;
  /** A member left on purpose or closed its page, as opposed to losing its signaling connection. */
  onGoodbye(id: string): void;
}

/** One member's stay in one room. */
export interface SignalingSession {
  /** Who is in the room. */
  readonly roster: Roster;
  /** The servers to use for a peer connection made now. Credentials in it are kept fresh. */
  readonly iceServers: readonly IceServer[];
  /** Sends up to 16 KiB of text to a member, in order. Dropped if either end is offline. */
  signal(to: string, message: string): void;
  /** An ordered, rate-limited byte pipe to a member, where the medium has one. */
  relayTo?(to: string): Pipe;
  /** Says goodbye and frees everything. */
  close(): void;
}

/** What a transport hands to `Signaling.join`. */
export interface SignalingRequest {
  /** The name of the room to enter. */
  room: string;
  /** An id to claim instead of a random one. The join fails with `id-taken` if a member has it. */
  id?: string;
  /** The clock for heartbeats and back-off. */
  clock: Clock;
  /** Aborting abandons a pending join, which then rejects with `closed`. */
  signal: AbortSignal;
  /** Hears from the session. */
  listener: SignalingListener;
  /** @internal A WebSocket class for Node 20, which has no global one. */
  WebSocket?: unknown;
}

/** How members of a room find each other and trade the messages that set up WebRTC. */
export interface Signaling {
  /** Resolves once the roster lists those already present. */
  join(request: SignalingRequest): Promise<SignalingSession>;
}
