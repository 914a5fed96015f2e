import { TOMBSTONES } from '../limits.ts';
import type { Incarnation } from '../model/entity.ts';

/** The record of a despawn. */
export interface Tombstone {
  readonly epoch: number;
  /** The owner that despawned the entity, or undefined if the host did. */
  readonly by: string | undefined;
  /** The host that has said that the entity is gone, if one has. */
  echoedBy?: string;
  /** It may come back: its owner left, the host only withdrew it, or the host has yet to rule on the despawn. */
  readonly isRevocable: boolean;
  /** We despawned it as the host or with nobody to tell, so no peer took it for an owner's despawn. */
  readonly isUndoable: boolean;
}

/** The ids despawned most recently, in two generations so that forgetting costs nothing. */
export class Tombstones {
  #newer = new Map<number, Tombstone>();
  #older = new Map<number, Tombstone>();

  get(id: number): Tombstone | undefined {
    return this.#newer.get(id) ?? this.#older.get(id);
  }

  add({ id, epoch }: Incarnation, by: string | undefined, isRevocable = false, isUndoable = false): void {
    if (this.#newer.size >= TOMBSTONES) {
      this.#older = this.#newer;
      this.#newer = new Map();
    }
    this.#newer.set(id, { epoch, by, isRevocable, isUndoable });
  }

  delete(id: number): void {
    this.#newer.delete(id);
    this.#older.delete(id);
  }
}
