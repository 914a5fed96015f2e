import type { Replica, ReplicaManager } from '@rallynet/replica';
import { lastInputOf, quantizeValues, setLastInput, typeOf } from '@rallynet/replica/internal';
import { InputBuffer, inputCapacity } from './input-buffer.ts';
import { fromRuns, type InputMessage } from './input-message.ts';
import type { Stepper } from './stepper.ts';

/** The host's half of prediction: it takes in players' inputs for one entity type, and runs them on time. */
export class InputRunner<Input> {
  readonly #replicas: ReplicaManager;
  readonly #typeName: string;
  readonly #stepper: Stepper<Input>;
  readonly #stepRate: number;
  readonly #onInput: (entity: Replica, input: Input) => void;
  readonly #buffers = new Map<Replica, { owner: string; buffer: InputBuffer<Input> }>();
  /** When each entity appeared or changed hands under this host. */
  #ownedSinceMs = new WeakMap<Replica, number>();
  #lastTick: number | undefined;

  constructor(
    replicas: ReplicaManager,
    typeName: string,
    stepper: Stepper<Input>,
    stepRate: number,
    onInput: (entity: Replica, input: Input) => void,
  ) {
    this.#replicas = replicas;
    this.#typeName = typeName;
    this.#stepper = stepper;
    this.#stepRate = stepRate;
    this.#onInput = onInput;
  }

  /** Lets players catch up on the time without a host. */
  inherit(): void {
    this.#ownedSinceMs = new WeakMap();
  }

  /** Starts the time that an entity's owner may catch up on. */
  noteOwner(entity: Replica): void {
    this.#ownedSinceMs.set(entity, this.#replicas.$timeMs);
  }

  /** Inputs for another's entity are ignored, and not held against the sender: it may just have changed hands. */
  receive(from: string, { networkId, first, runs }: InputMessage<Input>, roundTripMs: number): void {
    const entity = this.#replicas.get(networkId);
    if (!entity?.hasAuthority || entity.owner !== from || typeOf(entity)?.typeName !== this.#typeName) return;
    let entry = this.#buffers.get(entity);
    if (entry?.owner !== from) {
      // A new host that was no standby reads 0, which near the wrap would make every input look like a repeat.
      const lastProcessed = lastInputOf(entity) || first - 1;
      entry = {
        owner: from,
        buffer: new InputBuffer(this.#stepRate, lastProcessed, this.#idleSeconds(entity, roundTripMs)),
      };
      this.#buffers.set(entity, entry);
    }
    entry.buffer.receive(first, fromRuns(runs, inputCapacity(this.#stepRate)));
  }

  tick(tick: number): void {
    const elapsedSeconds = (tick - (this.#lastTick ?? tick - 1)) / this.#replicas.tickRate;
    this.#lastTick = tick;
    for (const [entity, { owner, buffer }] of this.#buffers) {
      const isDriven = (): boolean => entity.isSpawned && entity.hasAuthority && entity.owner === owner;
      if (!isDriven()) {
        this.#buffers.delete(entity);
        continue;
      }
      for (const input of buffer.release(elapsedSeconds)) if (isDriven()) this.#run(entity, input);
      setLastInput(entity, buffer.lastProcessed);
    }
  }

  /** How much later than it could have the first input came, up to the last tick. The next one earns the rest. */
  #idleSeconds(entity: Replica, roundTripMs: number): number {
    const dueMs = (this.#ownedSinceMs.get(entity) ?? -Infinity) + roundTripMs;
    return Math.max(0, (this.#lastTick ?? 0) / this.#replicas.tickRate - dueMs / 1000);
  }

  #run(entity: Replica, input: Input): void {
    Object.assign(entity, this.#stepper.writes(entity, quantizeValues(entity, entity), input));
    this.#onInput(entity, input);
  }
}
