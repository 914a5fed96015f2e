/** One array for all the samples of one direction of a connection, so that a sweep over them stays in a small space. */
export class Slab {
  data: Int32Array = new Int32Array(256);
  #used = 0;
  /** The offsets of the free blocks of each length. */
  readonly #spares: number[][] = [];

  free(at: number, length: number): void {
    this.#spares[length] ??= [];
    this.#spares[length].push(at);
  }

  /** The offset of a block with unknown contents. `data` may be a new array afterwards. */
  allocate(length: number): number {
    const spare = this.#spares[length]?.pop();
    if (spare !== undefined) return spare;
    this.#used += length;
    if (this.#used > this.data.length) {
      const data = new Int32Array(this.#used + (this.#used >> 2));
      data.set(this.data);
      this.data = data;
    }
    return this.#used - length;
  }
}
