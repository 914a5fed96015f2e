import { PAIRING_WAIT_MS } from '../limits.ts';
import type { Entity } from '../model/entity.ts';
import { picksItsAudience } from '../model/replica.ts';
import type { ReplicaConnection } from '../model/replica-connection.ts';
import { release } from './ownership.ts';
import type { World } from './world.ts';

/** A peer that has gone. */
interface Leaver {
  readonly dropped: ReplicaConnection;
  /** For each of its entities whose hooks have started, what carries out their answer. */
  readonly answers: Map<Entity, (() => void) | undefined>;
  /** Since when we have been without it and unpaired with the host, or Infinity. */
  unpairedAtMs: number;
}

/** Settles the entities of peers that have gone. A mesh guest leaves that to the host, for as long as one may speak. */
export class Orphans {
  readonly #world: World;
  /** In a mesh: those that still own entities here, for a host to rule on. We may become that. */
  readonly #leavers = new Map<string, Leaver>();

  constructor(world: World) {
    this.#world = world;
  }

  /** Starts on `entities`, now that `dropped` has gone. */
  release(entities: readonly Entity[], dropped: ReplicaConnection): void {
    const world = this.#world;
    const { address } = dropped;
    const leaver: Leaver = { dropped, answers: new Map(), unpairedAtMs: world.hostSession ? Infinity : this.#nowMs };
    for (const entity of entities) entity.isOrphan = !picksItsAudience(entity.replica);
    const ours = entities.filter((entity) => entity.owner !== world.id && !this.#isWithHost(entity));
    this.#ask(leaver, ours, world.hostId !== address);
    // What has gone at once, as a hand-written replica does, stays gone when the host's late copy of it comes.
    for (const entity of ours) if (world.hostSession && !entity.world) world.tombstones.add(entity, address, true);
    if (world.role === 'peer' && world.ownedBy(address).size > 0) this.#leavers.set(address, leaver);
  }

  tick(): void {
    if (this.#world.hostId) this.review();
  }

  /** Settles what the host has let go of, and all the rest once no host will rule. With `isFinal`, none will. */
  review(isFinal?: boolean): void {
    const world = this.#world;
    for (const [address, leaver] of this.#leavers) {
      const { answers } = leaver;
      const isBack = world.peer?.isConnected(address);
      const direct = world.sessionWith(address);
      const isHeard = direct?.pageReceiver.isDownloaded;
      // A leaver that is back has lost, by reloading, what its download left out, unless a list chose what to send.
      const hasSentAll = isHeard && !direct.audience.isByList;
      // Otherwise it, or a server, speaks for all but what was only waiting to go. One with a deleter has been ruled on,
      // and the game has kept it.
      const open = [...world.ownedBy(address)].filter((entity) =>
        world.role === 'client' || (isBack && !(entity.isOrphan && hasSentAll))
          ? entity.pendingRemoval && answers.has(entity)
          : !entity.deleter,
      );
      leaver.unpairedAtMs = world.hostSession ? Infinity : Math.min(leaver.unpairedAtMs, this.#nowMs);
      const isOver = isFinal || !this.#expectsHost || this.#nowMs - leaver.unpairedAtMs > PAIRING_WAIT_MS;
      if ((isHeard || !isBack) && (world.isHost || world.role !== 'peer' || open.length === 0))
        this.#leavers.delete(address);
      const due = open.filter(
        (entity) => isOver || (world.hostSession && !entity.pendingRemoval && !this.#isWithHost(entity)),
      );
      for (const entity of due) answers.get(entity)?.();
      const unasked = due.filter((entity) => entity.world && !answers.has(entity));
      this.#ask(leaver, unasked, !isOver);
    }
  }

  /** Runs the hooks of `entities`. A defined one that is to go waits, if `mayWait`, for the host to say that it lacks it. */
  #ask({ dropped, answers }: Leaver, entities: readonly Entity[], mayWait: boolean): void {
    const world = this.#world;
    // A hook may start another review.
    for (const entity of entities) answers.set(entity, undefined);
    release(world, entities, dropped, (entity, carryOut, isRemoval) => {
      answers.set(entity, carryOut);
      const waits = isRemoval && mayWait && this.#expectsHost && entity.kind.Type && !entity.hasManyOwners;
      if (waits) entity.pendingRemoval = carryOut;
      else carryOut();
    });
    // The host cannot remove or take over what never reached it.
    world.hostSession?.intake.removeStrays(
      entities.filter((entity) => entity.kind.Type && entity.world),
      true,
    );
  }

  /** Whether the host has sent it, or may be about to in its download. */
  #isWithHost(entity: Entity): boolean | undefined {
    const host = this.#world.hostSession;
    return host && (!host.pageReceiver.isDownloaded || host.intake.holds(entity));
  }

  get #expectsHost(): boolean | undefined {
    const world = this.#world;
    return world.role === 'peer' && !!world.hostId && !world.isHost && world.peer?.isActive();
  }

  get #nowMs(): number {
    return this.#world.peer?.clock.now() ?? 0;
  }
}
