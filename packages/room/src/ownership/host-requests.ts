import { roomError } from '../errors.ts';
import type { Membership } from '../membership/membership.ts';
import { decodeWords, encodeMessage } from '../membership/messages.ts';

/** The peer port that ownership talks on. */
export const OWNERSHIP_PORT = 17;
/** Characters of what the game's rule threw that reach the player who asked. */
const MAX_FAILURE_LENGTH = 1000;
/** A kind and a network id in decimal. The rest of a longer request is left unread. */
const MAX_REQUEST_BYTES = 18;

/** To the host, with a network id. */
export const TAKE = 0;
export const RELEASE = 1;
/** From the host: one for each request, in their order. A failure carries the message of what the rule threw. */
const GRANTED = 2;
const DENIED = 3;
const FAILED = 4;

/** Decides a request at the host. */
export type Judge = (kind: number, networkId: number, from: string) => boolean;

interface Pending {
  readonly hostId: string;
  resolve(isGranted: boolean): void;
  reject(error: Error): void;
}

/** Carries requests for ownership to the host. They are not RPCs, so that a game with none does not ship that code. */
export class HostRequests {
  readonly #membership: Membership;
  readonly #judge: Judge;
  readonly #send: (to: string, networkId: number, message: Uint8Array) => boolean;
  readonly #pending: Pending[] = [];

  constructor(membership: Membership, judge: Judge) {
    const { id, peer, replicas } = membership;
    const port = peer.$openPort(OWNERSHIP_PORT, { onMessage: (from, data) => this.#onMessage(from, data) });
    this.#membership = membership;
    this.#judge = judge;
    this.#send = (to, networkId, message) => {
      // A request follows the spawn of its entity, and an answer follows the change of owner.
      replicas.$flush();
      // Only for the addressee, or one guest's requests could keep a slower one's window shut.
      replicas.$flush(to, false, networkId);
      if (to !== id) return port.send(to, message);
      peer.clock.defer(() => this.#onMessage(id, message));
      return true;
    };
    peer.on('disconnect', (lost) => {
      for (let pending = this.#take(lost.id); pending; pending = this.#take(lost.id)) pending.reject(hostLost());
    });
  }

  /** Resolves with the host's answer. Rejects if the host is lost first, or if its rule throws. */
  ask(kind: number, networkId: number): Promise<boolean> {
    const { hostId } = this.#membership;
    return new Promise((resolve, reject) => {
      if (!this.#send(hostId, networkId, encodeMessage(kind, [`${networkId}`]))) throw hostLost();
      this.#pending.push({ hostId, resolve, reject });
    });
  }

  #onMessage(from: string, data: Uint8Array): void {
    const [kind] = data;
    if (kind === TAKE || kind === RELEASE) {
      const networkId = Number(decodeWords(data.subarray(0, MAX_REQUEST_BYTES))[0]);
      this.#send(from, networkId, this.#answer(kind, networkId, from));
      return;
    }
    const [failure] = decodeWords(data);
    const pending = this.#take(from);
    if (kind === FAILED) pending?.reject(roomError('rpc-failed', `decideOwnership threw at the host: ${failure}`));
    else pending?.resolve(kind === GRANTED);
  }

  #answer(kind: number, networkId: number, from: string): Uint8Array {
    const mayAsk = from === this.#membership.id || this.#membership.hasGuest(from);
    try {
      return encodeMessage(mayAsk && this.#judge(kind, networkId, from) ? GRANTED : DENIED);
    } catch (error) {
      return encodeMessage(FAILED, [`${error}`.slice(0, MAX_FAILURE_LENGTH)]);
    }
  }

  /** Removes the oldest request that waits on a host. */
  #take(hostId: string): Pending | undefined {
    const index = this.#pending.findIndex((pending) => pending.hostId === hostId);
    return index < 0 ? undefined : this.#pending.splice(index, 1)[0];
  }
}

function hostLost(): Error {
  return roomError('disconnected', 'The host was lost before it answered. Wait for the host event, and try again.');
}
