import type { ConnectEvent, DisconnectEvent, Packet, ReceiptEvent } from './events.ts';
import type { Peer } from './peer.ts';

/** Code that runs inside a peer. Hooks are called in attach order, before the peer's own event. */
export interface PeerPlugin {
  /** It was attached. Connections that are open already are in `getConnectionList`. */
  onAttach?(peer: Peer): void;
  /** It was detached. */
  onDetach?(peer: Peer): void;
  /** The peer became active. */
  onInitialize?(): void;
  /** The peer stopped, after an `onDisconnect` for each connection. */
  onShutdown?(): void;
  /** A connection opened. */
  onConnect?(event: ConnectEvent): void;
  /** A connection ended. */
  onDisconnect?(event: DisconnectEvent): void;
  /** A `connect` failed. */
  onFailedConnectionAttempt?(address: string, error: Error): void;
  /** A packet arrived. Return `true` to consume it, so that neither later plugins nor the user see it. */
  onReceive?(packet: Packet): unknown;
  /** A receipt came back. */
  onReceipt?(event: ReceiptEvent): void;
  /** Raw bytes crossed a connection's link. Copy `data` to keep it. */
  onDatagram?(id: string, data: Uint8Array, outgoing: boolean): void;
  /** @internal Sends what it is holding for its next tick, to one neighbour or to all, or only if that may spawn or despawn. */
  $flush?(to?: string, onlyForSpawns?: boolean): void;
}
