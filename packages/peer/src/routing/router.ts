import { checkOptionNames } from '@rallynet/bitstream/internal';
import { PRIORITIES, RELIABILITIES } from '../delivery/modes.ts';
import { check, peerError } from '../errors.ts';
import { type DeliveryOptions, toMode } from '../messages/options.ts';
import type { Peer } from '../peer.ts';
import type { PeerPlugin } from '../plugin.ts';
import { ROUTER_PORT } from '../ports/numbers.ts';
import type { Port } from '../ports/port.ts';
import { EMPTY, encodeText, Reader, Writer } from '../wire/bytes.ts';
import { RELIABLE, RELIABLE_ORDERED, USER_CHANNELS } from '../wire/frame.ts';
import type { RouterInbox, RouterInterface } from './router-interface.ts';

const FORWARD = 0;
const DELIVER = 1;
const UNREACHABLE = 2;
/** The same, for a reliable message that did not fit on the second hop. */
const DROPPED = 3;
const HAS_TIMESTAMP = 4;
/** Routed messages keep off the port channel that replication waits on, unless they must stay in order with it. */
const FIRST_CHANNEL = 16;

/** The options of a `Router`. */
export interface RouterOptions {
  /** Names the neighbour that reaches `remote`. It alone is believed when it says that a message is from `remote`. */
  via?(remote: string): string | undefined;
  /** Whether to pass a message between two of our neighbours. By default nothing is passed on. */
  forwards?(from: string, to: string): boolean;
}

/** Reaches a peer through a neighbour that both are connected to. All three need a router. */
export class Router implements RouterInterface {
  readonly #options: RouterOptions;
  /** The neighbour that we last used for each remote. */
  readonly #routes = new Map<string, string>();
  /** For each neighbour, those whose messages we have passed to it, and who must hear if it goes. */
  readonly #senders = new Map<string, Set<string>>();
  readonly #plugin: PeerPlugin = {
    onDisconnect: ({ id }) => {
      this.#cutOff(id);
      for (const senders of this.#senders.values()) senders.delete(id);
    },
  };
  #attached: { peer: Peer; inbox: RouterInbox; port: Port } | undefined;

  constructor(options: RouterOptions = {}) {
    checkOptionNames(options, ['via', 'forwards']);
    this.#options = options;
  }

  /** Called by `Peer.setRouterInterface`. */
  attach(peer: Peer, inbox: RouterInbox): void {
    check(!this.#attached, 'A router serves one peer.');
    const port = peer.$openPort(ROUTER_PORT, { onMessage: (from, data) => this.#onMessage(peer, inbox, from, data) });
    this.#attached = { peer, inbox, port };
    peer.attachPlugin(this.#plugin);
  }

  /** Called by `Peer.removeRouterInterface`. */
  detach(): void {
    for (const id of [...this.#routes.values(), ...this.#senders.keys()]) this.#cutOff(id);
    this.#attached?.port.close();
    this.#attached?.peer.detachPlugin(this.#plugin);
    this.#attached = undefined;
  }

  /** Called by `Peer.send` and `Peer.rpc`. */
  send(to: string, message: Uint8Array, options: DeliveryOptions): boolean {
    const neighbour = this.$via(to);
    if (!neighbour || !this.#send(neighbour, FORWARD, to, message, options)) return false;
    this.#routes.set(to, neighbour);
    return true;
  }

  /** @internal */
  $via(to: string): string | undefined {
    return this.#options.via?.(to);
  }

  #send(neighbour: string, type: number, id: string, message = EMPTY, options: DeliveryOptions = {}): boolean {
    const { priority, timestamp } = options;
    // Several peers' messages share a hop's channel, where one's must not displace another's newest.
    const reliability = options.reliability === 'reliable-sequenced' ? 'reliable-ordered' : options.reliability;
    const { kind, rank, channel } = toMode({ ...options, reliability });
    const name = encodeText(id);
    const writer = new Writer(16 + name.length + message.length);
    writer.uint(type | (timestamp === undefined ? 0 : HAS_TIMESTAMP) | (kind << 3) | (rank << 6)).uint(channel);
    if (timestamp !== undefined) writer.time(timestamp);
    const data = writer.varNumber(name.length).bytes(name).bytes(message).done();
    return !!this.#attached?.port.send(neighbour, data, {
      reliability,
      priority,
      channel: channel === USER_CHANNELS && kind === RELIABLE_ORDERED ? 0 : channel | FIRST_CHANNEL,
      isForwarded: type === DELIVER,
    });
  }

  #onMessage(peer: Peer, inbox: RouterInbox, neighbour: string, data: Uint8Array): void {
    const reader = new Reader(data);
    const first = reader.uint();
    const type = first & 3;
    const kind = (first >> 3) & 7;
    const channel = reader.uint();
    const options: DeliveryOptions = {
      reliability: RELIABILITIES[kind],
      priority: PRIORITIES[first >> 6],
      channel: channel % USER_CHANNELS,
      isPortChannel: channel >= USER_CHANNELS,
      timestamp: first & HAS_TIMESTAMP ? reader.time() - peer.getClockOffset(neighbour) : undefined,
    };
    const id = reader.text(reader.varNumber());
    const message = reader.bytes();
    if (type === FORWARD) {
      const isOpen = peer.isConnected(id) && this.#ask(peer, () => this.#options.forwards?.(neighbour, id));
      // A sender heeds only the first answer to a burst, which an unreliable message must not use up.
      if (!isOpen || (!this.#forward(peer, neighbour, id, message, options) && kind >= RELIABLE))
        this.#send(neighbour, isOpen ? DROPPED : UNREACHABLE, id);
    } else if (type !== DELIVER) {
      if (this.#routes.get(id) !== neighbour || !this.#routes.delete(id)) return;
      inbox.unreachable(id);
      // Nothing else tells the sender of a message that asked for no reply.
      if (type === DROPPED)
        peer.$reportError(peerError('queue-full', `"${neighbour}" dropped what it had no room to pass to "${id}".`));
    } else if (id !== peer.getInternalId() && this.#ask(peer, () => this.#options.via?.(id)) === neighbour) {
      try {
        inbox.receive(id, message, options);
      } catch {
        // The forwarder cannot read what it passes on, so it is not dropped for its sender's fault.
      }
    }
  }

  #forward(peer: Peer, from: string, to: string, message: Uint8Array, options: DeliveryOptions): boolean {
    // A call may name what its caller has just spawned.
    if (options.isPortChannel) peer.$flushPlugins(to);
    this.#senders.set(to, (this.#senders.get(to) ?? new Set<string>()).add(from));
    try {
      return this.#send(to, DELIVER, from, message, options);
    } catch {
      // Too large for the second hop, or its options are nonsense.
      return false;
    }
  }

  /** Runs a callback of the user's, whose fault is not the neighbour's. */
  #ask<Answer>(peer: Peer, question: () => Answer): Answer | undefined {
    try {
      return question();
    } catch (error) {
      peer.$reportError(error);
      return undefined;
    }
  }

  /** Gives up the routes to and through a neighbour, and tells those who used them. */
  #cutOff(id: string): void {
    for (const sender of this.#senders.get(id) ?? []) this.#send(sender, UNREACHABLE, id);
    this.#senders.delete(id);
    for (const [remote, neighbour] of this.#routes) {
      if (neighbour === id && this.#routes.delete(remote)) this.#attached?.inbox.unreachable(remote);
    }
  }
}
