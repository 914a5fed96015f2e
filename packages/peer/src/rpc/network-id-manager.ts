import { checkInteger } from '@rallynet/bitstream/internal';
import { check } from '../errors.ts';
import type { NetworkIdLookup } from './definition.ts';

/** Gives objects the numbers by which remote calls find them. One peer assigns ids; the others adopt them. */
export class NetworkIdManager<Target extends object = object> implements NetworkIdLookup<Target> {
  readonly #objects = new Map<number, Target>();
  readonly #ids = new Map<Target, number>();
  #nextId = 0;

  /** Registers an object under the given id, or else under one that was never used here. Returns the id. */
  add(target: Target, networkId: number = this.#ids.get(target) ?? this.#nextId): number {
    checkInteger('networkId', networkId, 0, Number.MAX_SAFE_INTEGER);
    check((this.#objects.get(networkId) ?? target) === target, `Network id ${networkId} is taken.`);
    this.remove(target);
    this.#objects.set(networkId, target);
    this.#ids.set(target, networkId);
    this.#nextId = Math.max(this.#nextId, networkId + 1);
    return networkId;
  }

  /** Forgets an object, so that calls on it reject. */
  remove(target: Target): void {
    this.#objects.delete(this.#ids.get(target) ?? -1);
    this.#ids.delete(target);
  }

  /** The object with that id. */
  get(networkId: number): Target | undefined {
    return this.#objects.get(networkId);
  }

  /** The id of that object. */
  getNetworkId(target: Target): number | undefined {
    return this.#ids.get(target);
  }
}
