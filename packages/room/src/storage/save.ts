import { BitStream } from '@rallynet/bitstream';
import type { Replica } from '@rallynet/replica';
import { referenceAll, teleport, typeOf } from '@rallynet/replica/internal';
import { checkCallback, checkRoom, roomError } from '../errors.ts';
import type { Room } from '../room.ts';
import type { State } from '../state.ts';
import { captureFrame, type Match, matchTypes, readCatalogue, reading, writeCatalogue } from './catalogue.ts';
import { type FileKind, seal, unseal } from './envelope.ts';
import { findStanding } from './fixed-ids.ts';
import { readFrame, type StoredEntity, writeFrame } from './frame.ts';

const SAVE: FileKind = { name: 'save', magic: 'RLYS', version: 1 };

/** The options of `loadWorld`. */
export interface LoadOptions {
  /** Picks who gets a loaded entity. The default is its saved owner. If that is no player now, the host gets it. */
  ownerFor?: (entity: Replica, savedOwner: string) => string | undefined;
  /** Leaves out entities of types that the game no longer has, instead of refusing the save. */
  skipUnknownTypes?: boolean;
}

/** A saved entity, and the object that is to stand for it. */
interface Loaded {
  readonly savedId: number;
  readonly entity: Replica;
  readonly values: State;
  owner: string;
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
 * follow. One with an id of the game's choice keeps it, and is filled in where it stands if it is already here. Host
 * only. If the save cannot be read, it throws and the world is untouched.
 */
export function loadWorld(room: Room, save: ArrayBuffer | ArrayBufferView, options: LoadOptions = {}): Replica[] {
  checkRoom(room);
  if (!room.isHost) throw roomError('not-host', 'Only the host may load a world. Check room.isHost.');
  const { ownerFor, skipUnknownTypes } = options ?? {};
  checkCallback('ownerFor', ownerFor);
  const loaded = readWorld(room, save, skipUnknownTypes);
  const fresh = loaded.filter(({ entity }) => entity.networkId === 0);
  const standing = loaded.filter(({ entity }) => entity.networkId > 0);

  for (const { entity, values } of fresh) Object.assign(entity, values);
  // Only now, since the game may follow a reference to any other entity.
  for (const each of fresh) each.owner = ownerFor?.(each.entity, each.owner) ?? each.owner;

  const kept = new Set(standing.map(({ entity }) => entity));
  for (const entity of room.replicas.all()) if (typeOf(entity) && !kept.has(entity)) room.despawn(entity);
  // The host is the authority until every entity has its id, or a reference to a later one would be lost.
  for (const entity of kept) if (entity.isSpawned && !entity.hasAuthority) room.replicas.setOwner(entity, room.id);
  for (const { entity, values } of standing) {
    Object.assign(entity, values);
    teleport(entity);
  }
  referenceAll(room.replicas, new Map(fresh.map(({ savedId, entity }) => [savedId, entity])));
  // The world has changed by now, so a throw must not stop the load half way.
  for (const each of standing) each.owner = room.$guard(() => ownerFor?.(each.entity, each.owner)) ?? each.owner;

  for (const { entity, owner } of loaded) {
    // The host holds the key of one who is reloading, or still joining, for as long as it keeps their place.
    const hasPlace = room.players.includes(owner) || room.$membership.keys.has(owner);
    if (entity.isSpawned && (hasPlace || kept.has(entity))) room.replicas.setOwner(entity, hasPlace ? owner : room.id);
  }
  return loaded.map(({ entity }) => entity);
}

/** Pairs each saved entity with an object and its values, and changes nothing. */
function readWorld(room: Room, save: ArrayBuffer | ArrayBufferView, skipUnknownTypes: boolean | undefined): Loaded[] {
  const stream = new BitStream(unseal(SAVE, save));
  const { matches, frame } = reading(SAVE, () => {
    const catalogue = readCatalogue(stream);
    const frame = readFrame(stream, catalogue.shapes, new Map());
    stream.assertStreamEmpty();
    const used = [...frame.values()].map(({ type }) => type);
    return { frame, matches: matchTypes(catalogue, used, room.replicas.replicas, skipUnknownTypes) };
  });

  // Every object exists before any values are read, since they may refer to each other in a circle.
  const entities = new Map<number, Replica>();
  for (const [savedId, { type, values }] of frame) {
    const match = matches.get(type);
    if (!match) continue;
    const standing = reading(SAVE, () => findStanding(room.replicas, savedId, match, values));
    entities.set(savedId, standing ?? new match.Type());
  }
  const resolve = (savedId: number): Replica | undefined => {
    // Hand-written replicas are in no save, and a load leaves them in place.
    const present = room.replicas.get(savedId);
    return entities.get(savedId) ?? (present && !typeOf(present) ? present : undefined);
  };
  return [...entities].map(([savedId, entity]) => {
    const { type, values, owner } = frame.get(savedId) as StoredEntity;
    const { load } = matches.get(type) as Match;
    return { savedId, entity, owner, values: reading(SAVE, () => load(values, resolve)) };
  });
}
