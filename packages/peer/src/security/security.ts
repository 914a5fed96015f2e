import type { Link, Transport } from '@rallynet/transport';

/** A link whose traffic is encrypted, authenticated and protected against replay. */
export interface SecureLink extends Link {
  /** The remote's long-term public key, in hexadecimal. */
  readonly remoteKey: string;
}

/** What `Peer.initializeSecurity` takes. It is a value, so that games without it bundle no ciphers. */
export interface Security {
  /**
   * Runs a handshake over a new link, before the peer's own. Rejects with a `RallynetError` within `timeoutMs`,
   * having closed the link. Every datagram of the handshake starts with a byte of 0xf0 or more, which the peer's own
   * handshake never does, so that each end can tell when only one of them is secured.
   */
  secure(link: Link, options: { dialled: boolean; timeoutMs: number; transport: Transport }): Promise<SecureLink>;
}
