import { BitStream, varUint } from '@rallynet/bitstream';
import { type Catalogue, type Match, readCatalogue } from './catalogue.ts';
import { applyChanges, type Changes, type Frame, readChanges, type StoredEntity } from './frame.ts';

/** A seek decodes at most this many frames, from the last one that was kept whole. */
const FRAMES_PER_CHECKPOINT = 100;

/** Where in the recording a frame stands. */
export interface Cut {
  readonly timeMs: number;
  /** Where the next frame starts. */
  readonly endBits: number;
}

/**
 * A recording's frames, in any order. Making one reads them all, so a file that is malformed, or that no longer fits
 * the game, is refused at the start.
 */
export class Reel {
  readonly durationMs: number;
  /** Each of the catalogue's types that any frame has an entity of, and the game's type unless it is skipped. */
  readonly matches: Map<number, Match | undefined> = new Map();
  readonly #catalogue: Catalogue;
  readonly #stream: BitStream;
  readonly #checkpoints: { readonly cut: Cut; readonly frame: Frame }[] = [];
  #frame = new Map<number, StoredEntity>();
  #current: Cut;
  #following: (Cut & Changes) | undefined;

  constructor(payload: Uint8Array, match: (catalogue: Catalogue, type: number) => Match | undefined) {
    this.#stream = new BitStream(payload);
    this.#catalogue = readCatalogue(this.#stream);
    this.#current = { timeMs: 0, endBits: this.#stream.getReadOffset() };
    this.#following = this.#readFollowing();
    if (this.#following?.timeMs !== 0) throw new RangeError('no first frame');
    for (let index = 0; this.#following; index++) {
      for (const [networkId, { type, values }] of this.#following.entities) {
        if (!this.matches.has(type)) this.matches.set(type, match(this.#catalogue, type));
        const old = this.#frame.get(networkId);
        this.matches.get(type)?.check?.(values, old?.type === type ? old.values : undefined);
      }
      this.#step(this.#following);
      if (index % FRAMES_PER_CHECKPOINT === 0)
        this.#checkpoints.push({ cut: this.#current, frame: new Map(this.#frame) });
    }
    this.durationMs = this.#current.timeMs;
  }

  /** The world at `current`. It is changed in place by `moveTo`. */
  get frame(): Frame {
    return this.#frame;
  }

  get current(): Cut {
    return this.#current;
  }

  /** The next frame, unless the current one is the last. */
  get following(): (Cut & Changes) | undefined {
    return this.#following;
  }

  /** Moves to the last frame at or before `timeMs`, which must not be negative. */
  moveTo(timeMs: number): void {
    const checkpoint = this.#checkpoints.findLast(({ cut }) => cut.timeMs <= timeMs);
    if (checkpoint && (timeMs < this.#current.timeMs || checkpoint.cut.endBits > this.#current.endBits)) {
      this.#frame = new Map(checkpoint.frame);
      this.#current = checkpoint.cut;
      this.#following = this.#readFollowing();
    }
    while (this.#following && this.#following.timeMs <= timeMs) this.#step(this.#following);
  }

  #step(following: Cut & Changes): void {
    applyChanges(this.#frame, following);
    this.#current = { timeMs: following.timeMs, endBits: following.endBits };
    this.#following = this.#readFollowing();
  }

  #readFollowing(): (Cut & Changes) | undefined {
    const stream = this.#stream;
    stream.setReadOffset(this.#current.endBits);
    if (stream.getNumberOfUnreadBits() === 0) return undefined;
    const timeMs = this.#current.timeMs + stream.read(varUint);
    const { gone, entities } = readChanges(stream, this.#catalogue.shapes, this.#frame);
    stream.alignReadToByteBoundary();
    return { timeMs, endBits: stream.getReadOffset(), gone, entities };
  }
}
