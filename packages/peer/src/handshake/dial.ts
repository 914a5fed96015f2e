import type { Link, LinkListener, Timer } from '@rallynet/transport';
import type { Switchboard } from '../connection/switchboard.ts';
import { PIPE_WINDOW_CHUNKS } from '../delivery/bulk-pipe.ts';
import { peerError } from '../errors.ts';
import { EMPTY, Reader } from '../wire/bytes.ts';
import { WINDOW_DATAGRAMS } from '../wire/datagram.ts';
import {
  ACCEPT,
  CHALLENGE,
  FIRST_HANDSHAKE_BYTE,
  FIRST_SECURITY_BYTE,
  HELLO,
  NONCE_BYTES,
  PROTOCOL_VERSION,
  REFUSALS,
  REFUSE,
  REQUEST,
  type Refusal,
  readTerms,
  startMessage,
  writeTerms,
} from './messages.ts';
import { loadProver } from './password.ts';

const RETRY_INTERVAL_MS = 100;
/** What the remote may send between accepting us and our hearing of it. */
const MAX_EARLY_ARRIVALS = WINDOW_DATAGRAMS + PIPE_WINDOW_CHUNKS;

/** The calling side of one handshake. */
export class Attempt {
  /** Resolves to the remote's id. */
  readonly result: Promise<string>;
  /** The address dialled, and then the one that answered. */
  remoteAddress: string;
  /** The remote's challenge, once we have answered it. */
  nonce: Uint8Array | undefined;
  readonly #board: Switchboard;
  readonly #address: string;
  #finish: ((outcome: string | Error) => void) | undefined;
  #isSettled = false;
  #link: Link | undefined;
  #deadline: Timer | undefined;
  #retry: Timer | undefined;

  constructor(board: Switchboard, address: string, password: string | Uint8Array | undefined, timeoutMs: number) {
    this.remoteAddress = this.#address = address;
    this.#board = board;
    this.result = new Promise((resolve, reject) => {
      this.#finish = (outcome) => (typeof outcome === 'string' ? resolve(outcome) : reject(outcome));
    });
    this.#run(password, timeoutMs).catch((error) => this.settle(error));
  }

  /** Ends the attempt with the id of a connection, which need not be the one that it was making, or with an error. */
  settle(outcome: string | Error): void {
    this.#link?.close();
    this.#deadline?.cancel();
    this.#retry?.cancel();
    if (this.#isSettled) return;
    this.#isSettled = true;
    this.#finish?.(outcome);
    this.#board.onSettled(this.#address, outcome);
  }

  async #run(password: string | Uint8Array | undefined, timeoutMs: number): Promise<void> {
    const board = this.#board;
    const { transport, settings } = board.core;
    const { clock } = transport;
    const endMs = clock.now() + timeoutMs;
    const leftMs = (): number => Math.max(1, endMs - clock.now());
    const prove = password && (await loadProver(clock));
    // Were the new connection to open first, it would cut short what the old one is still delivering.
    const closing = board.find(this.#address);
    if (closing && !closing.isOpen) {
      await new Promise<void>((resolve) => {
        this.#deadline = clock.setTimer(timeoutMs / 2, resolve);
        closing.ended.then(resolve);
      });
      this.#deadline?.cancel();
    }
    if (this.#isSettled) return;
    this.#link = await transport.dial(this.#address, leftMs());
    this.remoteAddress = this.#link.remoteAddress;
    if (settings.security && !this.#isSettled) {
      this.#link = await settings.security.secure(this.#link, { dialled: true, timeoutMs: leftMs(), transport });
    }
    if (this.#isSettled || board.connections.has(this.remoteAddress)) this.settle(this.remoteAddress);
    else {
      this.#deadline = clock.setTimer(leftMs(), () => this.#giveUp());
      this.#greet(this.#link, (nonce) => (prove ? prove(password, nonce) : EMPTY));
    }
  }

  #giveUp(): void {
    this.settle(peerError('no-answer', `"${this.#address}" did not finish the handshake.`));
  }

  #greet(link: Link, prove: (nonce: Uint8Array) => Uint8Array): void {
    const board = this.#board;
    const { transport, settings } = board.core;
    const { clock } = transport;
    const early: ((listener: LinkListener) => void)[] = [];
    const hold = (arrival: (listener: LinkListener) => void): unknown =>
      early.length < MAX_EARLY_ARRIVALS && early.push(arrival);
    const refuse = (code: Refusal): void => this.settle(peerError(code, `"${this.#address}" ${REFUSALS[code]}`));
    let isAccepted = false;
    let message = (): Uint8Array => startMessage(HELLO).done();
    const send = (): void => {
      this.#retry?.cancel();
      this.#retry = clock.setTimer(RETRY_INTERVAL_MS, send);
      link.datagrams.send(message());
    };
    const onHandshake = (reader: Reader, nowMs: number): void => {
      const type = reader.uint();
      if (type >= FIRST_SECURITY_BYTE) refuse('security-mismatch');
      else if (reader.uint() !== PROTOCOL_VERSION) refuse('protocol-version');
      else if (type === REFUSE) refuse((Object.keys(REFUSALS)[reader.uint()] ?? 'protocol-version') as Refusal);
      else if (type === CHALLENGE && !this.nonce) {
        const offsetMs = reader.time() - nowMs;
        const wantsProof = reader.uint();
        this.nonce = reader.bytes(NONCE_BYTES);
        const proof = wantsProof ? prove(this.nonce) : EMPTY;
        message = () =>
          writeTerms(REQUEST, clock.now() + offsetMs, clock.now(), settings)
            .bytes(proof)
            .done();
        send();
      } else if (type === ACCEPT && this.nonce) {
        const terms = readTerms(reader, nowMs);
        isAccepted = true;
        this.#link = undefined;
        const { listener } = board.establish({ link, incoming: false, ...terms }, this);
        // A turn later, so that code after `await connect()` is listening by then.
        clock.setTimer(0, () => {
          link.listen(listener);
          for (const arrival of early) arrival(listener);
        });
      }
    };
    link.listen({
      onDatagram: (data) => {
        if (data[0] < FIRST_HANDSHAKE_BYTE) hold((listener) => listener.onDatagram(data));
        else if (!this.#isSettled) {
          try {
            onHandshake(new Reader(data), clock.now());
          } catch {
            // Malformed, and so the same as lost.
          }
        }
      },
      onOrdered: (data) => hold((listener) => listener.onOrdered(data)),
      onReady: () => hold((listener) => listener.onReady()),
      onPathChange: () => hold((listener) => listener.onPathChange()),
      onClose: () => (isAccepted ? early.push((listener) => listener.onClose()) : this.#giveUp()),
    });
    send();
  }
}
