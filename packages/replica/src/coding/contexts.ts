// Where each kind of value keeps its probabilities in a model. Numbers take 16 contexts each, and flags one.

export const GAP = 0;
export const AGE = 16;
export const STAMP = 32;
export const META = 48;
/** Two sets: for a baseline that had settled, and for one that had not. */
export const PHASE = 64;
export const TYPE = 96;
export const ID = 112;
export const EPOCH = 128;
export const SLOT = 144;
export const RECORD = 160;
export const PARTY = 176;
export const LENGTH = 192;
export const COPY_COUNT = 208;
export const COPY_FROM = 224;
/** Eight sets, shared in turn by the lanes of a collection's item. */
export const ITEM = 240;
/** 64 flags, shared in turn by the lanes of all types. */
export const LANE_DIFFERS = 368;
/** 16 flags, shared in turn by the blobs of a row. */
export const BLOB_DIFFERS = 432;
/** Eight flags: one for each payload of a construction, and the last for every other payload. */
export const HAS_PAYLOAD = 448;
/** Two contexts. */
export const ENTRY = 456;
/** Two flags, like `PHASE`. */
export const IRREGULAR = 459;
export const WIDE_TEXT = 461;
export const HIDDEN = 462;
export const ID_FAR = 463;
export const SAME_CREATOR = 464;
/** Two contexts. */
export const MANNER = 465;
export const HAS_CHANNELS = 467;
/** The tables follow the odds. The first is for how many entries a `NEXT` stands for. */
export const TABLES = 480;
/** 16 tables, for the starts of entries. The last also serves for how many quiet lanes hold. */
export const START_TABLES = 512;
export const QUIET_TABLE = 992;
export const LANE_TABLES = 1024;

/** The tables of one lane: 16 hints, by 32 sizes. */
export const LANE_CONTEXTS = 512;

/** Lanes past this many, over all types, share contexts with earlier ones. Bounds a model to 132 KiB. */
export const MODELLED_LANES = 64;
