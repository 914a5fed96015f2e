import type { Link, LinkListener, Timer } from '@rallynet/transport';
import type { Switchboard } from '../connection/switchboard.ts';
import { PIPE_WINDOW_CHUNKS } from '../delivery/bulk-pipe.ts';
import { peerError } from '../errors.ts';
import { EMPTY, Reader, type Writer } from '../wire/bytes.ts';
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

/** A call that is being made. */
export interface Attempt {
  /** Resolves to the remote's id. */
  readonly result: Promise<string>;
  /** The address dialled, and then the one that answered. */
  remoteAddress: string;
  /** The remote's challenge, once we have answered it. */
  nonce?: Uint8Array;
  /** Ends the attempt with the id of a connection, which need not be the one that it was making, or with an error. */
  settle(outcome: string | Error): void;
}

/** The calling side of one handshake. */
export function dial(
  board: Switchboard,
  address: string,
  password: string | Uint8Array | undefined,
  timeoutMs: number,
): Attempt {
  const { core } = board;
  const { transport, settings } = core;
  const { clock } = transport;
  const endMs = clock.now() + timeoutMs;
  /** Ours to close, until a connection takes it. */
  let heldLink: Link | undefined;
  let deadline: Timer | undefined;
  let retry: Timer | undefined;
  let isSettled = false;
  let finish: (outcome: string | Error) => void;

  const leftMs = (): number => Math.max(1, endMs - clock.now());
  const settle = (outcome: string | Error): void => {
    heldLink?.close();
    deadline?.cancel();
    retry?.cancel();
    if (isSettled) return;
    isSettled = true;
    finish(outcome);
    board.onSettled(address, outcome);
  };
  const giveUp = (): void => settle(peerError('no-answer', `"${address}" did not finish the handshake.`));
  const refuse = (code: Refusal): void => settle(peerError(code, `"${address}" ${REFUSALS[code]}`));
  const result = new Promise<string>((resolve, reject) => {
    finish = (outcome) => (typeof outcome === 'string' ? resolve(outcome) : reject(outcome));
  });
  const attempt: Attempt = { result, remoteAddress: address, settle };

  const greet = (link: Link, prove: (nonce: Uint8Array) => Uint8Array): void => {
    const early: ((listener: LinkListener) => void)[] = [];
    const hold = (arrival: (listener: LinkListener) => void): unknown =>
      early.length < MAX_EARLY_ARRIVALS && early.push(arrival);
    let message = (): Writer => startMessage(HELLO);
    const send = (): void => {
      retry?.cancel();
      retry = clock.setTimer(RETRY_INTERVAL_MS, send);
      link.datagrams.send(message().done());
    };
    const onHandshake = (reader: Reader): void => {
      const type = reader.uint();
      if (type >= FIRST_SECURITY_BYTE) refuse('security-mismatch');
      else if (reader.uint() !== PROTOCOL_VERSION) refuse('protocol-version');
      else if (type === REFUSE) refuse((Object.keys(REFUSALS)[reader.uint()] ?? 'protocol-version') as Refusal);
      else if (type === CHALLENGE && !attempt.nonce) {
        const offsetMs = reader.time() - clock.now();
        const wantsProof = reader.uint();
        attempt.nonce = reader.bytes(NONCE_BYTES);
        const proof = wantsProof ? prove(attempt.nonce) : EMPTY;
        message = () => writeTerms(REQUEST, clock.now() + offsetMs, core).bytes(proof);
        send();
      } else if (type === ACCEPT && attempt.nonce) {
        const terms = readTerms(reader, clock.now());
        heldLink = undefined;
        const { listener } = board.establish({ link, incoming: false, ...terms });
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
        else if (!isSettled) {
          try {
            onHandshake(new Reader(data));
          } catch {
            // Malformed, and so the same as lost.
          }
        }
      },
      onOrdered: (data) => hold((listener) => listener.onOrdered(data)),
      onReady: () => hold((listener) => listener.onReady()),
      onPathChange: () => hold((listener) => listener.onPathChange()),
      onClose: () => (isSettled ? early.push((listener) => listener.onClose()) : giveUp()),
    });
    send();
  };

  const run = async (): Promise<void> => {
    const prove = password && (await loadProver(clock));
    // Were the new connection to open first, it would cut short what the old one is still delivering.
    const closing = board.find(address);
    if (closing && !closing.isOpen) {
      await new Promise<void>((resolve) => {
        deadline = clock.setTimer(timeoutMs / 2, resolve);
        closing.ended.then(resolve);
      });
      deadline?.cancel();
    }
    if (isSettled) return;
    heldLink = await transport.dial(address, leftMs());
    attempt.remoteAddress = heldLink.remoteAddress;
    if (settings.security && !isSettled) {
      heldLink = await settings.security.secure(heldLink, { dialled: true, timeoutMs: leftMs(), transport });
    }
    if (isSettled || board.connectionsById.has(attempt.remoteAddress)) settle(attempt.remoteAddress);
    else {
      deadline = clock.setTimer(leftMs(), giveUp);
      greet(heldLink, (nonce) => (prove ? prove(password, nonce) : EMPTY));
    }
  };
  run().catch(settle);
  return attempt;
}
