import { distance, EMPTY, requireWellFormed } from '../wire/bytes.ts';
import {
  FIRST_INDEX,
  type Frame,
  INDEX_BITS,
  INDEX_MASK,
  isSequenced,
  RELIABLE,
  RELIABLE_ORDERED,
  streamOf,
  UNRELIABLE,
} from '../wire/frame.ts';
import type { ConnectionCounters } from './counters.ts';
import {
  MAX_LARGEST_UNRELIABLE_PARTIALS,
  MAX_UNRELIABLE_PARTIALS,
  MAX_WRAPPER_BYTES,
  MESSAGE_OVERHEAD_BYTES,
  maxUnreliableBytes,
  UNRELIABLE_PARTIAL_LIFE_MESSAGES,
} from './limits.ts';

/** A message of which some fragments have arrived. */
export interface PartialMessage {
  readonly port: number;
  readonly total: number;
  /** By offset. Memory grows with what arrives, never with what is claimed. */
  readonly fragments: Map<number, Uint8Array>;
  received: number;
}

export interface InboxOptions {
  counters: ConnectionCounters;
  maxMessageBytes: number;
  onMessage(message: Frame): void;
  onProgress(partial: PartialMessage): void;
}

/** Turns frames, which may be repeated and in any order, into messages that keep their mode's guarantee. */
export class Inbox {
  /** What waits here, overhead included. The connection holds it to a limit. */
  heldBytes = 0;
  readonly #options: InboxOptions;
  readonly #expected: number[] = [];
  /** Reliable messages that came early. Unordered ones were delivered, and are kept only to spot a repeat. */
  readonly #early = new Map<number, Frame>();
  readonly #partials = new Map<number, PartialMessage>();
  /** The unreliable ones among `#partials`, each with the count of messages at which it is too old. */
  readonly #expiries = new Map<number, number>();
  #unreliableBytes = 0;
  #lentKey = -1;
  #lentOffset = 0;

  constructor(options: InboxOptions) {
    this.#options = options;
  }

  /** Throws if the frame breaks the protocol. */
  accept(frame: Frame): void {
    const { kind, index } = frame;
    const stream = streamOf(kind, frame.channel);
    const base = stream * 2 ** INDEX_BITS;
    const ahead = kind === UNRELIABLE ? 0 : distance(index, this.#expected[stream] ?? FIRST_INDEX, INDEX_BITS);
    if (ahead < 0 || (ahead && this.#early.has(base + index))) {
      this.#options.counters.messagesIgnored++;
      if (frame.total) this.#forget(base + index);
      return;
    }
    if (frame.total && !this.#assemble(frame, base + index)) return;
    if (ahead && !isSequenced(kind)) {
      if (kind === RELIABLE) this.#deliver(frame);
      // A copy, so that a few bytes do not keep a whole datagram alive.
      frame.data = kind === RELIABLE ? EMPTY : frame.data.slice();
      this.#early.set(base + index, frame);
      this.heldBytes += frame.data.length + MESSAGE_OVERHEAD_BYTES;
      return;
    }
    this.#deliver(frame);
    let next = (index + 1) & INDEX_MASK;
    for (; this.#early.size; next = (next + 1) & INDEX_MASK) {
      const early = this.#early.get(base + next);
      if (!early) break;
      this.#early.delete(base + next);
      this.heldBytes -= early.data.length + MESSAGE_OVERHEAD_BYTES;
      if (kind === RELIABLE_ORDERED) this.#deliver(early);
    }
    this.#expected[stream] = next;
  }

  #deliver(message: Frame): void {
    const { counters } = this.#options;
    counters.messagesReceived++;
    counters.messageBytesReceived += message.data.length;
    this.#options.onMessage(message);
  }

  /** Stores a fragment. If it was the last, makes `frame` the whole message and returns true. */
  #assemble(frame: Frame, key: number): boolean {
    const { port, total, offset, data } = frame;
    const { counters, maxMessageBytes } = this.#options;
    const isReliable = frame.kind >= RELIABLE;
    if (counters.messagesReceived > (this.#expiries.get(key) ?? Infinity)) this.#forget(key);
    let partial = this.#partials.get(key);
    if (!partial) {
      const maxBytes = isReliable ? maxMessageBytes : maxUnreliableBytes(maxMessageBytes);
      requireWellFormed(total <= maxBytes + MAX_WRAPPER_BYTES);
      partial = { port, total, fragments: new Map(), received: 0 };
      this.#partials.set(key, partial);
      this.heldBytes += MESSAGE_OVERHEAD_BYTES;
      if (!isReliable) {
        const expiries = this.#expiries.set(key, counters.messagesReceived + UNRELIABLE_PARTIAL_LIFE_MESSAGES);
        this.#unreliableBytes += total;
        for (const [oldest] of expiries) {
          const hasRoom = this.#unreliableBytes <= MAX_LARGEST_UNRELIABLE_PARTIALS * maxBytes;
          if (hasRoom && expiries.size <= MAX_UNRELIABLE_PARTIALS) break;
          this.#forget(oldest);
        }
      }
    }
    requireWellFormed(total === partial.total);
    if (partial.fragments.has(offset)) {
      counters.messagesIgnored++;
      return false;
    }
    partial.fragments.set(offset, data);
    partial.received += data.length;
    this.heldBytes += data.length + MESSAGE_OVERHEAD_BYTES;
    if (partial.received < total) {
      this.#lend(key, offset);
      this.#options.onProgress(partial);
      return false;
    }
    if (data.length < total) {
      frame.data = new Uint8Array(total);
      for (const [at, fragment] of partial.fragments) frame.data.set(fragment, at);
    }
    this.#forget(key);
    return true;
  }

  /**
   * A fragment is a view, which keeps all that it came with alive. Only the newest may stay one, since its message is
   * often finished before a copy would have been of use.
   */
  #lend(key: number, offset: number): void {
    const fragments = this.#partials.get(this.#lentKey)?.fragments;
    const lent = fragments?.get(this.#lentOffset);
    if (lent && 1.1 * lent.length < lent.buffer.byteLength) fragments?.set(this.#lentOffset, lent.slice());
    this.#lentKey = key;
    this.#lentOffset = offset;
  }

  #forget(key: number): void {
    const partial = this.#partials.get(key);
    if (!partial) return;
    this.#partials.delete(key);
    this.heldBytes -= partial.received + (partial.fragments.size + 1) * MESSAGE_OVERHEAD_BYTES;
    if (this.#expiries.delete(key)) this.#unreliableBytes -= partial.total;
  }
}
