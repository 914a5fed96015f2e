import type { Priority, Reliability } from '../delivery/modes.ts';

/** How a port's message travels. The default is reliable-ordered, at high priority, on channel 0. */
export interface PortSendOptions {
  reliability?: Reliability;
  priority?: Priority;
  /** Ports share 32 ordering channels among themselves, apart from the user's 32. */
  channel?: number;
  /** As in `DeliveryOptions`. */
  isForwarded?: boolean;
}

/**
 * A layer above the peer. If `onMessage` or `onState` throws, the bytes are taken to be malformed and the remote is
 * dropped, so a layer must catch what its user's callbacks throw.
 */
export interface PortHandler {
  onMessage(from: string, data: Uint8Array): void;
  /**
   * Asked, after `requestPull`, each time the link has room: returns at most `maxBytes` of fresh state, or nothing
   * to stop being asked. The bytes are copied at once, go out in the datagram being built, and are never resent.
   * `maxBytes` is at least 256. `serial` is unique on this connection and grows.
   */
  pull?(to: string, maxBytes: number, serial: number): Uint8Array | undefined;
  /** Pulled state arrived, at most once and in any order. Return false to have its datagram reported as lost. */
  onState?(from: string, data: Uint8Array): boolean;
  /** The fate of pulled state, told exactly once while the connection lasts. "Lost" state may still have arrived. */
  onStateFate?(to: string, serial: number, delivered: boolean): void;
}

/** A private lane through every connection, which users' packets can neither see nor imitate. */
export interface Port {
  /** Queues a message of any size up to the peer's limit. False if not connected, or the send queue is full. */
  send(to: string, data: Uint8Array, options?: PortSendOptions): boolean;
  /** Says that there is state to pull for `to`. */
  requestPull(to: string): void;
  /** Disconnects a remote that broke this layer's rules. Both ends are told `message`. */
  drop(remote: string, message: string): void;
  close(): void;
}
