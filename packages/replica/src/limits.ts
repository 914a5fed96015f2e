/** The tick rate travels in eight bits of each state. */
export const MAX_TICK_RATE = 240;

/** Each world has one of the peer's ports. */
export const MAX_WORLD_ID = 15;

/** Entities that one remote player may own here, unless the manager is told otherwise. */
export const DEFAULT_MAX_ENTITIES_PER_OWNER = 4096;

/**
 * What the strings and collections of an entity that a remote player writes may hold, as `weigh` counts them. It is
 * under the peer's largest message, so that no player can make an entity that cannot be sent to a newcomer.
 */
export const MAX_PLAYER_ENTITY_BYTES = 15 << 20;

/** Items in the collections that one state changes. Nested ones multiply, long before they can be weighed. */
export const MAX_ITEMS_PER_STATE = 1 << 24;

/** Entities in one world. */
export const MAX_ENTITIES = 1 << 19;

/** Network ids below this are the game's to choose. Generated ones start here. */
export const FIRST_GENERATED_ID = 2 ** 51;

/** Bounds the table that a remote can make us keep. An entity whose owner changes takes two slots for a while. */
export const MAX_SLOTS = 1 << 20;

/** Ticks are held in 32-bit integers. */
export const MAX_TICK = 2 ** 31 - 1;

/** Table entries, beyond twice its entity limit, that another player may use. Spawns past it are refused. */
export const SPARE_SLOTS = 8192;

/** Records queued beyond one per entity, or messages held behind a full queue. Past it, the remote is dropped. */
export const MAX_BACKLOG = 65_536;

/** Records queued from which a mesh's host no longer repeats owners' despawns, or one player could have the others dropped. */
export const MAX_ECHO_BACKLOG = 32_768;

/** Each push by a remote starts a whole download. It may push once in this time, and that many times ahead of it. */
export const PUSH_INTERVAL_MS = 1000;
export const PUSH_BURST = 32;

/** Unanswered probes of the host. Well under the backlog, or one mesh peer could make another drop the host. */
export const MAX_PROBES = 16_384;

/** How long a mesh guest keeps a leaver's entities for the word of a host that it is not paired with. */
export const PAIRING_WAIT_MS = 2000;

/** Despawned ids remembered, at least, so that a stale copy cannot come back. */
export const TOMBSTONES = 16_384;

/** A page of a download ends at this many records, or on reaching this many bytes. */
export const PAGE_RECORDS = 256;
export const PAGE_BYTES = 4096;

/** Unconfirmed pages, each counted by how full it is. Keeps a large download from filling the peer's send queue. */
export const PAGES_IN_FLIGHT = 16;

/** The same, ahead of a message that would be wrong if it overtook them: a change of hands, or a goodbye. */
export const URGENT_PAGES_IN_FLIGHT = 256;

/** States of one entity held for a connection: a base, and those not yet acknowledged. The next one goes reliably. */
export const HISTORY_WINDOW = 32;

/** Entities in one snapshot. Bounds the work that one datagram can ask for. */
export const SNAPSHOT_ENTITIES = 4096;

/** Numbers in one type, outside its collections. They are coded from one buffer of fixed size. */
export const MAX_LANES = 8192;

/** The default, and the greatest, `maxLength` of a string, bytes, array or map field. */
export const DEFAULT_MAX_LENGTH = 4096;
export const MAX_LENGTH = 1 << 20;

/** Characters in a peer's id. */
export const MAX_ID_LENGTH = 1024;

/** Serialisation channels of one replica. */
export const CHANNELS = 16;
