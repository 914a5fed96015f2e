import { randomBytes } from 'node:crypto';
import type { Timer } from '../../contract/clock.ts';
import { decodeEndpoint, type Endpoint, encodeEndpoint, formatEndpoint, sameEndpoint } from './endpoint.ts';
import { udpError } from './errors.ts';
import type { LinkTerms, Wire } from './udp-link.ts';
import {
  ACCEPT,
  COOKIE,
  encodeHandshake,
  type Handshake,
  HELLO,
  isLinkId,
  NONCE_BYTES,
  OPEN,
  REFUSE,
  REFUSED_FULL,
  SECRET_BYTES,
} from './wire.ts';

const RETRY_INTERVAL_MS = 250;

/** What a dial is given. Exactly one of `succeed` and `fail` is called, once. */
export interface DialRequest {
  address: string;
  timeoutMs: number;
  localId: number;
  allowsMigration(): boolean;
  succeed(terms: LinkTerms): void;
  fail(error: unknown): void;
}

/** The dialler's half of one handshake. */
export class Dial {
  readonly nonce: Buffer = randomBytes(NONCE_BYTES);
  readonly #secret = randomBytes(SECRET_BYTES);
  readonly #wire: Wire;
  readonly #request: DialRequest;
  readonly #deadline: Timer;
  #retry: Timer | undefined;
  #targets: Endpoint[] = [];
  /** The first to send a cookie. Only it is asked to open, so that a name with two addresses gives one link. */
  #chosen: { endpoint: Endpoint; open: Buffer } | undefined;
  #ignored: Endpoint | undefined;
  #ended = false;

  constructor(wire: Wire, request: DialRequest) {
    this.#wire = wire;
    this.#request = request;
    this.#deadline = wire.clock.setTimer(request.timeoutMs, () => {
      const advice = this.#ignored
        ? `${formatEndpoint(this.#ignored)} answered instead: dial that, or allow address migration.`
        : 'Is it listening, and does its firewall let UDP in?';
      this.fail(udpError('no-answer', `No answer from ${request.address}. ${advice}`));
    });
  }

  start(targets: Endpoint[]): void {
    this.#targets = targets;
    if (!this.#ended) this.#transmit();
  }

  receive(reply: Handshake, from: Endpoint): void {
    // Our own greeting has come back. No list of our addresses would show that, behind a name or a NAT.
    if (reply.type === HELLO) {
      this.fail(udpError('invalid-argument', `${this.#request.address} is this peer, which cannot connect to itself.`));
      return;
    }
    if (!this.#isTarget(from) && !this.#request.allowsMigration()) {
      this.#ignored = from;
      return;
    }
    if (this.#chosen && !sameEndpoint(from, this.#chosen.endpoint)) return;
    if (reply.type === COOKIE) this.#open(reply.cookie, from);
    else if (reply.type === REFUSE) this.#refused(reply);
    else if (reply.type === ACCEPT && this.#chosen && isLinkId(reply.linkId) && reply.secret.equals(this.#secret)) {
      this.#end();
      this.#request.succeed({
        localId: this.#request.localId,
        remoteId: reply.linkId,
        secret: this.#secret,
        remote: from,
        external: decodeEndpoint(reply.endpoint),
      });
    }
  }

  fail(error: unknown): void {
    if (this.#ended) return;
    this.#end();
    this.#request.fail(error);
  }

  #open(cookie: Buffer, endpoint: Endpoint): void {
    const open = encodeHandshake({
      type: OPEN,
      nonce: this.nonce,
      cookie,
      linkId: this.#request.localId,
      secret: this.#secret,
      endpoint: encodeEndpoint(endpoint),
    });
    // A remote that turns down its own cookies would otherwise be answered as fast as it can reply.
    if (!this.#chosen || !this.#isTarget(endpoint)) this.#wire.send(open, endpoint);
    this.#chosen = { endpoint, open };
  }

  #refused({ linkId: reason, version }: Handshake): void {
    const { address } = this.#request;
    this.fail(
      reason === REFUSED_FULL
        ? udpError('full', `${address} has no room for another link. Try again later.`)
        : udpError('protocol-version', `${address} speaks UDP protocol ${version}. Use one rallynet at both ends.`),
    );
  }

  #transmit(): void {
    const chosen = this.#chosen;
    // An address that we did not dial may be forged, so it gets one packet for each of its own, and no repeats.
    if (chosen && this.#isTarget(chosen.endpoint)) this.#wire.send(chosen.open, chosen.endpoint);
    else for (const to of this.#targets) this.#wire.send(encodeHandshake({ type: HELLO, nonce: this.nonce }), to);
    this.#retry = this.#wire.clock.setTimer(RETRY_INTERVAL_MS, () => this.#transmit());
  }

  #isTarget(endpoint: Endpoint): boolean {
    return this.#targets.some((target) => sameEndpoint(target, endpoint));
  }

  #end(): void {
    this.#ended = true;
    this.#deadline.cancel();
    this.#retry?.cancel();
  }
}
