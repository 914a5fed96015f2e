import { type BitStream, utf8, varUint } from '@rallynet/bitstream';
import type { GroupShape } from './shape.ts';
import { isSame, readChange, type Stored, writeChange } from './stored-value.ts';

export const TELEPORT_BITS = 4;

/** One entity at one moment. The same object stands for it in every frame in which it has not changed. */
export interface StoredEntity {
  /** An index into the file's types. */
  readonly type: number;
  readonly owner: string;
  readonly teleports: number;
  readonly values: Stored;
}

/** A world at one moment, by network id. */
export type Frame = ReadonlyMap<number, StoredEntity>;

/** How a frame differs from the one before. An id that passes to an entity of another type is in both. */
export interface Changes {
  readonly gone: ReadonlySet<number>;
  /** Those that are new or have changed. */
  readonly entities: Frame;
}

/**
 * Writes `frame` as changes to `base`: what became of each entity in the order of `base`, and then the new ones.
 * Returns the frame in the order in which a reader will have it, which makes it fit to be the next base.
 */
export function writeFrame(stream: BitStream, shapes: readonly GroupShape[], frame: Frame, base: Frame): Frame {
  const written = new Map<number, StoredEntity>();
  const writeEntity = (networkId: number, entity: StoredEntity, old?: StoredEntity): void => {
    const isRelabelled = entity.owner !== old?.owner || entity.teleports !== old.teleports;
    stream.writeUint(Number(isRelabelled), 1);
    if (isRelabelled) {
      stream.write(utf8, entity.owner);
      stream.writeUint(entity.teleports, TELEPORT_BITS);
    }
    writeChange(stream, shapes[entity.type], entity.values, old?.values);
    written.set(networkId, entity);
  };
  for (const [networkId, old] of base) {
    const entity = frame.get(networkId);
    const isKept = entity?.type === old.type;
    if (
      isKept &&
      entity.owner === old.owner &&
      entity.teleports === old.teleports &&
      isSame(entity.values, old.values)
    ) {
      stream.write0();
      written.set(networkId, old);
      continue;
    }
    stream.write1();
    stream.writeUint(Number(isKept), 1);
    if (isKept) writeEntity(networkId, entity, old);
  }
  stream.write(varUint, frame.size - written.size);
  for (const [networkId, entity] of frame) {
    if (written.has(networkId)) continue;
    stream.write(varUint, networkId);
    stream.write(varUint, entity.type);
    writeEntity(networkId, entity);
  }
  return written;
}

/** Reads a frame as what differs from `base`, so that an entity at rest costs no more than its bit. */
export function readChanges(stream: BitStream, shapes: readonly GroupShape[], base: Frame): Changes {
  const gone = new Set<number>();
  const entities = new Map<number, StoredEntity>();
  const readEntity = (type: number, old?: StoredEntity): StoredEntity => {
    const isRelabelled = stream.readBit();
    return {
      type,
      owner: isRelabelled ? stream.read(utf8) : (old?.owner ?? ''),
      teleports: isRelabelled ? stream.readUint(TELEPORT_BITS) : (old?.teleports ?? 0),
      values: readChange(stream, shapes[type], old?.values),
    };
  };
  for (const networkId of base.keys()) {
    if (!stream.readBit()) continue;
    const old = base.get(networkId) as StoredEntity;
    if (stream.readBit()) entities.set(networkId, readEntity(old.type, old));
    else gone.add(networkId);
  }
  for (let left = stream.read(varUint); left > 0; left--) {
    const networkId = stream.read(varUint);
    const type = stream.read(varUint);
    const isTaken = entities.has(networkId) || (base.has(networkId) && !gone.has(networkId));
    if (!networkId || isTaken || type >= shapes.length) throw new RangeError('an impossible entity');
    entities.set(networkId, readEntity(type));
  }
  return { gone, entities };
}

/** Turns the frame that `changes` were read against into the next. */
export function applyChanges(frame: Map<number, StoredEntity>, { gone, entities }: Changes): void {
  for (const networkId of gone) frame.delete(networkId);
  for (const [networkId, entity] of entities) frame.set(networkId, entity);
}
