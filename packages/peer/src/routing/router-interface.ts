import type { DeliveryOptions } from '../messages/options.ts';
import type { Peer } from '../peer.ts';

/** How a router hands things to its peer. */
export interface RouterInbox {
  /** Delivers a message that `from` gave to its own router. The router vouches for `from`. Throws if malformed. */
  receive(from: string, message: Uint8Array, options: DeliveryOptions): void;
  /** Says that a peer cannot be reached, which rejects the calls that are waiting on it. */
  unreachable(id: string): void;
}

/** Carries packets and calls to peers that we have no connection to. `Router` is one. */
export interface RouterInterface {
  /** Called by `setRouterInterface`. */
  attach(peer: Peer, inbox: RouterInbox): void;
  /** Called when the router is removed or replaced. */
  detach(): void;
  /** Takes an opaque message, for the inbox at `to`. Returns false if it cannot. */
  send(to: string, message: Uint8Array, options: DeliveryOptions): boolean;
  /** @internal The neighbour whose send queue a message for `to` goes in. */
  $via?(to: string): string | undefined;
}
