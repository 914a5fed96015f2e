import { BitStream } from '@rallynet/bitstream';
import type { Coder, Model } from '../coding/coder.ts';
import * as context from '../coding/contexts.ts';
import { codeText } from '../coding/text.ts';
import { verify } from '../errors.ts';
import { codeBlobs } from '../fields/cells.ts';
import { MAX_ID_LENGTH, MAX_SLOTS } from '../limits.ts';
import type { World } from '../manager/world.ts';
import type { Kind } from '../model/catalog.ts';
import { codeWhole } from '../snapshot/sample-codec.ts';
import type { State } from '../snapshot/state.ts';

/** The records of a page, commonest first. */
export const CONSTRUCT = 0;
export const END = 1;
export const REMOVE = 2;
export const ACCEPT = 3;
export const REFRESH = 4;
export const REJECT = 5;
export const STARTED = 6;
export const COMPLETE = 7;

export interface Construction {
  slot: number;
  kind: Kind;
  id: number;
  owner: string;
  creator: string;
  epoch: number;
  isHidden: boolean;
  manner: number;
  /** The receiver writes it, and first channels will follow. */
  hasChannels: boolean;
  allocation: BitStream | undefined;
  payload: BitStream | undefined;
  state: { readonly data: Int32Array; readonly blobs: State['blobs'] };
}

let scratch: BitStream | undefined;

/** Runs a hook that may write a payload, and returns that if it did. */
export function collect(world: World, hook: (stream: BitStream) => void): BitStream | undefined {
  const stream = scratch ?? new BitStream();
  scratch = undefined;
  world.guard(() => hook(stream));
  if (stream.getNumberOfBitsUsed() > 0) return stream;
  scratch = stream;
  return undefined;
}

/** A stream for a hook to read, even if nothing was written. */
export function readable(payload: BitStream | undefined): BitStream {
  return payload ?? new BitStream(0);
}

/**
 * The format of the records that one peer sends another. Pages arrive in order, so the model and the values that
 * records are coded against carry over from each to the next.
 */
export class RecordCodec {
  readonly model: Model = new Int32Array(context.TABLES);
  readonly #world: World;
  readonly #coder: Coder;
  /** The last party named, then the sender and the receiver. */
  readonly #parties: string[];
  readonly #lasts: Int32Array[] = [];
  #slot = -1;
  #id = 0;

  constructor(world: World, coder: Coder, sender: string, receiver: string) {
    this.#world = world;
    this.#coder = coder;
    this.#parties = [sender, sender, receiver];
  }

  /** A network id, as its distance from the one after the last. A far one goes whole, so no size depends on chance. */
  id(id: number): number {
    const coder = this.#coder;
    const next = this.#id + 1;
    const distance = Math.abs(id - next);
    this.#id = coder.flag(context.ID_FAR, distance >= 2 ** 30)
      ? coder.raw(53, id)
      : next + coder.signed(context.ID, id - next);
    verify(this.#id > 0 && this.#id <= Number.MAX_SAFE_INTEGER);
    return this.#id;
  }

  epoch(epoch = 0): number {
    return this.#coder.unsigned(context.EPOCH, epoch);
  }

  slot(slot: number): number {
    this.#slot += 1 + this.#coder.signed(context.SLOT, slot - this.#slot - 1);
    verify(this.#slot >= 0 && this.#slot < MAX_SLOTS);
    return this.#slot;
  }

  payload(payload: BitStream | undefined, purpose = 7): BitStream | undefined {
    const coder = this.#coder;
    if (!coder.flag(context.HAS_PAYLOAD + purpose, !!payload)) return undefined;
    const copy = new BitStream();
    payload?.resetReadPointer();
    for (let left = coder.unsigned(context.LENGTH, payload?.getNumberOfBitsUsed() ?? 0); left > 0; left -= 8) {
      const bits = Math.min(left, 8);
      copy.writeUint(coder.raw(bits, payload?.readUint(bits) ?? 0), bits);
    }
    return copy;
  }

  /** A decoder passes nothing. */
  construction(record: Partial<Omit<Construction, 'state'> & { state: State }> = {}): Construction {
    const coder = this.#coder;
    const { kinds } = this.#world.catalog;
    const slot = this.slot(record.slot ?? 0);
    const kind = kinds[coder.unsigned(context.TYPE, record.kind?.index ?? 0, kinds.length - 1)];
    const id = this.id(record.id ?? 0);
    const owner = this.#party(record.owner);
    const creator = coder.flag(context.SAME_CREATOR, record.creator === owner) ? owner : this.#party(record.creator);
    const epoch = this.epoch(record.epoch);
    const isHidden = coder.flag(context.HIDDEN, !!record.isHidden);
    const manner = coder.run(context.MANNER, record.manner ?? 0, 2);
    const hasChannels = coder.flag(context.HAS_CHANNELS, !!record.hasChannels);
    const allocation = this.payload(record.allocation, 0);
    const payload = this.payload(record.payload, 1);
    const state = this.state(kind, kind.schema.initial.blobs, record.state);
    return { slot, kind, id, owner, creator, epoch, isHidden, manner, hasChannels, allocation, payload, state };
  }

  /** A whole state, with its blobs against `baseBlobs`. A decoder passes none. */
  state(kind: Kind, baseBlobs: State['blobs'], { data, blobs }: State = kind.schema.initial): Construction['state'] {
    const coder = this.#coder;
    return {
      data: codeWhole(coder, kind, data, this.#lasts),
      blobs: codeBlobs(coder, kind.schema.blobs, blobs, baseBlobs),
    };
  }

  /** A peer's id. The two ends are named by their part, since a peer may not know its own id as the other does. */
  #party(id = ''): string {
    const parties = this.#parties;
    const index = this.#coder.run(context.PARTY, parties.indexOf(id) & 3, 3);
    parties[0] = parties[index] ?? codeText(this.#coder, id, MAX_ID_LENGTH);
    return parties[0];
  }
}
