import type { Pipe } from '@rallynet/transport';
import { Writer } from '../wire/bytes.ts';
import { DATAGRAM_HEADER_BYTES } from '../wire/datagram.ts';
import { CLOSE, CONTROL, frameBytes, PING_AFTER_STALL, PIPE_ACK, RELIABLE, STATE, writeFrame } from '../wire/frame.ts';
import { Arrivals, SHORT_MASK_BYTES } from './arrivals.ts';
import { BulkPipe, PIPE_WINDOW_CHUNKS } from './bulk-pipe.ts';
import type { ConnectionCounters } from './counters.ts';
import { Flight, type Sent } from './flight.ts';
import { HIGH } from './modes.ts';
import { Outbox, type Outgoing } from './outbox.ts';
import type { Flow } from './scheduler.ts';
import { Spacing } from './spacing.ts';

/** A bit of `controls` that writes no frame, and only makes a datagram leave. */
export const KEEP_ALIVE = 5;
/** Controls that are sent again when lost. */
const RELIABLE_CONTROLS = (1 << PING_AFTER_STALL) | (1 << PIPE_ACK) | (1 << CLOSE);
const MIN_STATE_BYTES = 256;
const SMALL_MESSAGE_BYTES = 256;
/** A small message whose turn has come may pass the congestion window by this much, rather than wait for bulk data. */
const SMALL_HEADROOM_BYTES = 1200;
/**
 * Small urgent reliable messages go out twice, which hides a loss in a frame's time rather than a round trip. That is
 * not worth its bytes on a link that is short, or has shown itself to be clean.
 */
const REPEAT_MIN_ROUND_TRIP_MS = 20;
/** How long the second copy waits for a datagram to ride on. */
const REPEAT_DELAY_MS = 20;

export interface SenderOptions {
  datagrams: Pipe;
  ordered: Pipe | undefined;
  counters: ConnectionCounters;
  pacesItself: boolean;
  limitBytes: number;
  roundTripMs: number;
  /** Makes a control's payload at the moment that it leaves. */
  control(type: number): Uint8Array;
  pull(port: number, maxBytes: number, serial: number): Uint8Array | undefined;
  onStateFate(port: number, serial: number, delivered: boolean): void;
  onReceipt(serial: number, delivered: boolean): void;
  onCloseFate(delivered: boolean): void;
}

/** Fills datagrams, and the ordered pipe, for as long as the link has room. Nothing is queued behind a busy link. */
export class Sender {
  readonly arrivals: Arrivals;
  readonly outbox: Outbox;
  readonly flight: Flight;
  readonly bulk: BulkPipe;
  /** One bit for each type of control that is waiting to leave. A pipe acknowledgement waits as others do. */
  controls = 0;
  readonly #options: SenderOptions;
  readonly #writer: Writer;
  readonly #maxFrameBytes: number;
  readonly #spacing = new Spacing();
  #repeats: Outgoing[] = [];
  #repeatAtMs = Infinity;

  constructor(options: SenderOptions) {
    const { datagrams, ordered } = options;
    this.#options = options;
    this.arrivals = new Arrivals(options.pacesItself);
    this.#writer = new Writer(datagrams.maxBytes);
    this.#maxFrameBytes = datagrams.maxBytes - DATAGRAM_HEADER_BYTES;
    this.outbox = new Outbox({ ...options, maxFrameBytes: this.#maxFrameBytes, hasPipe: !!ordered });
    this.bulk = new BulkPipe(this.outbox, ordered?.maxBytes ?? 0);
    this.flight = new Flight(options.roundTripMs, (sent, arrived) => this.#onFate(sent, arrived));
  }

  /** Sends what the link takes. Returns when to call again, if the link does not become ready first. */
  flush(nowMs: number, staleMs: number): number {
    const { datagrams, ordered } = this.#options;
    const { flight, bulk, arrivals } = this;
    if (flight.detectLoss(nowMs)) this.controls |= 1 << KEEP_ALIVE;
    for (;;) {
      const { opensAtMs } = this.#spacing;
      const isOpen = opensAtMs <= nowMs && datagrams.canSend();
      const isPipeOpen = bulk.inFlight < PIPE_WINDOW_CHUNKS && !!ordered?.canSend();
      const flow = this.#nextFlow(isOpen, isPipeOpen);
      const isDue =
        isOpen && (this.controls & ~(1 << PIPE_ACK) || Math.min(arrivals.dueAtMs, this.#repeatAtMs) <= nowMs);
      if (isDue || (flow && !flow.piped)) this.sendDatagram(nowMs, staleMs);
      else if (flow) ordered?.send(bulk.write(flow));
      else if (opensAtMs > nowMs) return Math.min(flight.lossAtMs, opensAtMs);
      else return Math.min(flight.lossAtMs, isOpen ? Math.min(arrivals.dueAtMs, this.#repeatAtMs) : Infinity);
    }
  }

  /** Sends one datagram, ready or not, unless there turns out to be nothing to put in it. */
  sendDatagram(nowMs: number, staleMs: number): void {
    const { datagrams, control } = this.#options;
    const { flight } = this;
    const writer = this.#writer;
    const number = flight.nextNumber;
    writer.length = 0;
    const takesState = this.arrivals.write(writer) <= SHORT_MASK_BYTES;
    const ackBytes = writer.length;
    const sent: Sent = {
      number,
      atMs: nowMs,
      frames: [],
      bytes: 0,
      controls: this.controls,
      statePort: -1,
      lost: false,
    };
    this.controls = 0;
    writer.uint(number, 2);
    for (let type = 0; type <= CLOSE; type++) {
      if (!(sent.controls & (1 << type))) continue;
      const payload = control(type);
      writer
        .uint((CONTROL << 5) | type)
        .varNumber(payload.length)
        .bytes(payload);
    }
    this.#fill(sent, takesState, staleMs);
    if (sent.controls || writer.length > ackBytes + 2) {
      sent.bytes = writer.length;
      flight.add(sent);
    } else writer.length = ackBytes;
    if (writer.length < 2) return;
    if (this.#options.pacesItself && 2 * writer.length < datagrams.maxBytes) {
      this.#spacing.onSent(nowMs, flight.loss, flight.roundTripMs);
    }
    datagrams.send(writer.done());
  }

  #nextFlow(isOpen: boolean, isPipeOpen: boolean): Flow<Outgoing> | undefined {
    const { flight, outbox } = this;
    const flow = outbox.scheduler.next(isOpen, isPipeOpen);
    if (!flow || flow.piped) return flow;
    const { kind, size } = flow.items.peek() as Outgoing;
    const extraBytes = kind !== STATE && size <= SMALL_MESSAGE_BYTES ? SMALL_HEADROOM_BYTES : 0;
    return flight.hasRoom(extraBytes) ? flow : outbox.scheduler.next(false, isPipeOpen);
  }

  #fill(sent: Sent, takesState: boolean, staleMs: number): void {
    const { outbox, flight } = this;
    const { scheduler } = outbox;
    const writer = this.#writer;
    const hasRoom = flight.hasRoom();
    const repeats = !flight.isClean && flight.roundTripMs > REPEAT_MIN_ROUND_TRIP_MS;
    const toRepeat: Outgoing[] = [];
    let end = this.#options.datagrams.maxBytes;
    // State has no length, so it is written last.
    let state: Uint8Array | undefined;
    for (let flow = this.#nextFlow(true, false); flow; flow = this.#nextFlow(true, false)) {
      const room = end - writer.length;
      const isState = flow.items.peek()?.kind === STATE;
      if (isState && (state || !takesState || room <= MIN_STATE_BYTES)) break;
      const frame = outbox.take(flow, room, this.#maxFrameBytes, staleMs);
      if (!frame) break;
      if (isState) {
        state = this.#options.pull(frame.port, room - 1, sent.number);
        if (!state) continue;
        sent.statePort = frame.port;
        end -= 1 + state.length;
        scheduler.charge(flow, state.length);
      } else if (!frame.settled) {
        this.#write(sent, frame);
        const isSmall = frame.size <= SMALL_MESSAGE_BYTES;
        if (repeats && isSmall && frame.kind >= RELIABLE && frame.rank <= HIGH) toRepeat.push(frame);
      }
    }
    const isNew = toRepeat.length > 0;
    for (const frame of this.#repeats) {
      if (frame.settled || !hasRoom) continue;
      if (writer.length + frameBytes(frame) <= end) this.#write(sent, frame);
      else if (!isNew && this.#repeatAtMs > sent.atMs) toRepeat.push(frame);
    }
    this.#repeats = toRepeat;
    if (isNew) this.#repeatAtMs = sent.atMs + REPEAT_DELAY_MS;
    else if (!toRepeat.length) this.#repeatAtMs = Infinity;
    if (!state) return;
    writer.uint((STATE << 5) | sent.statePort).bytes(state);
    outbox.requestPull(sent.statePort);
  }

  #write(sent: Sent, frame: Outgoing): void {
    writeFrame(this.#writer, frame, sent.frames.at(-1));
    frame.copies++;
    sent.frames.push(frame);
  }

  #onFate(sent: Sent, arrived: boolean): void {
    const options = this.#options;
    if (sent.lost) options.counters.datagramsLost += arrived ? -1 : 1;
    const toResend = arrived ? 0 : sent.controls & RELIABLE_CONTROLS;
    if (toResend) this.controls |= toResend | (1 << KEEP_ALIVE);
    for (const frame of sent.frames) {
      if (arrived) this.outbox.settle(frame, true);
      else this.outbox.lose(frame, false);
    }
    if (sent.statePort >= 0) options.onStateFate(sent.statePort, sent.number, arrived);
    sent.statePort = -1;
    if (sent.controls & (1 << CLOSE)) options.onCloseFate(arrived);
  }
}
