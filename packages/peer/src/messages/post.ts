import { Direction } from '../compression/compression.ts';
import type { Connection } from '../connection/connection.ts';
import type { Core } from '../core.ts';
import { maxUnreliableBytes } from '../delivery/limits.ts';
import { type Mode, PRIORITIES, RELIABILITIES } from '../delivery/modes.ts';
import { check, checkSize } from '../errors.ts';
import { WRAPPED_PORT } from '../ports/numbers.ts';
import type { RouterInterface } from '../routing/router-interface.ts';
import { Reader, requireWellFormed, Writer } from '../wire/bytes.ts';
import { RELIABLE, USER_CHANNELS } from '../wire/frame.ts';
import type { ToAll, ToOne } from './options.ts';

/** The flags in a wrapped message's first byte, above its port. */
export const HAS_TIMESTAMP = 32;
export const IS_COMPRESSED = 64;

/** How a message arrived. */
export interface Arrival {
  kind: number;
  channel: number;
}

export function checkMessageSize(connection: Connection, bytes: number, mode: Mode): void {
  checkSize(bytes, mode.kind < RELIABLE ? maxUnreliableBytes(connection.maxMessageBytes) : connection.maxMessageBytes);
}

/** Carries users' packets and calls: to a connection, to ourselves or through the router, stamped and compressed. */
export class Post {
  readonly input = new Direction();
  readonly output = new Direction();
  router: RouterInterface | undefined;
  /** Counts of the byte values sent, while they are being compiled. */
  frequencies: number[] | undefined;
  readonly #core: Core;

  constructor(core: Core) {
    this.#core = core;
  }

  /** The ids that a message goes to. Throws, before anything is sent, if it is too large for one of them. */
  recipients(target: ToOne | ToAll, bytes: number, mode: Mode): string[] {
    if (!target.broadcast) return [target.to];
    check(typeof (target.except ?? '') === 'string', 'except is one id.');
    const connections = [...this.#core.connectionsById.values()].filter(({ id }) => id !== target.except);
    for (const connection of connections) checkMessageSize(connection, bytes, mode);
    return connections.map(({ id }) => id);
  }

  /** Never changes `data`, and the caller must not either. False if the message was refused. */
  send(to: string, port: number, data: Uint8Array, mode: Mode, timestamp?: number): boolean {
    const connection = this.#core.connectionsById.get(to);
    if (!connection) return this.#sendIndirectly(to, port, data, mode, timestamp);
    checkMessageSize(connection, data.length, mode);
    const { layer } = this.output;
    const coded = layer?.id === connection.tableId ? layer.encode(data) : data;
    const isCompressed = coded.length + 1 < data.length;
    const body = isCompressed ? coded : data;
    let isQueued: boolean;
    if (isCompressed || timestamp !== undefined) {
      const flags = (isCompressed ? IS_COMPRESSED : 0) | (timestamp === undefined ? 0 : HAS_TIMESTAMP);
      const writer = new Writer(9 + body.length).uint(port | flags);
      if (timestamp !== undefined) writer.time(timestamp);
      isQueued = connection.send(WRAPPED_PORT, writer.bytes(body).done(), mode);
    } else isQueued = connection.send(port, data, mode);
    if (isQueued && layer) this.output.count(data.length, body.length);
    if (isQueued && this.frequencies) for (const byte of data) this.frequencies[byte]++;
    return isQueued;
  }

  /** Takes a message on the user's, the RPC or the wrapped port. Throws if it is malformed. */
  receive(connection: Connection, port: number, data: Uint8Array, arrival: Arrival): void {
    const { layer } = this.input;
    let flags = port;
    let body = data;
    let timestamp: number | undefined;
    if (port === WRAPPED_PORT) {
      const reader = new Reader(data);
      flags = reader.uint();
      if (flags & HAS_TIMESTAMP) timestamp = reader.time() - connection.time.offsetMs;
      body = reader.bytes();
    }
    const raw = flags & IS_COMPRESSED ? layer?.decode(body, connection.maxMessageBytes) : body;
    requireWellFormed(raw);
    if (layer) this.input.count(raw.length, body.length);
    this.#core.deliver(connection.id, flags & 31, raw, arrival, timestamp);
  }

  #sendIndirectly(to: string, port: number, data: Uint8Array, mode: Mode, timestamp?: number): boolean {
    const { address, clock } = this.#core.transport;
    if (to === address) {
      clock.defer(() => this.#core.deliver(to, port, data, mode, timestamp));
      return true;
    }
    return !!this.router?.send(to, new Writer(1 + data.length).uint(port).bytes(data).done(), {
      reliability: RELIABILITIES[mode.kind],
      priority: PRIORITIES[mode.rank],
      channel: mode.channel % USER_CHANNELS,
      isPortChannel: mode.channel >= USER_CHANNELS,
      timestamp,
    });
  }
}
