import type { Link } from '@rallynet/transport';
import type { Switchboard } from '../connection/switchboard.ts';
import { Reader } from '../wire/bytes.ts';
import {
  ACCEPT,
  CHALLENGE,
  FIRST_SECURITY_BYTE,
  HANDSHAKE_TIMEOUT_MS,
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

/** An incoming link that is not yet a connection. */
export interface Caller {
  readonly address: string;
  hangUp(): void;
}

/** The answering side of one handshake. Past its first challenge it only replies: the caller does the retrying. */
export async function answer(board: Switchboard, rawLink: Link): Promise<void> {
  const { core } = board;
  const { transport, settings } = core;
  const { clock } = transport;
  const { password, security } = settings;
  const nonce = transport.randomBytes(NONCE_BYTES);
  let link = rawLink;
  let refusal: Refusal | undefined;
  let proof: Uint8Array | undefined;

  const isWaiting = (): boolean => board.callers.has(caller);
  const release = (): void => {
    deadline.cancel();
    board.callers.delete(caller);
  };
  const hangUp = (): void => {
    release();
    link.close();
  };
  const caller: Caller = { address: link.remoteAddress, hangUp };
  const deadline = clock.setTimer(HANDSHAKE_TIMEOUT_MS, hangUp);
  board.addCaller(caller);
  try {
    if (security) link = await security.secure(link, { dialled: false, timeoutMs: HANDSHAKE_TIMEOUT_MS, transport });
    if (password) proof = (await loadProver(clock))(password, nonce);
  } catch {
    hangUp();
  }
  if (!isWaiting()) {
    hangUp();
    return;
  }

  const challenge = (): void =>
    link.datagrams.send(startMessage(CHALLENGE).time(clock.now()).uint(+!!proof).bytes(nonce).done());
  const onRequest = (reader: Reader): void => {
    const terms = readTerms(reader, clock.now());
    const offered = reader.bytes();
    const accept = (): void => link.datagrams.send(writeTerms(ACCEPT, terms.remoteMs, core).done());
    if (!isWaiting()) {
      accept();
      return;
    }
    // A link gets one guess, since its refusal is final. So the time that this takes gives nothing away.
    const isProven = !proof || proof.every((byte, at) => byte === offered[at]);
    refusal = board.refusalOf(link) ?? (isProven ? undefined : 'wrong-password');
    if (refusal || board.prefersOwnCall(caller.address, nonce)) return;
    // The game hears of this, and may answer with a ban or a shutdown.
    board.connectionsById.get(caller.address)?.end('replaced');
    refusal = board.refusalOf(link);
    if (refusal || !isWaiting()) return;
    accept();
    release();
    board.establish({ link, incoming: true, ...terms, onHandshake });
  };
  const onHandshake = (data: Uint8Array): void => {
    const type = data[0];
    if (isWaiting()) {
      if (type >= FIRST_SECURITY_BYTE) refusal ??= 'security-mismatch';
      else if ((type === HELLO || type === REQUEST) && data[1] !== PROTOCOL_VERSION) refusal ??= 'protocol-version';
      else if (type === HELLO && !refusal) challenge();
    }
    try {
      if (type === REQUEST && !refusal) onRequest(new Reader(data.subarray(2)));
    } catch {
      // Malformed, and so the same as lost.
    }
    // The link stays open until the caller closes it, so that a lost refusal can be repeated.
    if (refusal) link.datagrams.send(startMessage(REFUSE).uint(Object.keys(REFUSALS).indexOf(refusal)).done());
  };
  const ignore = (): void => {};
  link.listen({ onDatagram: onHandshake, onOrdered: ignore, onReady: ignore, onPathChange: ignore, onClose: hangUp });
  challenge();
}
