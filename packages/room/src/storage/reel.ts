import { BitStream, varUint } from '@rallynet/bitstream';
import { type Catalogue, type Match, readCatalogue } from './catalogue.ts';
import { type Frame, readFrame } from './frame.ts';

/** A seek decodes at most this many frames, from the last one that was kept whole. */
const FRAMES_PER_CHECKPOINT = 100;

/** A frame, and where in the recording it stands. */
export interface Cut {
  readonly timeMs: number;
  readonly frame: Frame;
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
  readonly #checkpoints: Cut[] = [];
  #current: Cut;
  #following: Cut | undefined;

  constructor(payload: Uint8Array, match: (catalogue: Catalogue, type: number) => Match | undefined) {
    this.#stream = new BitStream(payload);
    this.#catalogue = readCatalogue(this.#stream);
    const first = this.#after({ timeMs: 0, frame: new Map(), endBits: this.#stream.getReadOffset() });
    if (first?.timeMs !== 0) throw new RangeError('no first frame');
    let last = first;
    for (let cut: Cut | undefined = first, index = 0; cut; cut = this.#after(cut), index++) {
      if (index % FRAMES_PER_CHECKPOINT === 0) this.#checkpoints.push(cut);
      for (const [networkId, { type, values }] of cut.frame) {
        if (!this.matches.has(type)) this.matches.set(type, match(this.#catalogue, type));
        const check = this.matches.get(type)?.check;
        if (!check) continue;
        const old = index > 0 ? last.frame.get(networkId) : undefined;
        check(values, old?.type === type ? old.values : undefined);
      }
      last = cut;
    }
    this.durationMs = last.timeMs;
    this.#current = first;
    this.#following = this.#after(first);
  }

  /** The last frame at or before `timeMs`, which must not be negative, and the one after it. */
  around(timeMs: number): [Cut, Cut | undefined] {
    const checkpoint = this.#checkpoints.findLast((cut) => cut.timeMs <= timeMs) as Cut;
    if (timeMs < this.#current.timeMs || checkpoint.endBits > this.#current.endBits) this.#moveTo(checkpoint);
    while (this.#following && this.#following.timeMs <= timeMs) this.#moveTo(this.#following);
    return [this.#current, this.#following];
  }

  #moveTo(cut: Cut): void {
    this.#current = cut;
    this.#following = this.#after(cut);
  }

  #after({ timeMs, frame, endBits }: Cut): Cut | undefined {
    const stream = this.#stream;
    stream.setReadOffset(endBits);
    if (stream.getNumberOfUnreadBits() === 0) return undefined;
    const next = { timeMs: timeMs + stream.read(varUint), frame: readFrame(stream, this.#catalogue.shapes, frame) };
    stream.alignReadToByteBoundary();
    return { ...next, endBits: stream.getReadOffset() };
  }
}
