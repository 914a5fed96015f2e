/** What carries a link now: `turn` is a TURN server, and `relay` the signaling server's WebSocket. */
export type LinkPath = 'direct' | 'turn' | 'relay';

/** One way of sending over a link. */
export interface Pipe {
  /** The most that one `send` takes. */
  readonly maxBytes: number;
  /** False means "not now": more would wait in a queue. The listener's `onReady` follows once that has passed. */
  canSend(): boolean;
  /** Never throws, and never calls a listener before it returns. The caller may reuse `data` afterwards. */
  send(data: Uint8Array): void;
}

/** Hears from one link. Each `data` is the listener's to keep. */
export interface LinkListener {
  /** A datagram arrived. Datagrams may be lost, repeated or reordered. */
  onDatagram(data: Uint8Array): void;
  /** A message arrived on the ordered pipe: once and in order, for as long as the path stays the same. */
  onOrdered(data: Uint8Array): void;
  /** A pipe that said "not now" may take data again. */
  onReady(): void;
  /** The link moved to a new path. Whatever was in flight, on the ordered pipe too, may be lost or arrive late. */
  onPathChange(): void;
  /** The link is gone for good: the other end closed it or went away. Not called after our own `close`. */
  onClose(): void;
}

/** An unreliable datagram pipe to one remote, plus an ordered pipe where the medium has one. */
export interface Link {
  /** The remote's address when the link opened. The transport has checked that the remote receives there. */
  readonly remoteAddress: string;
  /** Where the remote is now, if that can differ from `remoteAddress`: its IP address and port. */
  readonly networkAddress?: string;
  /** Our own address as the remote sees it. */
  readonly externalAddress: string;
  /** What carries the link now. */
  readonly path: LinkPath;
  /** True where the medium paces itself and says "not now". Otherwise the sender must control congestion. */
  readonly pacesItself: boolean;
  /** The unreliable pipe. */
  readonly datagrams: Pipe;
  /** The ordered pipe, where the medium has one. */
  readonly ordered?: Pipe;
  /** Sets the listener, replacing any earlier one. What arrived before the first call is held, up to a limit. */
  listen(listener: LinkListener): void;
  /** Says that the remote has gone unexpectedly quiet, so that a link that can look for another path does. */
  repair?(): void;
  /** Frees the link and, as best it can, tells the remote after what was already sent. Harmless if repeated. */
  close(): void;
}
