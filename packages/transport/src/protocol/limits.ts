/** Sent in a client's first message. A server refuses any other version. */
export const PROTOCOL_VERSION = 1;

/** Characters in one signal: several times the largest session description for data channels. */
export const MAX_SIGNAL_LENGTH = 16_384;
/** Characters in a member's status, which is sent to the whole room. */
export const MAX_STATUS_LENGTH = 256;
/** Members of one room. Bounds the roster that a server can make a client hold. */
export const MAX_ROOM_SIZE = 1024;

/** Payload bytes in one relay frame. */
export const MAX_RELAY_BYTES = 16_384;
/** Charged on top of each relay frame's payload, so that a limit on bytes also limits tiny frames. */
export const RELAY_FRAME_COST_BYTES = 64;
/** Unacknowledged bytes to one member at which the relay says "not now". */
export const RELAY_WINDOW_BYTES = 32_768;
/** Unacknowledged bytes to one member that a sender never exceeds. */
export const RELAY_OVERDRAFT_BYTES = 131_072;
/** A receiver acknowledges once it owes this much. */
export const RELAY_ACK_BYTES = 8192;
