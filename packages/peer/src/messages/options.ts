import { BitStream } from '@rallynet/bitstream';
import { checkInteger, checkNumber, checkOneOf } from '@rallynet/bitstream/internal';
import { HIGH, type Mode, PRIORITIES, type Priority, RELIABILITIES, type Reliability } from '../delivery/modes.ts';
import { check } from '../errors.ts';
import { RELIABLE_ORDERED, USER_CHANNELS } from '../wire/frame.ts';

/** How a message or a call travels. */
export interface DeliveryOptions {
  /** The default is 'reliable-ordered'. */
  reliability?: Reliability;
  /** The default is 'high'. */
  priority?: Priority;
  /** From 0, the default, to 31. Order is kept within a channel, and one channel never waits for another. */
  channel?: number;
  /** A time on our clock, which the receiver gets on its own. */
  timestamp?: number;
  /** @internal `channel` is one of the ports', so the message keeps its order with theirs. */
  isPortChannel?: boolean;
  /** @internal We are passing it on for another peer, and those may fill only a part of the queue. */
  isForwarded?: boolean;
}

/** One peer. */
export interface ToOne {
  /** The receiver's id, which may be our own. */
  to: string;
  /** Not with `to`. */
  broadcast?: false;
}

/** Every connected peer. */
export interface ToAll {
  /** Sends to every connection. */
  broadcast: true;
  /** The id of one to leave out. */
  except?: string;
  /** Not with `broadcast`. */
  to?: undefined;
}

/** The options of `Peer.send`. */
export type SendOptions = (ToOne | ToAll) &
  DeliveryOptions & {
    /** Asks for a `receipt` event from each connection that it is sent on. */
    receipt?: boolean;
  };

export function toMode(
  options: DeliveryOptions,
  firstChannel: number = options.isPortChannel ? USER_CHANNELS : 0,
): Mode {
  const { reliability, priority, channel = 0, timestamp, isForwarded } = options;
  const kind = reliability === undefined ? RELIABLE_ORDERED : checkOneOf('reliability', reliability, RELIABILITIES);
  const rank = priority === undefined ? HIGH : checkOneOf('priority', priority, PRIORITIES);
  if (channel !== 0) checkInteger('channel', channel, 0, USER_CHANNELS - 1);
  if (timestamp !== undefined) checkNumber('timestamp', timestamp, -(2 ** 52), 2 ** 52);
  return { kind, rank, channel: firstChannel + channel, receipt: 0, isForwarded };
}

export function checkTarget(target: ToOne | ToAll): void {
  const isOne = typeof target?.to === 'string';
  check(isOne !== !!target?.broadcast, 'Give either `to` or `broadcast: true`.');
}

/** A private copy of what the user passed. */
export function copyBytes(data: Uint8Array | BitStream): Uint8Array {
  if (data instanceof BitStream) return data.copyData();
  check(ArrayBuffer.isView(data) && data.BYTES_PER_ELEMENT === 1, 'Data must be a Uint8Array or a BitStream.');
  return new Uint8Array(data);
}
