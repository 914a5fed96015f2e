import type { Clock } from './clock.ts';
import type { Link } from './link.ts';
import type { Roster } from './roster.ts';

/** Hears from a transport. */
export interface TransportListener {
  /** A remote dialled us. The listener must use the link or close it. */
  onLink(link: Link): void;
  /** A message arrived outside any link. Over UDP, `from` may be forged. */
  onOffline(from: string, data: Uint8Array): void;
  /** Whether a dial may be answered from another address than the one dialled. */
  allowsAddressMigration(): boolean;
}

/** All the I/O that a peer needs: links, a clock and randomness. */
export interface Transport {
  /** The time that everything above this transport runs on. */
  readonly clock: Clock;
  /** The address that others dial. Known once `open` or `enterRoom` has resolved. */
  readonly address: string;
  /** This machine's IP addresses, where the medium tells them; otherwise just `address`. */
  readonly localAddresses: readonly string[];
  /** Unpredictable bytes on a real network, and seeded ones on the simulator. */
  randomBytes(length: number): Uint8Array;
  /** Starts listening. A closed transport can be opened again. */
  open(listener: TransportListener): Promise<void>;
  /** Opens a new link, even if there is one to that address already. Rejects with `no-answer`, or a closer reason. */
  dial(address: string, timeoutMs: number): Promise<Link>;
  /** Sends up to 512 bytes with no link and no guarantee. Never throws. */
  sendOffline(address: string, data: Uint8Array): void;
  /** Enters a room, on transports that can find others. Call it before `open`; `close` leaves the room. */
  enterRoom?(name: string): Promise<Roster>;
  /** Closes every link, rejects pending calls with `closed`, and frees every socket and timer. */
  close(): void;
}
