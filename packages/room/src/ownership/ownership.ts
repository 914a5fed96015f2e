import { bool, type RallynetError, varUint } from '@rallynet/bitstream';
import { defineRpc } from '@rallynet/peer';
import type { Replica, ReplicaManager } from '@rallynet/replica';
import { typeOf } from '@rallynet/replica/internal';
import type { RoomCalls } from '../calls/room-calls.ts';
import { roomError } from '../errors.ts';

const REQUEST = /* @__PURE__ */ defineRpc('rallynet/request-ownership', { args: varUint, reply: bool });
const RELEASE = /* @__PURE__ */ defineRpc('rallynet/release-ownership', { args: varUint, reply: bool });

/** Passes entities between players. Every request goes to the host, which takes them one at a time. */
export class Ownership {
  /** The game's own rule, in place of first come, first served. */
  decide: ((entity: Replica, playerId: string) => boolean) | undefined;
  readonly #replicas: ReplicaManager;
  readonly #calls: RoomCalls;
  /** What this player asked for and has not released. The host owns those as a player, and the rest as a keeper. */
  readonly #held = new WeakSet<Replica>();

  constructor(replicas: ReplicaManager, calls: RoomCalls) {
    this.#replicas = replicas;
    this.#calls = calls;
    replicas.on('owner', (entity) => entity.owner !== replicas.id && this.#held.delete(entity));
    calls.handle(REQUEST, (networkId, { from }) =>
      this.#transfer(networkId, from, (entity) => {
        const isFree = entity.owner === replicas.id && !this.#held.has(entity);
        const isGranted = (entity.owner === from && !isFree) || (this.decide ? this.decide(entity, from) : isFree);
        if (isGranted && from === replicas.id) this.#held.add(entity);
        return isGranted;
      }),
    );
    calls.handle(RELEASE, (networkId, { from }) =>
      this.#transfer(networkId, replicas.id, ({ owner }) => owner === from),
    );
  }

  async request(entity: Replica): Promise<boolean> {
    this.#requireTransferable(entity);
    // Without a host to ask, the answer is no. The change of owner travels ahead of a yes.
    const isGranted = await this.#calls.call(REQUEST, entity.networkId).catch((error: RallynetError) => {
      if (error.code === 'rpc-failed') throw error;
      return false;
    });
    if (!isGranted || entity.owner !== this.#replicas.id) return false;
    this.#held.add(entity);
    return true;
  }

  async release(entity: Replica): Promise<void> {
    this.#requireTransferable(entity);
    this.#held.delete(entity);
    await this.#calls.call(RELEASE, entity.networkId);
  }

  #transfer(networkId: number, to: string, isAllowed: (entity: Replica) => boolean): boolean {
    const entity = this.#replicas.get(networkId);
    if (!this.#replicas.isHost || !entity || !typeOf(entity)?.rules.transferable || !isAllowed(entity)) return false;
    this.#replicas.setOwner(entity, to);
    this.#replicas.flush();
    return true;
  }

  #requireTransferable(entity: Replica): void {
    if (typeOf(entity)?.rules.transferable) return;
    throw roomError('invalid-argument', 'Only entities whose type has the rule `transferable: true` change hands.');
  }
}
