import { EMPTY } from '../wire/bytes.ts';
import {
  FIRST_INDEX,
  type Frame,
  frameBytes,
  INDEX_MASK,
  isSequenced,
  MAX_FRAME_HEADER_BYTES,
  RELIABLE,
  STATE,
  streamOf,
  USER_CHANNELS,
} from '../wire/frame.ts';
import type { ConnectionCounters } from './counters.ts';
import { MAX_FORWARD_BACKLOG_BYTES, MESSAGE_OVERHEAD_BYTES, PORT_CHANNEL_QUEUE_SHARE } from './limits.ts';
import { HIGH, type Mode } from './modes.ts';
import { Queue } from './queue.ts';
import { type Flow, Scheduler } from './scheduler.ts';

/** Each priority has these lines, and one for each stream's large or backlogged messages, so that they block nothing else. */
const SMALL_LINE = 0;
const RESEND_LINE = 1;
const STATE_LINE = 2;
const FIRST_LARGE_LINE = 3;
/** A stream that has this much unsent is a bulk transfer, however small its messages, and costs less in chunks. */
const BACKLOG_BYTES = 16_384;
const STATE_MODE: Mode = { kind: STATE, rank: HIGH, channel: 0, receipt: 0 };

/** A message on its way out, or a fragment of one. */
export interface Outgoing extends Frame, Mode {
  /** The message's length, which outlives its data. */
  size: number;
  queuedAtMs: number;
  /** The message that this is a fragment of. */
  parent: Outgoing | undefined;
  /** Bytes of the message that have been sent once, and that have arrived. */
  cut: number;
  arrived: number;
  /** Copies in flight. */
  copies: number;
  /** Arrived, or given up. */
  settled: boolean;
}

export interface OutboxOptions {
  counters: ConnectionCounters;
  /** The largest frame that a datagram takes. */
  maxFrameBytes: number;
  limitBytes: number;
  hasPipe: boolean;
  onReceipt(serial: number, delivered: boolean): void;
}

/** Holds messages from `send` until they are settled: numbers them, splits them, and queues lost ones again. */
export class Outbox {
  /** Bytes not yet sent once, by priority. */
  readonly queued = [0, 0, 0, 0];
  /**
   * What counts against the limit. A reliable message counts until it and every earlier one has arrived, which also
   * bounds what the receiver must hold out of order.
   */
  charged = 0;
  /** After a refusal, the `drain` event is owed once `charged` is down to this. */
  drainAtBytes = -1;
  readonly scheduler = new Scheduler<Outgoing>();
  readonly #options: OutboxOptions;
  readonly #reliable = new Queue<Outgoing>();
  readonly #nextIndex: number[] = [];
  /** Bytes not yet sent once, by stream. */
  readonly unsentBytes: number[] = [];
  /** One bit for each port that has a place in line. */
  #pulling = 0;
  /** What other peers' messages cost, until each is settled. */
  #forwardedBytes = 0;
  /** By port, the empty frame that holds its place. */
  readonly #placeholders: Outgoing[] = [];

  constructor(options: OutboxOptions) {
    this.#options = options;
  }

  /** Takes ownership of `data`. False if the queue is full, or the part of it that is open to other peers. */
  add(port: number, data: Uint8Array, mode: Mode, nowMs: number): boolean {
    const { counters, limitBytes, maxFrameBytes, hasPipe } = this.#options;
    const cost = data.length + MESSAGE_OVERHEAD_BYTES;
    if (mode.isForwarded && this.#forwardedBytes >= MAX_FORWARD_BACKLOG_BYTES) return false;
    if (this.charged + cost > limitBytes * (mode.channel === USER_CHANNELS ? PORT_CHANNEL_QUEUE_SHARE : 1)) {
      this.drainAtBytes = Math.min(limitBytes / 2, limitBytes - cost);
      return false;
    }
    const stream = streamOf(mode.kind, mode.channel);
    const index = this.#nextIndex[stream] ?? FIRST_INDEX;
    const message = newOutgoing(port, data, mode, index, nowMs);
    const isLarge = frameBytes(message) > maxFrameBytes;
    const isReliable = mode.kind >= RELIABLE;
    this.#nextIndex[stream] = (index + 1) & INDEX_MASK;
    this.charged += cost;
    if (mode.isForwarded) this.#forwardedBytes += cost;
    this.queued[mode.rank] += data.length;
    counters.messagesSent++;
    counters.messageBytesSent += data.length;
    if (isLarge) counters.messagesSplit++;
    if (isReliable) this.#reliable.push(message);
    const unsentBytes = this.unsentBytes[stream] ?? 0;
    this.unsentBytes[stream] = unsentBytes + data.length;
    const isPiped = isReliable && hasPipe && (isLarge || (unsentBytes >= BACKLOG_BYTES && !isSequenced(mode.kind)));
    this.scheduler.add(message, isLarge || isPiped ? FIRST_LARGE_LINE + stream : SMALL_LINE, mode.rank, isPiped);
    return true;
  }

  /** Gives a port a place in line, where an empty state frame stands for it. */
  requestPull(port: number): void {
    if (this.#pulling & (1 << port)) return;
    this.#pulling |= 1 << port;
    this.#placeholders[port] ??= newOutgoing(port, EMPTY, STATE_MODE, 0, 0);
    this.scheduler.add(this.#placeholders[port], STATE_LINE, HIGH, false);
  }

  /**
   * Takes the next frame of a flow if it fits in `room`, cutting a large message at `maxFrameBytes`. What is returned
   * may be settled already, and is then not to be sent. Unreliable messages queued before `staleMs` are given up.
   */
  take(flow: Flow<Outgoing>, room: number, maxFrameBytes: number, staleMs: number): Outgoing | undefined {
    const head = flow.items.peek() as Outgoing;
    if (head.kind === STATE) this.#pulling &= ~(1 << head.port);
    else if (head.kind < RELIABLE && !head.cut && head.queuedAtMs < staleMs) {
      this.#options.counters.messagesExpired++;
      this.settle(head, false);
    }
    let frame = head;
    if (!head.parent && frameBytes(head) > this.#options.maxFrameBytes) {
      const data = head.data.subarray(head.cut, head.cut + maxFrameBytes - MAX_FRAME_HEADER_BYTES);
      frame = newOutgoing(head.port, data, head, head.index, 0);
      frame.parent = head;
      frame.total = head.size;
      frame.offset = head.cut;
      frame.cut = frame.size;
    }
    if (!head.settled && frameBytes(frame) > room) return undefined;
    const freshBytes = frame === head ? head.size - head.cut : frame.size;
    head.cut += freshBytes;
    this.queued[head.rank] -= freshBytes;
    if (freshBytes) this.unsentBytes[streamOf(head.kind, head.channel)] -= freshBytes;
    if (head.cut === head.size) {
      this.scheduler.shift(flow);
      if (head.kind < RELIABLE) this.charged -= head.size + MESSAGE_OVERHEAD_BYTES;
    }
    if (!frame.settled) this.scheduler.charge(flow, frameBytes(frame));
    return frame;
  }

  /** One copy of a frame is taken to be lost. */
  lose(frame: Outgoing, piped: boolean): void {
    if (--frame.copies || frame.settled) return;
    if (frame.kind < RELIABLE) this.settle(frame, false);
    else {
      this.#options.counters.messagesResent++;
      this.scheduler.add(frame, RESEND_LINE, frame.rank, piped);
    }
  }

  settle(frame: Outgoing, delivered: boolean): void {
    if (frame.settled) return;
    frame.settled = true;
    frame.data = EMPTY;
    const { parent } = frame;
    if (parent) {
      parent.arrived += frame.size;
      if (!delivered || parent.arrived === parent.size) this.settle(parent, delivered);
      return;
    }
    while (this.#reliable.peek()?.settled) {
      this.charged -= (this.#reliable.shift() as Outgoing).size + MESSAGE_OVERHEAD_BYTES;
    }
    if (frame.isForwarded) this.#forwardedBytes -= frame.size + MESSAGE_OVERHEAD_BYTES;
    if (frame.receipt) this.#options.onReceipt(frame.receipt, delivered);
  }
}

function newOutgoing(port: number, data: Uint8Array, mode: Mode, index: number, queuedAtMs: number): Outgoing {
  const { kind, rank, channel, receipt, isForwarded } = mode;
  return {
    kind,
    port,
    channel,
    index,
    total: 0,
    offset: 0,
    data,
    rank,
    receipt,
    isForwarded,
    size: data.length,
    queuedAtMs,
    parent: undefined,
    cut: 0,
    arrived: 0,
    copies: 0,
    settled: false,
  };
}
