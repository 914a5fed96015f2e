import { equalBytes } from '@noble/ciphers/utils.js';
import type { Link, LinkListener, Timer, Transport } from '@rallynet/transport';
import type { SecureLink } from '../security.ts';
import { EncryptedLink } from './encrypted-link.ts';
import { type SecurityErrorCode, securityError } from './errors.ts';
import { KEY_BYTES, type KeyPair, keyPairOf } from './keys.ts';
import { Session } from './session.ts';
import {
  FIRST,
  FIRST_BYTES,
  frame,
  KEY_REFUSED,
  SECOND,
  SECOND_BYTES,
  SECURITY_REQUIRED,
  THIRD,
  THIRD_BYTES,
} from './wire.ts';
import { initiate, respond, type SessionKeys, type Step } from './xx-pattern.ts';

const RETRY_INTERVAL_MS = 200;
/** Handshake messages tried on one link. Each costs a few curve multiplications, so this bounds a remote's cost. */
export const MAX_ATTEMPTS = 16;
/** Nothing acknowledges a refusal, so it is repeated against loss. */
const REFUSAL_COPIES = 3;

/** What a handshake is given. Exactly one of `resolve` and `reject` is called, once. */
export interface HandshakeRequest {
  link: Link;
  transport: Transport;
  identity: KeyPair;
  dialled: boolean;
  timeoutMs: number;
  trusts(remoteKey: string): boolean;
  resolve(link: SecureLink): void;
  reject(error: Error): void;
}

/** Carries the Noise handshake over datagrams: the dialler repeats its latest message, and the other end answers. */
export class Handshake implements LinkListener {
  readonly #request: HandshakeRequest;
  readonly #initiator: ReturnType<typeof initiate> | undefined;
  /** Nothing vouches for a first message, so each different one is answered, and the third message picks. */
  readonly #responses: { first: Uint8Array; step: Step<SessionKeys> }[] = [];
  readonly #deadline: Timer;
  #retry: Timer | undefined;
  #attempts = 0;
  /** The dialler's link, while it waits for the other end to confirm. */
  #unconfirmed: EncryptedLink | undefined;

  constructor(request: HandshakeRequest) {
    this.#request = request;
    this.#deadline = request.transport.clock.setTimer(request.timeoutMs, () =>
      this.#fail('no-answer', 'did not finish the security handshake in time. Try again.'),
    );
    if (!request.dialled) return;
    this.#initiator = initiate(request.identity, this.#newEphemeral());
    this.#repeat(frame(FIRST, this.#initiator.message));
  }

  onDatagram(packet: Uint8Array): void {
    const [type] = packet;
    const { length } = packet;
    const message = packet.subarray(1);
    if (type === KEY_REFUSED && length === 1) {
      this.#fail('key-refused', 'refused our key. Check our privateKey, and its remoteKey or acceptKey.');
    } else if (this.#unconfirmed) {
      this.#unconfirmed.onDatagram(packet);
      if (this.#unconfirmed.isConfirmed) this.#succeed(this.#unconfirmed);
    } else if (type < FIRST) {
      this.#refuse(SECURITY_REQUIRED);
      this.#fail('security-mismatch', 'is not secured. Call initializeSecurity at both ends, or at neither.');
    } else if (this.#initiator) {
      if (type === SECOND && length === SECOND_BYTES) this.#readSecond(this.#initiator, message);
    } else if (type === FIRST && length === FIRST_BYTES) this.#readFirst(message);
    else if (type === THIRD && length === THIRD_BYTES) this.#readThird(message);
  }

  onOrdered(packet: Uint8Array): void {
    this.#unconfirmed?.onOrdered(packet);
    if (this.#unconfirmed?.isConfirmed) this.#succeed(this.#unconfirmed);
  }

  onReady(): void {}

  onPathChange(): void {}

  onClose(): void {
    this.#fail('security-failed', 'hung up during the security handshake. Check the keys at both ends.');
  }

  #readFirst(first: Uint8Array): void {
    let step = this.#responses.find((response) => equalBytes(response.first, first))?.step;
    if (!step) {
      step = this.#attempt(() => respond(this.#request.identity, this.#newEphemeral(), first));
      if (!step) return;
      this.#responses.push({ first, step });
    }
    this.#request.link.datagrams.send(frame(SECOND, step.message));
  }

  #readSecond(initiator: ReturnType<typeof initiate>, second: Uint8Array): void {
    const third = this.#attempt(() => initiator.read(second));
    // The third message names us, so a host that we do not trust never gets it.
    this.#unconfirmed = third && this.#linkIfTrusted(third.keys);
    if (third && this.#unconfirmed) this.#repeat(frame(THIRD, third.message));
  }

  #readThird(third: Uint8Array): void {
    const keys = this.#attempt(() => {
      for (const { step } of this.#responses) {
        const read = unlessThrown(() => step.read(third));
        if (read) return read;
      }
      return undefined;
    });
    const secured = keys && this.#linkIfTrusted(keys);
    if (!secured) return;
    secured.confirm();
    this.#succeed(secured);
  }

  #attempt<Result>(read: () => Result): Result | undefined {
    if (++this.#attempts <= MAX_ATTEMPTS) return unlessThrown(read);
    this.#fail('security-failed', 'sent too many bad handshake messages. Something may be tampering with them.');
    return undefined;
  }

  #linkIfTrusted(keys: SessionKeys): EncryptedLink | undefined {
    const { link, transport, trusts } = this.#request;
    const secured = new EncryptedLink(link, new Session(keys), transport.clock);
    let cause: unknown;
    try {
      if (trusts(secured.remoteKey)) return secured;
    } catch (error) {
      cause = error;
    }
    this.#refuse(KEY_REFUSED);
    this.#fail('untrusted-key', `has the key ${secured.remoteKey}, which remoteKey or acceptKey refuses.`, cause);
    return undefined;
  }

  #newEphemeral(): KeyPair {
    return keyPairOf(this.#request.transport.randomBytes(KEY_BYTES));
  }

  #repeat(packet: Uint8Array): void {
    this.#retry?.cancel();
    this.#retry = this.#request.transport.clock.setTimer(RETRY_INTERVAL_MS, () => this.#repeat(packet));
    this.#request.link.datagrams.send(packet);
  }

  #refuse(type: number): void {
    for (let copy = 0; copy < REFUSAL_COPIES; copy++) this.#request.link.datagrams.send(Uint8Array.of(type));
  }

  #succeed(secured: EncryptedLink): void {
    this.#stopTimers();
    this.#request.link.listen(secured);
    this.#request.resolve(secured);
  }

  #fail(code: SecurityErrorCode, predicate: string, cause?: unknown): void {
    const { link, reject } = this.#request;
    this.#stopTimers();
    link.close();
    reject(securityError(code, `${link.remoteAddress} ${predicate}`, cause));
  }

  #stopTimers(): void {
    this.#deadline.cancel();
    this.#retry?.cancel();
  }
}

function unlessThrown<Result>(compute: () => Result): Result | undefined {
  try {
    return compute();
  } catch {
    return undefined;
  }
}
