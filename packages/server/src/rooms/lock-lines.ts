import type { Cluster } from '../cluster/cluster.ts';

/** The most that are served under one hold of a lock, which must end long before the lock frees itself. */
const MAX_BATCH = 32;

/** Lets those who wait for one lock share a hold of it, since each hold costs round trips to Redis. */
export class LockLines<Waiter> {
  readonly #cluster: Cluster;
  readonly #serve: (waiters: Waiter[]) => void | Promise<void>;
  /** The last batch in line for each lock, until its turn comes. */
  readonly #open = new Map<string, { waiters: Waiter[]; served?: Promise<void> }>();

  constructor(cluster: Cluster, serve: (waiters: Waiter[]) => void | Promise<void>) {
    this.#cluster = cluster;
    this.#serve = serve;
  }

  /** Resolves once the waiter's batch has been served. */
  async wait(key: string, waiter: Waiter): Promise<void> {
    const open = this.#open.get(key);
    const batch = open && open.waiters.length < MAX_BATCH ? open : { waiters: [] };
    this.#open.set(key, batch);
    batch.waiters.push(waiter);
    batch.served ??= this.#cluster.exclusively(key, () => {
      if (this.#open.get(key) === batch) this.#open.delete(key);
      return this.#serve(batch.waiters);
    });
    await batch.served;
  }
}
