import type { IncomingHttpHeaders } from 'node:http';
import type { ClientMessage, ServerMessage } from '@rallynet/transport/protocol';
import type { WebSocket } from 'ws';
import type { Quota } from '../admission/address-quotas.ts';
import { parseClientMessage } from '../admission/client-messages.ts';
import { TokenBucket } from '../admission/token-bucket.ts';
import { BURST_SECONDS, MAX_BACKLOG_BYTES } from '../config/limits.ts';
import { describeError, isRefusal, type Refusal, refusal } from '../errors.ts';
import { answerJoin, answerList, type Caller } from './greeting.ts';
import { Membership, type Wire } from './membership.ts';
import type { Services } from './services.ts';

const CLOSE_NORMAL = 1000;
const CLOSE_GOING_AWAY = 1001;
const CLOSE_REFUSED = 1008;
const CLOSE_RESTARTING = 1012;
/** How many messages one counts as. A status goes to the whole room, and a busy host must acknowledge a lot. */
const MESSAGE_COSTS: Partial<Record<ClientMessage[0], number>> = { status: 5, ack: 0.1 };
/** A message also counts as one more for each this many bytes. */
const BYTES_PER_MESSAGE = 1024;

/** Tells a client why it is being turned away, which a browser cannot learn from an HTTP status. */
export function turnAway({ config, metrics }: Services, socket: WebSocket, address: string, error: Refusal): void {
  metrics.countRefusal(error.code);
  config.log('info', 'refused', { code: error.code, address, message: error.message });
  socket.send(JSON.stringify(['error', error.code, error.message] satisfies ServerMessage));
  socket.close(CLOSE_REFUSED);
}

/** One client's WebSocket: its limits, its liveness and its end. */
export class Connection implements Wire {
  readonly #services: Services;
  readonly #socket: WebSocket;
  readonly #address: string;
  readonly #quota: Quota;
  readonly #messages: TokenBucket;
  readonly #openedAtMs = performance.now();
  /** Kept only until the first message. */
  #headers: IncomingHttpHeaders | undefined;
  #membership: Membership | undefined;
  #heardAtMs = performance.now();
  #probedAtMs: number | undefined;
  #isEnded = false;

  constructor(services: Services, socket: WebSocket, address: string, headers: IncomingHttpHeaders, quota: Quota) {
    const { messagesPerSecond } = services.config.limits;
    this.#services = services;
    this.#socket = socket;
    this.#address = address;
    this.#headers = headers;
    this.#quota = quota;
    this.#messages = new TokenBucket(messagesPerSecond, messagesPerSecond * BURST_SECONDS);
    const onControlFrame = (): void => this.#receive();
    socket.on('message', (data, isBinary) => this.#receive(data as Buffer, isBinary));
    socket.on('ping', onControlFrame).on('pong', onControlFrame);
    // `ws` reports frames that are too large or malformed here, and has already begun to close.
    socket.on('error', (error) => this.refuse(refusal('protocol-error', `A frame was refused: ${error.message}.`)));
    socket.on('close', (code, reason) => {
      // A browser sends a bare 1001 for a page that is closing. A restarting proxy sends it with a reason.
      this.#end(code === CLOSE_GOING_AWAY && reason.length === 0 ? 'goodbye' : 'lost');
    });
  }

  send(frame: string | Uint8Array, onWritten?: () => void): void {
    if (this.#socket.readyState !== this.#socket.OPEN) return;
    if (this.#socket.bufferedAmount > MAX_BACKLOG_BYTES) {
      this.#services.metrics.slowClients++;
      this.#socket.terminate();
    } else this.#socket.send(frame, onWritten);
  }

  refuse(error: unknown): void {
    if (this.#isEnded) return;
    if (!isRefusal(error)) {
      this.#services.config.log('error', 'internal-error', { message: describeError(error) });
      this.refuse(refusal('server-busy', 'The server hit a fault. Try again later.'));
      return;
    }
    turnAway(this.#services, this.#socket, this.#address, error);
    // Others can provoke an honest host into sending too much, so it keeps its seat and may resume.
    this.#end(error.code === 'protocol-error' ? 'dropped' : 'lost');
  }

  cut(): void {
    this.#end('lost');
    this.#socket.terminate();
  }

  shutDown(): void {
    this.#end('lost');
    this.#socket.close(CLOSE_RESTARTING);
  }

  /** Called about once a second. */
  sweep(nowMs: number): void {
    const { greetingTimeoutMs, idleTimeoutMs } = this.#services.config.limits;
    if (this.#isEnded) return;
    if (!this.#membership) {
      if (nowMs - this.#openedAtMs > greetingTimeoutMs)
        this.refuse(refusal('server-busy', 'Joining took too long. Try again.'));
      return;
    }
    this.#membership.renewIce();
    // Timed from the probe, so that a stall in this process is not blamed on every client.
    if (this.#probedAtMs !== undefined) {
      if (nowMs - this.#probedAtMs > idleTimeoutMs * 0.4) this.cut();
    } else if (nowMs - this.#heardAtMs > idleTimeoutMs * 0.6) {
      this.#probedAtMs = nowMs;
      this.send(JSON.stringify(['probe'] satisfies ServerMessage));
    }
  }

  #receive(data?: Buffer, isBinary = false): void {
    if (this.#isEnded) return;
    // A browser answers control frames even for a page that is paused, which is of no use to its room.
    if (data) {
      this.#heardAtMs = performance.now();
      this.#probedAtMs = undefined;
    }
    try {
      if (!data) this.#charge(1);
      else if (!isBinary) this.#onText(data);
      else if (this.#membership) this.#membership.onRelayFrame(data);
      else throw refusal('protocol-error', 'Join a room first.');
    } catch (error) {
      this.refuse(error);
    }
  }

  #charge(messages: number): void {
    if (this.#messages.spend(messages) < 0) throw refusal('rate-limited', 'Too many messages. Send fewer.');
  }

  #onText(data: Buffer): void {
    const message = parseClientMessage(data.toString());
    this.#charge((MESSAGE_COSTS[message[0]] ?? 1) + Math.floor(data.length / BYTES_PER_MESSAGE));
    if (message[0] === 'leave') this.#finish();
    else if (this.#membership) this.#membership.onMessage(message);
    else this.#greet(message).catch((error) => this.refuse(error));
  }

  async #greet(message: ClientMessage): Promise<void> {
    const headers = this.#headers;
    this.#headers = undefined;
    if (!headers || (message[0] !== 'join' && message[0] !== 'list')) {
      throw refusal('protocol-error', 'Join a room first, and wait for the welcome.');
    }
    const isWaiting = (): boolean => this.#socket.readyState === this.#socket.OPEN;
    const caller: Caller = { address: this.#address, headers, quota: this.#quota, isWaiting };
    if (message[0] === 'list') {
      const rooms = await answerList(this.#services, caller, message[1]);
      // A close gets only a second to finish, which a long listing on a slow link would overrun.
      this.send(JSON.stringify(['rooms', rooms] satisfies ServerMessage), () => this.#finish());
      return;
    }
    const request = message[1];
    await answerJoin(this.#services, caller, request, (seat) => {
      this.#membership = new Membership(this.#services, this, seat);
      this.#membership.welcome(request.resume !== undefined);
    });
  }

  #finish(): void {
    this.#end('goodbye');
    this.#socket.close(CLOSE_NORMAL);
  }

  #end(how: 'goodbye' | 'lost' | 'dropped'): void {
    if (this.#isEnded) return;
    this.#isEnded = true;
    this.#membership?.end(how);
  }
}
