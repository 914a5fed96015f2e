import { BitStream } from '@rallynet/bitstream';
import type { Replica } from '@rallynet/replica';
import { referenceAll, typeOf } from '@rallynet/replica/internal';
import { checkCallback, checkRoom, roomError } from '../errors.ts';
import type { Room } from '../room.ts';
import { captureFrame, matchTypes, readCatalogue, reading, writeCatalogue } from './catalogue.ts';
import { type FileKind, seal, unseal } from './envelope.ts';
import { readFrame, writeFrame } from './frame.ts';

const SAVE: FileKind = { name: 'save', magic: 'RLYS', version: 1 };

/** The options of `loadWorld`. */
export interface LoadOptions {
  /** Picks who gets a loaded entity. The default is its saved owner. If that is no player now, the host gets it. */
  ownerFor?: (entity: Replica, savedOwner: string) => string | undefined;
  /** Leaves out entities of types that the game no longer has, instead of refusing the save. */
  skipUnknownTypes?: boolean;
}

/** The world as bytes: every entity made with `defineReplica` that this member has. The host has them all. */
export function saveWorld(room: Room): Uint8Array<ArrayBuffer> {
  checkRoom(room);
  const stream = new BitStream();
  const catalogue = writeCatalogue(stream, room.replicas.replicas);
  const frame = captureFrame(catalogue, room.replicas.all(), (state) => ({ state, teleports: 0 }));
  writeFrame(stream, catalogue.shapes, frame, new Map());
  return seal(SAVE, stream.getData());
}

/**
 * Replaces the world with a saved one, and returns its entities. They get new network ids, and their references
 * follow. Host only. If the save cannot be read, it throws and the world is untouched.
 */
export function loadWorld(room: Room, save: ArrayBuffer | ArrayBufferView, options: LoadOptions = {}): Replica[] {
  checkRoom(room);
  if (!room.isHost) throw roomError('not-host', 'Only the host may load a world. Check room.isHost.');
  const { ownerFor, skipUnknownTypes } = options ?? {};
  checkCallback('ownerFor', ownerFor);
  const stream = new BitStream(unseal(SAVE, save));
  const { matches, frame } = reading(SAVE, () => {
    const catalogue = readCatalogue(stream);
    const frame = readFrame(stream, catalogue.shapes, new Map());
    stream.assertStreamEmpty();
    const used = [...frame.values()].map(({ type }) => type);
    return { frame, matches: matchTypes(catalogue, used, room.replicas.replicas, skipUnknownTypes) };
  });

  // Every object exists before any is filled in, since they may refer to each other in a circle.
  const entities = new Map<number, Replica>();
  for (const [networkId, { type }] of frame) {
    const match = matches.get(type);
    if (match) entities.set(networkId, new match.Type());
  }
  const resolve = (networkId: number): Replica | undefined => {
    // Hand-written replicas are in no save, and a load leaves them in place.
    const present = room.replicas.get(networkId);
    return entities.get(networkId) ?? (present && !typeOf(present) ? present : undefined);
  };
  const owners = new Map<Replica, string>();
  for (const [networkId, { type, values, owner }] of frame) {
    const entity = entities.get(networkId);
    if (!entity) continue;
    Object.assign(
      entity,
      reading(SAVE, () => matches.get(type)?.load(values, resolve)),
    );
    owners.set(entity, owner);
  }
  // Only now, since the game may follow a reference to any other entity.
  for (const [entity, owner] of owners) owners.set(entity, ownerFor?.(entity, owner) ?? owner);

  for (const entity of room.replicas.all()) if (typeOf(entity)) room.despawn(entity);
  // The host is the authority until every entity has its id, or a reference to a later one would be lost.
  referenceAll(room.replicas, [...owners.keys()]);
  for (const [entity, owner] of owners) {
    // The host holds the key of one who is reloading, or still joining, for as long as it keeps their place.
    const hasPlace = room.players.includes(owner) || room.$membership.keys.has(owner);
    if (entity.isSpawned && hasPlace) room.replicas.setOwner(entity, owner);
  }
  return [...owners.keys()];
}
