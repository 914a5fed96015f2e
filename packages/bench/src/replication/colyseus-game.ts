import { Decoder, Encoder, type MapSchema, type Schema, schema, t } from '@colyseus/schema';
import { BitStream, type Quaternion, smallestThree } from 'rallynet/bitstream';
import type { Workload, WorkloadField, WorkloadValue } from '../workloads/workload.ts';

/** Large enough that Colyseus never has to encode twice. */
const BUFFER_BYTES = 2 ** 21;

/** An entity with a workload's fields. */
export type ColyseusEntity = Schema & Record<string, number>;

/** The root of the state. */
export type ColyseusState = Schema & { entities: MapSchema<ColyseusEntity> };

/** The smallest Colyseus type that keeps a field's precision. Its fields are whole bytes. */
function declare(spec: WorkloadField): ReturnType<typeof t.quantized> {
  switch (spec.kind) {
    case 'float':
      return t.quantized({ min: spec.min, max: spec.max, bits: (spec.max - spec.min) / spec.step < 65_535 ? 16 : 32 });
    case 'int':
      return spec.min >= 0 && spec.max < 256 ? t.uint8() : t.int32();
    case 'angle':
      return t.angle({ bits: spec.bits <= 8 ? 8 : 16 });
    case 'quaternion':
      return t.uint32();
  }
}

/** Colyseus has no quaternion, so one goes as its smallest three components in a `uint32`. */
function toNumber(spec: WorkloadField, value: WorkloadValue): number {
  if (spec.kind !== 'quaternion') return value as number;
  const stream = new BitStream();
  stream.write(smallestThree({ bits: spec.bits }), value as Quaternion);
  return stream.readUint(stream.getNumberOfBitsUsed());
}

interface Types {
  Entity: new () => ColyseusEntity;
  State: new () => ColyseusState;
}

const known = new Map<string, Types>();

/** A game defines its schema once. New classes for each run would make the library's code see ever more shapes. */
function typesOf({ fields }: Workload, filtered: boolean): Types {
  const key = JSON.stringify([fields, filtered]);
  if (!known.has(key)) {
    const Entity = schema(Object.fromEntries(fields.map((spec) => [spec.name, declare(spec)])), 'Entity');
    const State = schema({ entities: filtered ? t.map(Entity).view() : t.map(Entity) }, 'State');
    known.set(key, { Entity, State } as unknown as Types);
  }
  return known.get(key) as Types;
}

/** A workload as `@colyseus/schema` state, with no network: its bytes are the patches alone, without any header. */
export class ColyseusGame {
  readonly state: ColyseusState;
  readonly encoder: Encoder;
  readonly #workload: Workload;
  readonly #types: Types;

  /** With `filtered`, an entity reaches only the clients whose `StateView` holds it. */
  constructor(workload: Workload, filtered = false) {
    this.#workload = workload;
    this.#types = typesOf(workload, filtered);
    this.state = new this.#types.State();
    Encoder.BUFFER_SIZE = 2 ** 16;
    this.encoder = new Encoder(this.state);
    this.encoder.sharedBuffer = new Uint8Array(BUFFER_BYTES);
  }

  /** Makes the state equal the frame of `tick`. */
  play(tick: number): void {
    const { fields, frames } = this.#workload;
    const { entities } = this.state;
    for (const key of [...entities.keys()]) if (!frames[tick].has(Number(key))) entities.delete(key);
    for (const [id, values] of frames[tick]) {
      const existing = entities.get(`${id}`);
      const entity = existing ?? new this.#types.Entity();
      for (const [i, spec] of fields.entries()) entity[spec.name] = toNumber(spec, values[i]);
      if (!existing) entities.set(`${id}`, entity);
    }
  }

  /** The changes since the last call. The bytes last until the next one. */
  patch(): Uint8Array {
    const bytes = this.encoder.encode();
    this.encoder.discardChanges();
    return bytes;
  }

  /** A client with no state yet. */
  newClient(): Decoder<ColyseusState> {
    return new Decoder(new this.#types.State());
  }
}

/** The mean size of a patch from `firstTick` on, and the size of the whole state at the end. */
export function measureColyseusSize(
  workload: Workload,
  firstTick: number,
): { bytesPerTick: number; joinBytes: number } {
  const game = new ColyseusGame(workload);
  let bytes = 0;
  for (let tick = 0; tick < workload.frames.length; tick++) {
    game.play(tick);
    const { length } = game.patch();
    if (tick >= firstTick) bytes += length;
  }
  return { bytesPerTick: bytes / (workload.frames.length - firstTick), joinBytes: game.encoder.encodeAll().length };
}
