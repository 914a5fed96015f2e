const MIB = 1 << 20;

export const DEFAULT_MAX_MESSAGE_BYTES = 16 * MIB;
/** The range of the `maxMessageBytes` option. The low end leaves room for static data. */
export const LOWEST_MAX_MESSAGE_BYTES = 1 << 16;
export const HIGHEST_MAX_MESSAGE_BYTES = 256 * MIB;
/** A wrapped message is this much longer than the user's. */
export const MAX_WRAPPER_BYTES = 9;
/** What holding a message or fragment costs besides its bytes, so that empty ones count against limits too. */
export const MESSAGE_OVERHEAD_BYTES = 128;
/** How full the first port channel may make the send queue. Rooms use it, and cannot wait for `drain` as a user can. */
export const PORT_CHANNEL_QUEUE_SHARE = 1.125;
/** A forwarder queues no more for one peer than this, so that others cannot crowd out its own messages. */
export const MAX_FORWARD_BACKLOG_BYTES = 4 << 20;
/**
 * Unfinished unreliable messages kept per connection, and their total size in those of the largest. A lost fragment
 * never comes, so the oldest makes way. A sender interleaves the fragments of all its streams and priorities.
 */
export const MAX_UNRELIABLE_PARTIALS = 256;
export const MAX_LARGEST_UNRELIABLE_PARTIALS = 8;
/** One is given up after this many other messages, well before its index can wrap and come to name another. */
export const UNRELIABLE_PARTIAL_LIFE_MESSAGES = 1 << 22;

/** The most that a sender holds for one connection. A receiver holds at most twice this of what it cannot deliver yet. */
export function sendQueueBytes(maxMessageBytes: number): number {
  return 2 * Math.max(MIB, maxMessageBytes);
}

/** One lost fragment loses a whole unreliable message, so a larger one would seldom arrive. */
export function maxUnreliableBytes(maxMessageBytes: number): number {
  return sendQueueBytes(maxMessageBytes) / 32;
}
