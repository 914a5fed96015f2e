import { setImmediate } from 'node:timers/promises';
import type { Clock, Link, LinkListener, Pipe, Transport, TransportListener } from 'rallynet/transport';
import { type LinkFacts, listeningTransport, Outflow, type Tape, type TapeEvent } from './tape.ts';

/** A transport that feeds its peer a recording, with no simulator and no other peer in the process. */
export class TapePlayer {
  readonly transport: Transport;
  readonly outflow = new Outflow();
  readonly #tape: Tape;
  readonly #callbacks = new Map<number, () => void>();
  readonly #linkListeners: LinkListener[] = [];
  #listener: TransportListener | undefined;
  #nowMs: number;
  #stretch = 0;
  #questions = 0;

  constructor(tape: Tape) {
    this.#tape = tape;
    this.#nowMs = tape.startMs;
    let callbacks = 0;
    let draws = 0;
    const clock: Clock = {
      now: () => this.#nowMs,
      setTimer: (_, callback) => {
        const id = callbacks++;
        this.#callbacks.set(id, callback);
        return { cancel: () => this.#callbacks.delete(id) };
      },
      defer: (callback) => this.#callbacks.set(callbacks++, callback),
    };
    this.transport = listeningTransport(
      clock,
      () => tape.randomDraws[draws++].slice(),
      async (listener) => {
        this.#listener = listener;
      },
    );
  }

  /** Plays the next stretch, letting promises settle between events, as handshakes need. */
  async playSlowly(): Promise<void> {
    for (const event of this.#tape.stretches[this.#stretch]) {
      this.#dispatch(event);
      await setImmediate();
    }
    this.#endStretch();
  }

  /** Plays the next stretch at once. */
  play(): void {
    for (const event of this.#tape.stretches[this.#stretch]) this.#dispatch(event);
    this.#endStretch();
  }

  #endStretch(): void {
    if (this.outflow.digest !== this.#tape.digests[this.#stretch]) {
      throw new Error(`In stretch ${this.#stretch}, the replay sent other bytes than the recording.`);
    }
    this.#stretch++;
  }

  #dispatch(event: TapeEvent): void {
    const { id } = event;
    this.#nowMs = event.atMs;
    if (event.kind === 'link') this.#listener?.onLink(this.#makeLink(id, event.link));
    else if (event.kind === 'datagram') this.#linkListeners[id].onDatagram(event.data);
    else if (event.kind === 'ordered') this.#linkListeners[id].onOrdered(event.data);
    else if (event.kind === 'ready') this.#linkListeners[id].onReady();
    else {
      const callback = this.#callbacks.get(id);
      if (!callback) throw new Error(`The replay has no timer ${id}, which the recording ran.`);
      this.#callbacks.delete(id);
      callback();
    }
  }

  #makeLink(id: number, facts: LinkFacts): Link {
    const pipe = (maxBytes: number): Pipe => ({
      maxBytes,
      canSend: () => !this.#tape.refusals.has(this.#questions++),
      send: (data) => this.outflow.add(data),
    });
    return {
      ...facts,
      datagrams: pipe(facts.datagramBytes),
      ordered: pipe(facts.orderedBytes),
      listen: (listener): void => {
        this.#linkListeners[id] = listener;
      },
      close: (): void => {},
    };
  }
}
