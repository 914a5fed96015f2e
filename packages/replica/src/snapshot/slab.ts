/** One array for all the histories of a connection, so that a sweep over them runs through memory in order. */
export class Slab {
  data: Int32Array = new Int32Array(256);
  #used = 0;
  /** The offsets of freed blocks, by length. */
  readonly #free = new Map<number, number[]>();

  /** The offset of a block with unknown contents. `data` may be a new array afterwards. */
  allocate(length: number): number {
    const reused = this.#free.get(length)?.pop();
    if (reused !== undefined) return reused;
    this.#used += length;
    if (this.#used > this.data.length) {
      const data = new Int32Array(this.#used + (this.#used >> 2));
      data.set(this.data);
      this.data = data;
    }
    return this.#used - length;
  }

  free(offset: number, length: number): void {
    const offsets = this.#free.get(length) ?? [];
    offsets.push(offset);
    if (length > 0) this.#free.set(length, offsets);
  }
}
