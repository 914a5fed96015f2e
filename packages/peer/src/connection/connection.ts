import type { Clock, Link, LinkListener, Pipe, Timer } from '@rallynet/transport';
import type { Core } from '../core.ts';
import { newCounters } from '../delivery/counters.ts';
import { Inbox } from '../delivery/inbox.ts';
import { sendQueueBytes } from '../delivery/limits.ts';
import type { Mode } from '../delivery/modes.ts';
import { KEEP_ALIVE, Sender } from '../delivery/sender.ts';
import { messageOf } from '../errors.ts';
import type { DisconnectReason } from '../events.ts';
import { FIRST_HANDSHAKE_BYTE } from '../handshake/messages.ts';
import { TimeKeeper } from '../time/time-keeper.ts';
import { EMPTY, Reader, requireWellFormed, Writer } from '../wire/bytes.ts';
import { parseDatagram } from '../wire/datagram.ts';
import {
  CLOSE,
  CONTROL,
  type Frame,
  PING,
  PING_AFTER_STALL,
  PIPE_ACK,
  PONG,
  RELIABLE_ORDERED,
  STATE,
  streamOf,
  USER_CHANNELS,
} from '../wire/frame.ts';
import { DROP_TIMEOUT_MS, readNotice, writeNotice } from './close-notice.ts';
import { Liveness } from './liveness.ts';
import type { ConnectionStatistics } from './statistics.ts';
import { Wire } from './wire.ts';

/** A remote that has the notice closes its link, so one that never answers is not worth more tries. */
const MAX_NOTICE_TRIES = 12;
/** Fragments unconfirmed for this long on a live link were lost in a change of path that we were not told of. */
const MAX_PIPE_STALL_MS = 10_000;
/** Keeps rounding, or a timer that fires early, from making a busy loop. */
const MIN_TIMER_MS = 0.5;

/** What a finished handshake hands over. */
export interface Introduction {
  link: Link;
  incoming: boolean;
  pingMs: number;
  /** The remote's clock, half a ping ago. */
  remoteMs: number;
  maxMessageBytes: number;
  /** The table that the remote can decompress with, or 0. */
  tableId: number;
  /** Hears handshake datagrams that come late. */
  onHandshake?(data: Uint8Array): void;
}

/** One remote: joins its link to the delivery layer, keeps time with it, and closes in order. */
export class Connection {
  readonly id: string;
  readonly link: Link;
  readonly incoming: boolean;
  readonly maxMessageBytes: number;
  readonly mtuBytes: number;
  readonly tableId: number;
  readonly time = new TimeKeeper();
  readonly liveness: Liveness;
  readonly listener: LinkListener;
  /** Resolves once the link is closed. */
  readonly ended: Promise<void>;
  /** The indices that the remote has given to the names of RPCs. */
  readonly rpcMap: Map<string, number> = new Map();
  /** What we last called it by. */
  dialledAddress = '';
  staticData = EMPTY;
  isOpen = true;
  readonly #core: Core;
  readonly #clock: Clock;
  readonly #counters = newCounters();
  readonly #wire: Wire;
  readonly #sender: Sender;
  readonly #inbox: Inbox;
  readonly #connectedAtMs: number;
  /** The byte counts when the current second began. */
  #second: { atMs: number; sent: number; received: number };
  #sentPerSecond = 0;
  #receivedPerSecond = 0;
  #resolveEnded: (() => void) | undefined;
  #hasEnded = false;
  #timer: Timer | undefined;
  #timerAtMs = Infinity;
  /** Set while a flush is queued. */
  #queuedAtMs: number | undefined;
  #flushing = false;
  #pingToAnswer = 0;
  #notice = EMPTY;
  #noticeTries = 0;

  constructor(core: Core, introduction: Introduction) {
    const { link, pingMs } = introduction;
    const { transport, settings } = core;
    const counters = this.#counters;
    const nowMs = transport.clock.now();
    const flush = (): void => this.#flush();
    const wire = new Wire(core, flush);
    const outgoing = (pipe: Pipe, isOrdered: boolean): Pipe =>
      wire.outgoing(pipe, isOrdered, (data) => {
        counters.bytesSent += data.length;
        if (!isOrdered) counters.datagramsSent++;
        core.onBytes(this.id, data, true);
      });
    const datagrams = outgoing(link.datagrams, false);
    this.id = link.remoteAddress;
    this.link = link;
    this.incoming = introduction.incoming;
    this.tableId = introduction.tableId;
    this.maxMessageBytes = Math.min(settings.maxMessageBytes, introduction.maxMessageBytes);
    this.mtuBytes = datagrams.maxBytes;
    this.liveness = new Liveness(settings.timeoutMs, nowMs);
    this.time.add(pingMs, introduction.remoteMs, nowMs);
    this.ended = new Promise((resolve) => {
      this.#resolveEnded = resolve;
    });
    this.#core = core;
    this.#clock = transport.clock;
    this.#wire = wire;
    this.#connectedAtMs = nowMs;
    this.#second = { atMs: nowMs, sent: 0, received: 0 };
    this.#sender = new Sender({
      datagrams,
      ordered: link.ordered && outgoing(link.ordered, true),
      counters,
      pacesItself: link.pacesItself,
      limitBytes: sendQueueBytes(this.maxMessageBytes),
      roundTripMs: pingMs,
      control: (type) => this.#writeControl(type),
      pull: (port, maxBytes, serial) => (this.isOpen ? core.pull(this, port, maxBytes, serial) : undefined),
      onStateFate: (port, serial, delivered) => this.isOpen && core.onStateFate(this, port, serial, delivered),
      onReceipt: (serial, delivered) => core.onReceipt(this, serial, delivered),
      onCloseFate: (delivered) => (delivered || this.#noticeTries >= MAX_NOTICE_TRIES) && this.end(),
    });
    this.#sender.flight.restart(link.pacesItself);
    this.#inbox = new Inbox({
      counters,
      maxMessageBytes: this.maxMessageBytes,
      onMessage: (message) => this.isOpen && core.onMessage(this, message),
      onProgress: (partial) => core.onProgress(this, partial),
    });
    const onDatagram = wire.impair((data) => this.#receive(data, false), false);
    this.listener = {
      onDatagram: (data) => (data[0] >= FIRST_HANDSHAKE_BYTE ? introduction.onHandshake?.(data) : onDatagram(data)),
      onOrdered: wire.impair((data) => this.#receive(data, true), true),
      onReady: flush,
      onPathChange: () => {
        this.#sender.flight.restart(link.pacesItself);
        this.#sender.bulk.restart();
        this.time.refresh();
        this.#queueControl(KEEP_ALIVE);
      },
      onClose: () => wire.afterDelay(() => this.end('link-closed')),
    };
  }

  get queuedBytes(): number {
    return this.#sender.outbox.queued.reduce((sum, bytes) => sum + bytes);
  }

  get portBacklogBytes(): number {
    return this.#sender.outbox.unsentBytes[streamOf(RELIABLE_ORDERED, USER_CHANNELS)];
  }

  /** Takes ownership of `data`. False if the send queue is full. */
  send(port: number, data: Uint8Array, mode: Mode): boolean {
    return this.#sender.outbox.add(port, data, mode, this.#queueFlush());
  }

  requestPull(port: number): void {
    this.#sender.outbox.requestPull(port);
    this.#queueFlush();
  }

  ping(): void {
    this.#queueControl(PING);
  }

  /** The slow work: timeouts, keep-alives and pings. `elapsedMs` leaves out the time that we were stalled. */
  beat(nowMs: number, elapsedMs: number, wasStalled: boolean): void {
    const { liveness, time } = this;
    const { bulk, flight } = this.#sender;
    const { bytesSent, bytesReceived } = this.#counters;
    const { atMs, sent, received } = this.#second;
    if (nowMs - atMs >= 1000) {
      const perSecond = 1000 / (nowMs - atMs);
      this.#sentPerSecond = (bytesSent - sent) * perSecond;
      this.#receivedPerSecond = (bytesReceived - received) * perSecond;
      this.#second = { atMs: nowMs, sent: bytesSent, received: bytesReceived };
    }
    liveness.pass(nowMs, elapsedMs);
    if (liveness.silentMs >= liveness.timeoutMs) {
      this.end('timeout');
      return;
    }
    if (liveness.takeRepair(flight.timeoutMs)) this.link.repair?.();
    if (liveness.takeProbe(flight.timeoutMs)) this.#queueControl(KEEP_ALIVE);
    if (wasStalled) {
      time.onStall();
      this.#queueControl(PING_AFTER_STALL);
    } else if (time.isDue(nowMs, this.#core.settings.occasionalPing)) this.ping();
    // Quiet only pauses the count, since an idle link is quiet before each keep-alive.
    if (bulk.inFlight && !liveness.isQuiet) bulk.stalledMs += elapsedMs;
    if (bulk.stalledMs > MAX_PIPE_STALL_MS) {
      bulk.restart();
      this.#queueFlush();
    }
  }

  /** Delivers what is queued, for up to `timeoutMs`, then tells the remote `remoteReason` and closes the link. */
  close(reason: DisconnectReason, message = '', timeoutMs = 0, remoteReason = reason): void {
    if (this.#hasEnded) return;
    if (this.isOpen) {
      this.#notice = writeNotice(remoteReason, message);
      this.#core.board.addClosing(this);
    }
    const giveUp = (): void => {
      this.#sender.controls = 1 << CLOSE;
      this.#flushing = true;
      if (!this.#hasEnded) this.#sender.sendDatagram(this.#clock.now(), 0);
      this.end();
    };
    // A flush runs the user's code with a datagram half written, so the notice must wait for it.
    if (timeoutMs || this.#flushing) {
      // Each close has a timer of its own, so the earliest deadline holds.
      const timer = this.#clock.setTimer(timeoutMs, giveUp);
      this.ended.then(() => timer.cancel());
    }
    this.#disconnect(reason, message);
    // At once, because a page that is closing gets no later turn.
    this.#flush();
    if (!(timeoutMs || this.#flushing)) giveUp();
  }

  /** Closes the link without a word. */
  end(reason: DisconnectReason = 'closed', message = ''): void {
    if (this.#hasEnded) return;
    this.#hasEnded = true;
    this.#resolveEnded?.();
    this.#timer?.cancel();
    this.#wire.afterDelay(() => this.link.close());
    this.#core.board.closing.delete(this);
    this.#disconnect(reason, message);
  }

  statistics(): ConnectionStatistics {
    const { flight, outbox } = this.#sender;
    const [immediate, high, medium, low] = outbox.queued;
    return {
      ...this.#counters,
      path: this.link.path,
      connectedAtMs: this.#connectedAtMs,
      pingMs: this.time.averageMs,
      loss: flight.loss,
      bytesSentPerSecond: this.#sentPerSecond,
      bytesReceivedPerSecond: this.#receivedPerSecond,
      queuedBytes: this.queuedBytes,
      queuedBytesByPriority: { immediate, high, medium, low },
      bytesInFlight: flight.bytes,
      heldBytes: this.#inbox.heldBytes,
      congestionWindowBytes: flight.congestion?.bytes ?? Infinity,
    };
  }

  #disconnect(reason: DisconnectReason, message: string): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    this.#core.onDisconnect(this, reason, message);
  }

  #receive(bytes: Uint8Array, isOrdered: boolean): void {
    if (this.#hasEnded) return;
    // Node's Buffer would reach the user, and its `slice` does not copy.
    const data = bytes.constructor === Uint8Array ? bytes : new Uint8Array(bytes);
    const nowMs = this.#clock.now();
    this.#counters.bytesReceived += data.length;
    this.#core.onBytes(this.id, data, false);
    try {
      if (isOrdered) {
        this.liveness.hear(nowMs);
        this.#sender.controls |= 1 << PIPE_ACK;
        this.#sender.arrivals.owe(nowMs);
        for (const frame of this.#sender.bulk.read(data)) this.#accept(frame);
      } else this.#receiveDatagram(data, nowMs);
    } catch (error) {
      if (this.isOpen) this.close('protocol-error', messageOf(error), DROP_TIMEOUT_MS);
      else this.end();
    }
    this.#queueFlush();
  }

  #receiveDatagram(data: Uint8Array, nowMs: number): void {
    const { arrivals, flight } = this.#sender;
    const datagram = parseDatagram(data);
    const isNumbered = datagram && datagram.number >= 0;
    const number = isNumbered ? arrivals.see(datagram.number, this.liveness.isQuiet) : 0;
    this.#counters.datagramsReceived++;
    if (!datagram || (isNumbered && !number)) {
      this.#counters.datagramsIgnored++;
      return;
    }
    const isNews = datagram.acknowledged >= 0 && flight.acknowledge(datagram.acknowledged, datagram.mask, nowMs);
    // Only news shows that the remote is alive: a replay must not keep a dead connection open.
    if (isNews || number) this.liveness.hear(nowMs);
    if (!number) return;
    let notice: Uint8Array | undefined;
    for (const frame of datagram.frames) {
      if (frame.kind === CONTROL && frame.port === CLOSE) notice = frame.data;
      else if (frame.kind === CONTROL) this.#readControl(frame, nowMs);
      else if (frame.kind !== STATE) this.#accept(frame);
      else if (this.isOpen && !this.#core.onState(this, frame)) return;
    }
    arrivals.accept(number, nowMs);
    // Last, because the notice of a hurried close shares its datagram with messages.
    if (!notice) return;
    const [reason, message] = readNotice(new Reader(notice));
    this.#sender.sendDatagram(nowMs, 0);
    this.end(reason, message);
  }

  #accept(frame: Frame): void {
    // A closing connection still acknowledges, so that a remote that is closing too can finish.
    if (!this.isOpen) return;
    this.#inbox.accept(frame);
    requireWellFormed(this.#inbox.heldBytes <= 2 * sendQueueBytes(this.maxMessageBytes));
  }

  #readControl({ port: type, data }: Frame, nowMs: number): void {
    const reader = new Reader(data);
    const sender = this.#sender;
    if (type <= PING_AFTER_STALL) {
      this.#pingToAnswer = reader.uint();
      sender.controls |= 1 << PONG;
      if (type === PING_AFTER_STALL) this.time.refresh();
    } else if (type === PONG) this.time.onPong(reader.uint(), reader.time(), nowMs);
    else if (type === PIPE_ACK) sender.bulk.readAck(reader, nowMs);
  }

  #writeControl(type: number): Uint8Array {
    if (type === PIPE_ACK) return this.#sender.bulk.writeAck();
    if (type === CLOSE) {
      this.#noticeTries++;
      return this.#notice;
    }
    const writer = new Writer(9);
    const nowMs = this.#clock.now();
    return (type === PONG ? writer.uint(this.#pingToAnswer).time(nowMs) : writer.uint(this.time.onPing(nowMs))).done();
  }

  #queueControl(type: number): void {
    this.#sender.controls |= 1 << type;
    this.#queueFlush();
  }

  /** Waits for the running code to return, so that what it sends shares datagrams. Returns the time of the batch. */
  #queueFlush(): number {
    if (this.#queuedAtMs === undefined) {
      this.#queuedAtMs = this.#clock.now();
      this.#clock.defer(() => {
        this.#queuedAtMs = undefined;
        this.#flush();
      });
    }
    return this.#queuedAtMs;
  }

  #flush(): void {
    if (this.#flushing || this.#hasEnded) return;
    const sender = this.#sender;
    const nowMs = this.#clock.now();
    const staleMs = nowMs - (this.#core.settings.unreliableTimeoutMs || Infinity);
    this.#flushing = true;
    let wakeAtMs = sender.flush(nowMs, staleMs);
    if (!this.isOpen && !sender.outbox.charged && !this.#noticeTries) {
      sender.controls |= 1 << CLOSE;
      wakeAtMs = sender.flush(nowMs, staleMs);
    }
    this.#flushing = false;
    if (wakeAtMs < this.#timerAtMs && !this.#hasEnded) {
      this.#timer?.cancel();
      this.#timerAtMs = wakeAtMs;
      this.#timer = this.#clock.setTimer(Math.max(MIN_TIMER_MS, wakeAtMs - nowMs), () => {
        this.#timerAtMs = Infinity;
        this.#flush();
      });
    }
    if (this.isOpen && sender.outbox.charged <= sender.outbox.drainAtBytes) {
      sender.outbox.drainAtBytes = -1;
      this.#core.emit('drain', { id: this.id });
    }
  }
}
