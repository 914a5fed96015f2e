import { BitStream } from '@rallynet/bitstream';
import { checkOptionNames } from '@rallynet/bitstream/internal';
import type { Replica } from '@rallynet/replica';
import { previewValues, referenceAll, takeQuietly, teleport, typeOf } from '@rallynet/replica/internal';
import { checkCallback, checkRoom, roomError } from '../errors.ts';
import type { Room } from '../room.ts';
import type { State } from '../state.ts';
import { captureFrame, type Match, matchTypes, readCatalogue, reading, writeCatalogue } from './catalogue.ts';
import type { Resolver } from './conversion.ts';
import { type FileKind, seal, unseal } from './envelope.ts';
import { findHandWritten, findKept, valuesToWrite } from './fixed-ids.ts';
import { readChanges, type StoredEntity, writeFrame } from './frame.ts';

const SAVE: FileKind = { name: 'save', magic: 'RLYS', version: 1 };

/** Rooms in the middle of a load. A listener that began another would leave both worlds. */
const loading = /* @__PURE__ */ new WeakSet<Room>();

/** The options of `loadWorld`. */
export interface LoadOptions {
  /** Picks who gets a loaded entity. The default is its saved owner. If that is no player now, the host gets it. */
  ownerFor?: (entity: Replica, savedOwner: string) => string | undefined;
  /** Leaves out entities of types that the game no longer has, instead of refusing the save. */
  skipUnknownTypes?: boolean;
}

/** A saved entity, and the object that is to stand for it. */
interface Loaded {
  readonly entity: Replica;
  /** Whether it is in the world already. */
  readonly isKept: boolean;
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
 * follow. One that is already here under an id of the game's choice is filled in where it stands. Host only. If the
 * save cannot be read, it throws and the world is untouched.
 */
export function loadWorld(room: Room, save: ArrayBuffer | ArrayBufferView, options: LoadOptions = {}): Replica[] {
  checkRoom(room);
  if (!room.isHost) throw roomError('not-host', 'Only the host may load a world. Check room.isHost.');
  if (loading.has(room)) throw roomError('invalid-state', 'A world is being loaded. Wait for loadWorld to return.');
  checkOptionNames(options, ['ownerFor', 'skipUnknownTypes']);
  const { ownerFor, skipUnknownTypes } = options;
  checkCallback('ownerFor', ownerFor);
  loading.add(room);
  try {
    const loaded = readWorld(room, save, skipUnknownTypes);
    for (const { entity, values, isKept } of loaded) if (!isKept) Object.assign(entity, values);
    if (ownerFor) pickOwners(loaded, ownerFor);
    replaceWorld(room, loaded);
    return loaded.map(({ entity }) => entity);
  } finally {
    loading.delete(room);
  }
}

/** The game may follow a reference to any other entity, so all show their saved values. A throw changes nothing. */
function pickOwners(loaded: readonly Loaded[], ownerFor: NonNullable<LoadOptions['ownerFor']>): void {
  const endPreviews = loaded.filter(({ isKept }) => isKept).map(({ entity, values }) => previewValues(entity, values));
  try {
    for (const each of loaded) each.owner = ownerFor(each.entity, each.owner) ?? each.owner;
  } finally {
    for (const end of endPreviews) end();
  }
}

function replaceWorld(room: Room, loaded: readonly Loaded[]): void {
  const { replicas } = room;
  const kept = new Map(loaded.filter(({ isKept }) => isKept).map(({ entity, values }) => [entity, values]));
  for (const entity of replicas.all()) if (typeOf(entity) && !kept.has(entity)) room.despawn(entity);
  // The host is the authority until every entity has its id, or a reference to a later one would be lost.
  const announceOwners = takeQuietly(kept.keys());
  for (const [entity, values] of kept) {
    Object.assign(entity, values);
    teleport(entity);
  }
  // Even a fixed id is not used again: a guest could take it for old news, if it saw a despawn that this host missed.
  referenceAll(
    replicas,
    loaded.filter(({ isKept }) => !isKept).map(({ entity }) => entity),
    announceOwners,
  );

  for (const { entity, owner, isKept } of loaded) {
    // The host holds the key of one who is reloading, or still joining, for as long as it keeps their place.
    const hasPlace = room.players.includes(owner) || room.$membership.keys.has(owner);
    if (entity.isSpawned && (hasPlace || isKept)) replicas.setOwner(entity, hasPlace ? owner : room.id);
  }
}

/** Pairs each saved entity with an object and its values, and changes nothing. */
function readWorld(room: Room, save: ArrayBuffer | ArrayBufferView, skipUnknownTypes: boolean | undefined): Loaded[] {
  const stream = new BitStream(unseal(SAVE, save));
  const { matches, frame } = reading(SAVE, () => {
    const catalogue = readCatalogue(stream);
    const frame = readChanges(stream, catalogue.shapes, new Map()).entities;
    stream.assertStreamEmpty();
    const used = [...frame.values()].map(({ type }) => type);
    return { frame, matches: matchTypes(catalogue, used, room.replicas.replicas, skipUnknownTypes) };
  });

  const kept = reading(SAVE, () => findKept(room.replicas, frame, matches));
  // Every object exists before any values are read, since they may refer to each other in a circle.
  const entities = new Map<number, Replica>();
  for (const [savedId, { type }] of frame) {
    const match = matches.get(type);
    if (match) entities.set(savedId, kept.get(savedId) ?? new match.Type());
  }
  const resolve: Resolver = (savedId) => entities.get(savedId) ?? findHandWritten(room.replicas, savedId);
  return [...entities].map(([savedId, entity]) => {
    const { type, values, owner } = frame.get(savedId) as StoredEntity;
    const { Type, load } = matches.get(type) as Match;
    const state = reading(SAVE, () => load(values, resolve));
    const isKept = kept.has(savedId);
    return {
      entity,
      isKept,
      owner,
      values: isKept ? valuesToWrite(entity, Type, state) : state,
    };
  });
}
