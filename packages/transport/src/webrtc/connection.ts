import type { IceServer } from '../signaling/signaling.ts';

/** The unordered, unreliable data channel. The value is its negotiated id; 0 belongs to simple-peer. */
export const DATAGRAMS = 1;
/** The ordered, reliable data channel. */
export const ORDERED = 2;
export type ChannelId = typeof DATAGRAMS | typeof ORDERED;
/** An unordered channel that resends once. A connection may move `DATAGRAMS` to it, and reports its traffic as theirs. */
export const HEAVY = 3;

/** A session description or an ICE candidate, in the form that simple-peer takes and emits. */
export type Negotiation =
  { type: 'offer' | 'answer'; sdp: string } | { type: 'candidate'; candidate: { candidate: string; sdpMid: string } };

/** The candidate pair that ICE picked. */
export interface Route {
  readonly path: 'direct' | 'turn';
  /** The remote's IP address and port, where the platform tells them. */
  readonly networkAddress?: string;
}

/** Hears from a connection, never during a call to it. */
export interface ConnectionListener {
  onNegotiation(message: Negotiation): void;
  /** Its channels have opened, or ICE has since picked another pair. */
  onRoute(route: Route): void;
  onChannelMessage(channel: ChannelId, data: Uint8Array | string): void;
  /** The channel's queue has emptied. */
  onDrain(channel: ChannelId): void;
  /** ICE has stopped hearing from the remote, and may yet recover. */
  onInterrupted(): void;
  /** The connection failed, or the remote closed it. */
  onClose(): void;
}

/** One peer connection with its channels. No method throws: a failure ends in `onClose`. */
export interface Connection {
  /** Takes a message from the remote's `onNegotiation`. */
  negotiate(message: Negotiation): void;
  /** Absent where the platform cannot restart ICE. Only the end that made the first offer calls it. */
  restartIce?(): void;
  send(channel: ChannelId, data: Uint8Array | string): void;
  bufferedBytes(channel: ChannelId): number;
  close(): void;
}

export interface ConnectionConfig {
  iceServers: IceServer[];
  iceTransportPolicy: 'all' | 'relay';
}

/** Starts a connection. Throws if the platform refuses the configuration, or has too many connections. */
export type Connector = (isOfferer: boolean, config: ConnectionConfig, listener: ConnectionListener) => Connection;
