import { defineReplica, field, type Replica, type ReplicaManager } from 'rallynet/replica';
import type { Workload, WorkloadField, WorkloadValue } from './workload.ts';

/** An entity with a workload's fields. */
export type WorkloadEntity = Replica & Record<string, WorkloadValue>;

/** The class of a workload's entities. */
export type WorkloadType = ReturnType<typeof defineReplica>;

function declare(spec: WorkloadField): Parameters<typeof defineReplica>[1][string] {
  switch (spec.kind) {
    case 'float':
      return field.float({ min: spec.min, max: spec.max, step: spec.step });
    case 'int':
      return field.int({ min: spec.min, max: spec.max });
    case 'angle':
      return field.angle({ bits: spec.bits });
    case 'quaternion':
      return field.quaternion({ bits: spec.bits });
  }
}

/** Declares a workload's fields as a replica type, as a game would. */
export function replicaTypeOf(
  { fields }: Pick<Workload, 'fields'>,
  rules?: Parameters<typeof defineReplica>[2],
): WorkloadType {
  return defineReplica('Entity', Object.fromEntries(fields.map((spec) => [spec.name, declare(spec)])), rules);
}

/** Plays a workload's frames into a manager: it spawns, assigns every field, and despawns. */
export class Playback {
  /** The live entities, by their id in the workload. */
  readonly entities = new Map<number, WorkloadEntity>();
  readonly #manager: ReplicaManager;
  readonly #type: WorkloadType;
  readonly #workload: Workload;

  constructor(manager: ReplicaManager, type: WorkloadType, workload: Workload) {
    this.#manager = manager;
    this.#type = type;
    this.#workload = workload;
  }

  /** Makes the world equal the frame of `tick`. */
  play(tick: number): void {
    const { fields, frames } = this.#workload;
    const frame = frames[tick];
    for (const [id, entity] of this.entities) {
      if (frame.has(id)) continue;
      this.#manager.despawn(entity);
      this.entities.delete(id);
    }
    for (const [id, values] of frame) {
      const entity = this.entities.get(id);
      if (entity) for (let i = 0; i < fields.length; i++) entity[fields[i].name] = values[i];
      else {
        const state = Object.fromEntries(fields.map(({ name }, i) => [name, values[i]]));
        this.entities.set(id, this.#manager.spawn(this.#type, state) as WorkloadEntity);
      }
    }
  }
}
