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
  #inherited = new WeakSet<Replica>();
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

  /** Notes the entities that a new host takes over. */
  inherit(entities: readonly Replica[]): void {
    this.#inherited = new WeakSet(entities);
  }

  /** Inputs for another's entity are ignored, and not held against the sender: it may just have changed hands. */
  receive(from: string, { networkId, first, runs }: InputMessage<Input>): void {
    const entity = this.#replicas.get(networkId);
    if (!entity?.hasAuthority || entity.owner !== from || typeOf(entity)?.typeName !== this.#typeName) return;
    let entry = this.#buffers.get(entity);
    if (entry?.owner !== from) {
      entry = {
        owner: from,
        buffer: new InputBuffer(this.#stepRate, lastInputOf(entity), this.#inherited.delete(entity)),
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

  #run(entity: Replica, input: Input): void {
    Object.assign(entity, this.#stepper.writes(entity, quantizeValues(entity, entity), input));
    this.#onInput(entity, input);
  }
}
