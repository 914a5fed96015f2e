/** Code is judged by its runs of this many characters, about the shortest that gzip gains by repeating. */
const RUN_LENGTH = 5;
/** Gzip remembers only so far. So runs are counted by block, on two grids that are half a block apart. */
const BLOCK_BITS = 16;
const TABLE_BITS = 22;
const MULTIPLIER = 0x9e3779b1;

/** Counts the runs of a text that repeat no other nearby. That follows its gzipped size, and is far quicker to update. */
export class Novelty {
  /** Only its changes mean anything. */
  count = 0;
  readonly #symbols: Int32Array;
  /** The hash of the run that ends at each position. */
  readonly #hashes: Int32Array;
  readonly #occurrences = new Uint16Array(2 ** TABLE_BITS);

  constructor(symbols: readonly number[]) {
    this.#symbols = new Int32Array(symbols.length);
    this.#hashes = new Int32Array(symbols.length + RUN_LENGTH);
    for (let end = 0; end < this.#hashes.length; end++) this.#tally(end, 1);
    for (const [position, symbol] of symbols.entries()) this.set(position, symbol);
  }

  /** Replaces one symbol of the text. */
  set(position: number, symbol: number): void {
    let change = symbol - this.#symbols[position];
    this.#symbols[position] = symbol;
    for (let end = position; end < position + RUN_LENGTH; end++) {
      change = Math.imul(change, MULTIPLIER);
      this.#tally(end, -1);
      this.#hashes[end] += change;
      this.#tally(end, 1);
    }
  }

  #tally(end: number, step: 1 | -1): void {
    for (let grid = 0; grid < 2; grid++) {
      const block = ((end + (grid << (BLOCK_BITS - 1))) >> BLOCK_BITS) * 2 + grid;
      const slot = Math.imul(this.#hashes[end] ^ block, 0x85ebca6b) >>> (32 - TABLE_BITS);
      const before = this.#occurrences[slot];
      this.#occurrences[slot] += step;
      if (before === 0 || before + step === 0) this.count += step;
    }
  }
}
