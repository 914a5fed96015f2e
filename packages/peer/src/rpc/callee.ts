import type { Core } from '../core.ts';
import { check, messageOf, peerError } from '../errors.ts';
import type { Arrival } from '../messages/post.ts';
import { RPC_PORT } from '../ports/numbers.ts';
import { encodeText, type Reader, Writer } from '../wire/bytes.ts';
import { UNRELIABLE } from '../wire/frame.ts';
import type { NetworkIdLookup, Rpc, RpcContext, RpcStatistics } from './definition.ts';
import { flushPorts } from './flush-ports.ts';
import { encodeName } from './name.ts';
import {
  answerMode,
  BY_NAME,
  decodeValue,
  encodeValue,
  FAILURE,
  FAILURES,
  type Failure,
  HAS_OBJECT,
  MAPPING,
  MAX_FAILURE_LENGTH,
  REPLY,
  type RpcLedger,
  WANTS_FAILURE,
  WANTS_REPLY,
} from './wire.ts';

/**
 * Handlers whose promises are pending, for one caller. Bounds the work that a remote can pile up. Even those that await
 * nothing count, while all the calls that a stall held back are delivered at once.
 */
export const MAX_RUNNING_CALLS = 16_384;

export interface Procedure {
  readonly rpc: Rpc<unknown, unknown>;
  readonly isMethod?: boolean;
  readonly objects?: NetworkIdLookup;
  /** A method's takes its target first. */
  readonly handler: (...values: never[]) => unknown;
}

/** Whether a handler that returned `result` is still running. */
export function isThenable(result: unknown): result is PromiseLike<unknown> {
  return typeof (result as PromiseLike<unknown> | undefined)?.then === 'function';
}

/** The answering half of RPC. */
export class RpcCallee {
  readonly #procedures = new Map<string, Procedure>();
  readonly #core: Core;
  readonly #ledger: RpcLedger;
  /** By index. A name keeps its index for good, so that one cached by a caller never runs another handler. */
  readonly #names: string[] = [];
  /** By caller. A count is dropped with its connection, whose successor starts afresh. */
  readonly #running = new Map<string, { count: number }>();

  constructor(core: Core, ledger: RpcLedger) {
    this.#core = core;
    this.#ledger = ledger;
  }

  register(procedure: Procedure): () => void {
    const { name } = procedure.rpc;
    encodeName(name);
    check(typeof procedure.handler === 'function', 'A handler is a function.');
    if (!this.#names.includes(name)) this.#names.push(name);
    this.#procedures.set(name, procedure);
    return () => {
      if (this.#procedures.get(name) === procedure) this.unregister(name);
    };
  }

  unregister(rpc: { readonly name: string } | string): void {
    this.#procedures.delete(typeof rpc === 'string' ? rpc : rpc.name);
  }

  /** Runs a call. Throws if its header is malformed. */
  receive(from: string, flags: number, reader: Reader, arrival: Arrival, timestamp?: number): void {
    const core = this.#core;
    const bytes = 1 + reader.left;
    const id = flags & WANTS_REPLY ? reader.varNumber() : 0;
    const name = flags & BY_NAME ? reader.text(reader.uint()) : (this.#names[reader.varNumber()] ?? '');
    const networkId = flags & HAS_OBJECT ? reader.varNumber() : undefined;
    const procedure = this.#procedures.get(name);
    let statistics: RpcStatistics | undefined;
    const isRemote = from !== core.transport.address;
    const connection = core.connectionsById.get(from);
    const mode = answerMode(flags, arrival);

    const send = (type: number, number: number, body: Uint8Array, how = mode): void => {
      if (type !== MAPPING) flushPorts(core, from, how, 'answer');
      // A slow handler's answer is not for whoever has connected under the same id since.
      if (connection?.isOpen === false) return;
      const message = new Writer(9 + body.length).uint(type).varNumber(number).bytes(body).done();
      const isQueued = core.post.send(from, RPC_PORT, message, how);
      if (isQueued && isRemote && statistics) statistics.bytesSent += message.length;
      if (!isQueued && type === REPLY) throw peerError('queue-full', 'The reply did not fit in the send queue.');
    };
    const fail = (code: Failure, error?: unknown): void => {
      if (!id && code === 'rpc-failed') core.report(error);
      if (!id && !(flags & WANTS_FAILURE)) return;
      const label = encodeText(id ? '' : name).subarray(0, 255);
      const detail = encodeText(error === undefined ? '' : messageOf(error).slice(0, MAX_FAILURE_LENGTH));
      const body = new Writer(2 + label.length + detail.length).uint(Object.keys(FAILURES).indexOf(code));
      send(FAILURE, id, body.uint(label.length).bytes(label).bytes(detail).done());
    };
    if (!procedure) {
      fail('rpc-unknown');
      return;
    }
    let args: unknown;
    let malformed: { error: unknown } | undefined;
    try {
      args = decodeValue(procedure.rpc.args, reader.bytes());
    } catch (error) {
      malformed = { error };
    }
    statistics = this.#ledger.of((!malformed && procedure.rpc.$countAs?.(args)) || name);
    statistics.callsReceived++;
    if (isRemote) statistics.bytesReceived += bytes;
    if (flags & BY_NAME && connection) {
      send(MAPPING, this.#names.indexOf(name), encodeText(name), { ...mode, kind: UNRELIABLE });
    }

    if (malformed) {
      fail('rpc-malformed', malformed.error);
      return;
    }

    const reply = (value: unknown): void => {
      if (id) send(REPLY, id, encodeValue(procedure.rpc.reply, value));
    };
    try {
      const objects = procedure.isMethod ? (procedure.objects ?? core.networkIds) : undefined;
      const target = networkId === undefined ? undefined : objects?.get(networkId, from);
      if (!target && (procedure.isMethod || networkId !== undefined)) fail('rpc-no-object');
      else if ((this.#running.get(from)?.count ?? 0) >= MAX_RUNNING_CALLS) fail('rpc-busy');
      else {
        const context: RpcContext = { from, name, peer: core.peer, timestamp, networkId };
        const handler = procedure.handler as (...values: unknown[]) => unknown;
        const result = procedure.isMethod ? handler(target, args, context) : handler(args, context);
        if (!isThenable(result)) reply(result);
        else {
          const running = this.#running.get(from) ?? { count: 0 };
          this.#running.set(from, running);
          running.count++;
          Promise.resolve(result)
            .then(reply)
            .catch((error) => fail('rpc-failed', error))
            .finally(() => --running.count || (this.#running.get(from) === running && this.forget(from)));
        }
      }
    } catch (error) {
      fail('rpc-failed', error);
    }
  }

  forget(id: string): void {
    this.#running.delete(id);
  }
}
