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

export function readFrame(stream: BitStream, shapes: readonly GroupShape[], base: Frame): Frame {
  const frame = new Map<number, StoredEntity>();
  const readEntity = (type: number, old?: StoredEntity): StoredEntity => {
    const isRelabelled = stream.readBit();
    return {
      type,
      owner: isRelabelled ? stream.read(utf8) : (old?.owner ?? ''),
      teleports: isRelabelled ? stream.readUint(TELEPORT_BITS) : (old?.teleports ?? 0),
      values: readChange(stream, shapes[type], old?.values),
    };
  };
  for (const [networkId, old] of base) {
    if (!stream.readBit()) frame.set(networkId, old);
    else if (stream.readBit()) frame.set(networkId, readEntity(old.type, old));
  }
  for (let left = stream.read(varUint); left > 0; left--) {
    const networkId = stream.read(varUint);
    const type = stream.read(varUint);
    if (!networkId || frame.has(networkId) || type >= shapes.length) throw new RangeError('an impossible entity');
    frame.set(networkId, readEntity(type));
  }
  return frame;
}
