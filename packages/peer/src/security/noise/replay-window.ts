/** How far behind the newest packet one may arrive and still be told from a replay. */
export const REPLAY_WINDOW_PACKETS = 4096;
const WORD_BITS = 32;

/** Remembers which recent counters have been seen. */
export class ReplayWindow {
  /** One bit a counter, in a ring. The spare word lets the ring move on a whole word at a time. */
  readonly #words = new Int32Array(REPLAY_WINDOW_PACKETS / WORD_BITS + 1);
  #newest = -1;

  isFresh(counter: number): boolean {
    if (counter > this.#newest) return true;
    const word = this.#words[Math.floor(counter / WORD_BITS) % this.#words.length];
    return this.#newest - counter < REPLAY_WINDOW_PACKETS && !(word & (1 << (counter % WORD_BITS)));
  }

  /** Only for an authentic packet: a forged counter would push every true one out of the window. */
  add(counter: number): void {
    const { length } = this.#words;
    const index = Math.floor(counter / WORD_BITS);
    const newWords = index - Math.floor(this.#newest / WORD_BITS);
    if (newWords >= length) this.#words.fill(0);
    else for (let back = 0; back < newWords; back++) this.#words[(index - back) % length] = 0;
    this.#words[index % length] |= 1 << (counter % WORD_BITS);
    this.#newest = Math.max(this.#newest, counter);
  }
}
