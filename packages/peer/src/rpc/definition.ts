import type { BitType } from '@rallynet/bitstream';
import { checkOptionNames } from '@rallynet/bitstream/internal';
import type { Priority, Reliability } from '../delivery/modes.ts';
import { check } from '../errors.ts';
import { type DeliveryOptions, toMode } from '../messages/options.ts';
import type { Peer } from '../peer.ts';
import { RpcEngine } from './engine.ts';
import { encodeName } from './name.ts';

/** A remote procedure: what the caller and the handler share. Make one with `defineRpc`. */
export interface Rpc<Args = void, Reply = void> {
  /** Identifies it between peers. */
  readonly name: string;
  /** The type of its argument. Use `struct` for several. */
  readonly args?: BitType<Args>;
  /** The type of its reply. */
  readonly reply?: BitType<Reply>;
  /** The default for its calls. */
  readonly reliability?: Reliability;
  /** The default for its calls. */
  readonly priority?: Priority;
  /** The default for its calls. */
  readonly channel?: number;
  /** @internal For one that carries other RPCs: the name to count a call under. */
  $countAs?(args: Args): string | undefined;
  /** @internal The code that runs it. */
  readonly Engine?: typeof RpcEngine;
}

/** An RPC's argument, which can be left out if it has none, and what follows it. */
export type RpcArguments<Args, Rest extends unknown[]> = undefined extends Args
  ? [args?: NoInfer<Args>, ...rest: Rest]
  : [args: NoInfer<Args>, ...rest: Rest];

/** Unlike `unknown`, it leaves the rest of a union to guide inference. */
type Anything = NonNullable<unknown> | null | undefined;

/**
 * What a handler may return: anything, if the RPC has no reply. A method that takes a handler makes it a type parameter,
 * or the compiler would widen `'won'` to `string`, and then refuse it or let any text through.
 */
export type RpcResult<Reply> =
  | Reply
  | PromiseLike<Reply>
  // biome-ignore lint/suspicious/noConfusingVoidType: `undefined` would match an optional reply too.
  | (void extends Reply ? Anything : never);

/** What a handler is told about a call. */
export interface RpcContext {
  /** The caller's id. */
  from: string;
  /** The procedure's name. */
  name: string;
  /** The peer that received the call. */
  peer: Peer;
  /** The `timestamp` that the caller gave, shifted onto our clock. */
  timestamp?: number;
  /** The object that was called, for a method. */
  networkId?: number;
}

/** The options of `Peer.rpc`, besides whom to call. */
export interface RpcOptions extends DeliveryOptions {
  /** The object to call a method on. */
  networkId?: number;
  /** How long to wait for the reply. The default is 10 seconds, and Infinity waits for as long as it takes. */
  timeoutMs?: number;
  /** Stops the waiting. The handler may still run. */
  signal?: AbortSignal;
}

/** One peer's answer to a broadcast call. */
export type RpcOutcome<Reply> =
  { from: string; value: Reply; error?: undefined } | { from: string; value?: undefined; error: Error };

/** The traffic of one procedure. Bytes include RPC headers, are before compression, and leave out calls to ourselves. */
export interface RpcStatistics {
  /** A broadcast counts once for each receiver. */
  callsSent: number;
  /** Calls that named this procedure while it was registered. */
  callsReceived: number;
  /** Our calls and our replies. */
  bytesSent: number;
  /** Their calls and their replies. */
  bytesReceived: number;
}

/** Finds objects by network id. A `NetworkIdManager` or a `Map` will do. */
export interface NetworkIdLookup<Target = unknown> {
  /** Returns the object, or nothing if there is none that `from` may call. */
  get(networkId: number, from: string): Target | undefined;
}

/** Defines a remote procedure. Caller and handler both take their types from it. */
export function defineRpc<Args = void, Reply = void>(
  name: string,
  options: Omit<Rpc<Args, Reply>, 'name'> = {},
): Rpc<Args, Reply> {
  encodeName(name);
  // Another definition may be spread into them.
  const { name: _, Engine, ...own }: Partial<Rpc<Args, Reply>> = { ...options };
  checkOptionNames((Engine ? own : options) as Omit<typeof own, '$countAs'>, [
    'args',
    'reply',
    'reliability',
    'priority',
    'channel',
  ]);
  toMode(options);
  for (const type of [options.args, options.reply]) {
    check(!type || typeof type.read === 'function', 'args and reply each take one type. Group fields with struct().');
  }
  return { ...options, name, Engine: RpcEngine };
}
