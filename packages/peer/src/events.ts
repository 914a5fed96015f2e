/** A message from another peer. */
export interface Packet {
  /** The sender's id. */
  from: string;
  /** Yours to keep. It may be a view into a larger buffer. */
  data: Uint8Array;
  /** The `timestamp` that the sender gave, shifted onto our clock. */
  timestamp?: number;
}

/**
 * Why a connection ended.
 * - `closed`: we called `closeConnection` or `disconnect`.
 * - `remote-closed`, `remote-shutdown`: the remote called `closeConnection`, or `disconnect`.
 * - `kicked`, `banned`, `protocol-error`, `overflow`: one end threw the other out. Both get the same reason.
 * - `timeout`: the remote went silent.
 * - `link-closed`: the transport lost the link, or the remote closed without notice.
 * - `replaced`: the same id connected afresh, and a `connect` event follows.
 */
export type DisconnectReason =
  | 'closed'
  | 'remote-closed'
  | 'remote-shutdown'
  | 'kicked'
  | 'banned'
  | 'protocol-error'
  | 'overflow'
  | 'timeout'
  | 'link-closed'
  | 'replaced';

/** A connection opened. */
export interface ConnectEvent {
  /** The remote's id. */
  id: string;
  /** True if the remote called us. */
  incoming: boolean;
}

/** A connection ended. */
export interface DisconnectEvent {
  /** The remote's id. */
  id: string;
  /** Why it ended. */
  reason: DisconnectReason;
  /** What the end that closed it said, or ''. Untrusted. */
  message: string;
}

/** The fate of a message sent with `receipt: true`. */
export interface ReceiptEvent {
  /** The peer that it was sent to. */
  to: string;
  /** What `send` returned. */
  serial: number;
  /** True if it arrived. False, for unreliable messages only, if that was not confirmed in time. */
  delivered: boolean;
}

/** Part of a large packet has arrived. */
export interface DownloadProgressEvent {
  /** The sender's id. */
  from: string;
  /** Bytes so far. */
  receivedBytes: number;
  /** The size of the message as it travels. */
  totalBytes: number;
  /** Fragments so far. */
  fragments: number;
  /** The packet's first bytes, to tell which one it is. Empty if the packet is compressed. */
  head: Uint8Array;
}

/** The events of a `Peer`. */
export interface PeerEvents {
  /** A connection opened, whichever end called. */
  connect(event: ConnectEvent): void;
  /** A connection ended, whichever end closed it. */
  disconnect(event: DisconnectEvent): void;
  /** A message arrived. While this has no listener, packets wait for `receive`. */
  packet(packet: Packet): void;
  /** A message sent with `receipt: true` arrived, or was lost. */
  receipt(event: ReceiptEvent): void;
  /** A large packet is arriving. See `setSplitMessageProgressInterval`. */
  progress(event: DownloadProgressEvent): void;
  /** A send queue that had refused a message has room for it again. */
  drain(event: { id: string }): void;
  /** A remote's static data arrived. */
  staticData(event: { from: string; data: Uint8Array }): void;
  /** An unconnected peer answered `ping`. Over UDP, `from` may be forged. */
  pong(event: { from: string; pingMs: number; data: Uint8Array }): void;
  /** A peer called `advertiseSystem`. Over UDP, `from` may be forged. */
  advertise(event: { from: string; data: Uint8Array }): void;
  /** A listener, plugin or handler threw, or a one-way call failed. With no listener, it goes to the console. */
  error(error: Error): void;
}
