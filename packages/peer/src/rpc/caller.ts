import { checkInteger } from '@rallynet/bitstream/internal';
import type { Core } from '../core.ts';
import type { Mode } from '../delivery/modes.ts';
import { check, peerError } from '../errors.ts';
import { checkTarget, type ToAll, type ToOne, toMode } from '../messages/options.ts';
import { RPC_PORT } from '../ports/numbers.ts';
import { type Reader, Writer } from '../wire/bytes.ts';
import { checkDeadline, watchDeadline } from './deadline.ts';
import type { Rpc, RpcOptions, RpcOutcome } from './definition.ts';
import { flushPorts } from './flush-ports.ts';
import { encodeName } from './name.ts';
import {
  BY_NAME,
  CALL,
  decodeValue,
  encodeValue,
  FAILURES,
  type Failure,
  HAS_OBJECT,
  MAPPING,
  MAX_FAILURE_LENGTH,
  RANK_SHIFT,
  REPLY,
  type RpcLedger,
  WANTS_FAILURE,
  WANTS_REPLY,
} from './wire.ts';

/** A call's first byte, id, index or name length, and network id. */
const MAX_CALL_HEADER_BYTES = 25;

export type CallOptions = (ToOne | ToAll) & RpcOptions & { reply?: boolean };

interface Pending {
  readonly to: string;
  readonly rpc: Rpc<unknown, unknown>;
  readonly label: string;
  settle(error: Error | undefined, value?: unknown): void;
}

/** A call, checked and encoded, which can go to any number of peers. */
interface Call {
  rpc: Rpc<unknown, unknown>;
  /** Its name in statistics and errors. */
  label: string;
  payload: Uint8Array;
  mode: Mode;
  options: CallOptions;
}

/** The calling half of RPC. */
export class RpcCaller {
  readonly #core: Core;
  readonly #ledger: RpcLedger;
  readonly #pending = new Map<number, Pending>();
  /** The names that we have called. A remote cannot make us keep or report any other. */
  readonly #called = new Set<string>();
  #lastId = 0;
  #hasRouted = false;

  constructor(core: Core, ledger: RpcLedger) {
    this.#core = core;
    this.#ledger = ledger;
  }

  /** Calls without waiting. Returns whether anyone's queue took the call. */
  tell(rpc: Rpc<unknown, unknown>, args: unknown, options: CallOptions): boolean {
    const [call, recipients] = this.#prepare(rpc, args, options);
    return recipients.filter((to) => this.#send(to, call, options.broadcast ? 0 : WANTS_FAILURE, 0)).length > 0;
  }

  ask(rpc: Rpc<unknown, unknown>, args: unknown, options: CallOptions): Promise<unknown> {
    const [call, recipients] = this.#prepare(rpc, args, options);
    if (!options.broadcast) return this.#askOne(options.to, call);
    return Promise.all(
      recipients.map((from) =>
        this.#askOne(from, call).then(
          (value): RpcOutcome<unknown> => ({ from, value }),
          (error): RpcOutcome<unknown> => ({ from, error }),
        ),
      ),
    );
  }

  /** Takes a reply, a failure or a mapping. Throws if it is malformed. */
  receive(from: string, type: number, reader: Reader): void {
    const bytes = 1 + reader.left;
    const id = reader.varNumber();
    if (type === MAPPING) {
      const name = reader.text();
      if (this.#called.has(name)) this.#core.connectionsById.get(from)?.rpcMap.set(name, id);
      return;
    }
    const pending = this.#pending.get(id);
    if (id && pending?.to !== from) return;
    if (pending && from !== this.#core.transport.address) this.#ledger.of(pending.label).bytesReceived += bytes;
    if (type === REPLY) {
      try {
        pending?.settle(undefined, decodeValue(pending.rpc.reply, reader.bytes()));
      } catch (cause) {
        pending?.settle(failure('rpc-malformed', pending.label, from, '', cause));
      }
      return;
    }
    const code = (Object.keys(FAILURES)[reader.uint()] ?? 'rpc-failed') as Failure;
    const name = reader.text(reader.uint());
    const detail = reader.text().slice(0, MAX_FAILURE_LENGTH);
    if (pending) pending.settle(failure(code, pending.label, from, detail));
    else if (this.#called.has(name)) this.#core.report(failure(code, name, from, detail));
  }

  /** Rejects the calls that wait on one peer, or on any. */
  abandon(id?: string): void {
    for (const { to, label, settle } of this.#pending.values()) {
      if ((id ?? to) === to) settle(peerError('disconnected', `Lost "${to}" before it answered "${label}".`));
    }
  }

  #prepare(rpc: Rpc<unknown, unknown>, args: unknown, options: CallOptions): [Call, string[]] {
    checkTarget(options);
    checkDeadline(options);
    check(rpc.args || args == null, 'This RPC is defined without args. Pass undefined.');
    const { reliability = rpc.reliability, priority = rpc.priority, channel = rpc.channel } = options;
    // Named one by one: spreading `options` and adding to them takes a third of a small call's time.
    const { networkId, timestamp, isPortChannel, isForwarded } = options;
    const mode = toMode({ reliability, priority, channel, timestamp, isPortChannel, isForwarded });
    if (networkId !== undefined) checkInteger('networkId', networkId, 0, Number.MAX_SAFE_INTEGER);
    const payload = encodeValue(rpc.args, args);
    const label = rpc.$countAs?.(args) ?? rpc.name;
    return [{ rpc, label, payload, mode, options }, this.#core.post.recipients(options, payload.length, mode)];
  }

  #askOne(to: string, call: Call): Promise<unknown> {
    const { rpc, label, options } = call;
    const core = this.#core;
    return new Promise((resolve, reject) => {
      const id = this.#newId(to);
      const settle = (error: Error | undefined, value?: unknown): void => {
        stopWatching();
        this.#pending.delete(id);
        if (error) reject(error);
        else resolve(value);
      };
      const stopWatching = watchDeadline(core.transport.clock, label, to, options, settle);
      // Before sending, because a router may bring the reply at once.
      this.#pending.set(id, { to, rpc, label, settle });
      try {
        if (this.#send(to, call, WANTS_REPLY, id)) return;
        throw core.connectionsById.has(to) || core.connectionsById.has(core.post.router?.$via?.(to) ?? to)
          ? peerError('queue-full', `The send queue to "${to}" is full. Wait for the drain event.`)
          : peerError('not-connected', `Not connected to "${to}".`);
      } catch (error) {
        settle(error as Error);
      }
    });
  }

  /** A routed callee cannot tell us from an earlier peer with our id, whose replies must not match our calls. */
  #newId(to: string): number {
    const { connectionsById, post, transport } = this.#core;
    if (!this.#hasRouted && post.router && !connectionsById.has(to) && to !== transport.address) {
      const [high, middle, low] = transport.randomBytes(3);
      this.#hasRouted = true;
      this.#lastId += ((high & 15) << 16) | (middle << 8) | low;
    }
    return ++this.#lastId;
  }

  #send(to: string, { rpc, label, payload, mode, options }: Call, wants: number, id: number): boolean {
    const { networkId } = options;
    flushPorts(this.#core, to, mode, 'call');
    const index = this.#core.connectionsById.get(to)?.rpcMap.get(rpc.name);
    const name = index === undefined ? encodeName(rpc.name) : undefined;
    const writer = new Writer(MAX_CALL_HEADER_BYTES + (name?.length ?? 0) + payload.length);
    const flags = wants | (name ? BY_NAME : 0) | (networkId === undefined ? 0 : HAS_OBJECT);
    writer.uint(CALL | flags | (mode.rank << RANK_SHIFT));
    if (id) writer.varNumber(id);
    if (name) writer.uint(name.length).bytes(name);
    else writer.varNumber(index as number);
    if (networkId !== undefined) writer.varNumber(networkId);
    writer.bytes(payload);
    if (!this.#core.isActive || !this.#core.post.send(to, RPC_PORT, writer.done(), mode, options.timestamp))
      return false;
    this.#called.add(rpc.name);
    const statistics = this.#ledger.of(label);
    statistics.callsSent++;
    if (to !== this.#core.transport.address) statistics.bytesSent += writer.length;
    return true;
  }
}

/** The remote's own words are the `cause`, for a game to show without the rest. */
function failure(code: Failure, name: string, at: string, detail: string, cause: unknown = detail || undefined): Error {
  return peerError(code, `"${name}" ${FAILURES[code]} at "${at}"${detail ? `: ${detail}` : '.'}`, cause);
}
