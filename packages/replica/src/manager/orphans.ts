import { PAIRING_WAIT_MS } from '../limits.ts';
import type { Entity } from '../model/entity.ts';
import type { ReplicaConnection } from '../model/replica-connection.ts';
import { release } from './ownership.ts';
import type { World } from './world.ts';

/** A peer that has gone. */
interface Leaver {
  readonly dropped: ReplicaConnection;
  /** For each of its entities whose hooks have run, what carries out their answer. */
  readonly answers: Map<Entity, () => void>;
  /** When it went, or we were last paired with the host, if that is later. */
  sinceMs: number;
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
    const leaver: Leaver = { dropped, answers: new Map(), sinceMs: this.#nowMs };
    this.#ask(
      leaver,
      entities.filter((entity) => entity.owner !== world.id && !this.#isWithHost(entity)),
      this.#expectsHost && world.hostId !== dropped.address,
    );
    if (world.role === 'peer' && world.ownedBy(dropped.address).size > 0) this.#leavers.set(dropped.address, leaver);
  }

  tick(): void {
    if (this.#world.hostId) this.review();
  }

  /** Settles what the host has let go of, and all the rest once no host will rule. With `isFinal`, none will. */
  review(isFinal?: boolean): void {
    const world = this.#world;
    for (const [address, leaver] of this.#leavers) {
      const { answers } = leaver;
      const owned = [...world.ownedBy(address)];
      if (world.hostSession) leaver.sinceMs = this.#nowMs;
      const isOver = isFinal || !this.#expectsHost || this.#nowMs - leaver.sinceMs > PAIRING_WAIT_MS;
      const isBack = world.peer?.isConnected(address);
      if (world.isHost || world.role !== 'peer' || isBack || owned.length === 0) this.#leavers.delete(address);
      if (isBack || !(isOver || world.hostSession)) continue;
      const due = owned.filter((entity) => isOver || !(entity.pendingRemoval || this.#isWithHost(entity)));
      const unasked = due.filter((entity) => !answers.has(entity));
      for (const entity of due) answers.get(entity)?.();
      this.#ask(leaver, unasked, !isOver);
    }
  }

  /** Runs the hooks of `entities`. A defined one that is to go waits, if `mayWait`, for the host to say that it lacks it. */
  #ask({ dropped, answers }: Leaver, entities: readonly Entity[], mayWait: boolean | undefined): void {
    const world = this.#world;
    release(world, entities, dropped, (entity, carryOut, isRemoval) => {
      answers.set(entity, carryOut);
      if (isRemoval && mayWait && entity.kind.Type && !entity.hasManyOwners) {
        entity.pendingRemoval = carryOut;
        return;
      }
      // A hand-written replica's answer to the drop stands, even against the host's late copy of it.
      if (isRemoval && world.hostSession && entity.world) world.tombstones.add(entity, dropped.address, true);
      carryOut();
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
