import type { RallynetError } from '@rallynet/bitstream';
import type { Replica, ReplicaManager } from '@rallynet/replica';
import { sendLastWrites, typeOf } from '@rallynet/replica/internal';
import { demand } from '../errors.ts';
import type { Membership } from '../membership/membership.ts';
import { HostRequests, RELEASE, TAKE } from './host-requests.ts';

/** Passes entities between players. Every request goes to the host, which takes them one at a time. */
export class Ownership {
  /** The game's own rule, in place of first come, first served. */
  decide: ((entity: Replica, playerId: string) => boolean) | undefined;
  readonly #replicas: ReplicaManager;
  readonly #requests: HostRequests;
  /** What this player asked for and has not released. The host owns those as a player, and the rest as a keeper. */
  readonly #held = new WeakSet<Replica>();

  constructor(membership: Membership) {
    const { replicas } = membership;
    this.#replicas = replicas;
    this.#requests = new HostRequests(membership, (kind, networkId, from) => {
      // The request may have come with the hello, before the host has decided what its sender is shown.
      replicas.$flush();
      const entity = replicas.get(networkId);
      if (!replicas.isHost || !entity || !typeOf(entity)?.rules.transferable) return false;
      // The game's rule may despawn it, as for a pick-up.
      const isGranted = kind === TAKE ? this.#mayTake(entity, from) && entity.isSpawned : entity.owner === from;
      if (isGranted) replicas.setOwner(entity, kind === TAKE ? from : replicas.id);
      return isGranted;
    });
    replicas.on('owner', (entity) => entity.owner !== replicas.id && this.#held.delete(entity));
  }

  async request(entity: Replica): Promise<boolean> {
    this.#requireTransferable(entity);
    try {
      // The change of owner travels ahead of a yes. A longer chain of promises would let a later release finish first.
      if (!(await this.#requests.ask(TAKE, entity.networkId)) || entity.owner !== this.#replicas.id) return false;
    } catch (error) {
      // Without a host to ask, the answer is no.
      if ((error as RallynetError).code === 'rpc-failed') throw error;
      return false;
    }
    this.#held.add(entity);
    return true;
  }

  async release(entity: Replica): Promise<void> {
    this.#requireTransferable(entity);
    this.#held.delete(entity);
    if (!this.#replicas.isHost) sendLastWrites(entity);
    await this.#requests.ask(RELEASE, entity.networkId);
    // A request that was still pending has been granted since.
    this.#held.delete(entity);
  }

  /** Call it before leaving, for what another will go on writing: kept entities, and others' that we write as the host. */
  sendKept(): void {
    for (const entity of this.#replicas.all()) {
      if (entity.owner !== this.#replicas.id || typeOf(entity)?.rules.onOwnerLeave === 'keep') sendLastWrites(entity);
    }
  }

  #mayTake(entity: Replica, from: string): boolean {
    const { id, role } = this.#replicas;
    // An owner sees everything of an entity, so naming the id of a hidden one must not be enough.
    if (role === 'server' && this.#replicas.getConnection(from)?.hasReplicaConstructed(entity) === false) return false;
    const isFree = entity.owner === id && !this.#held.has(entity);
    const isGranted = (entity.owner === from && !isFree) || (this.decide ? this.decide(entity, from) : isFree);
    if (isGranted && from === id) this.#held.add(entity);
    return isGranted;
  }

  #requireTransferable(entity: Replica): void {
    demand(
      typeOf(entity)?.rules.transferable,
      'Only entities whose type has the rule `transferable: true` change hands.',
    );
  }
}
