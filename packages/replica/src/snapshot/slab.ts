/** One array for all the samples of one direction of a connection, so that a sweep over them stays in a small space. */
export class Slab {
  data: Int32Array = new Int32Array(256);
  #used = 0;
  readonly #spares = new Map<number, number[]>();

  /** The offsets of the free blocks of `length`. A block is freed by pushing its offset. */
  sparesOf(length: number): number[] {
    const spares = this.#spares.get(length) ?? [];
    this.#spares.set(length, spares);
    return spares;
  }

  /** The offset of a block with unknown contents. `data` may be a new array afterwards. */
  allocate(length: number): number {
    const spares = this.sparesOf(length);
    this.reserve(spares, length, 1);
    return spares.pop() as number;
  }

  /** Sees that `spares`, the free blocks of `length`, has `count` or more. Returns `data`, which may be a new array. */
  reserve(spares: number[], length: number, count: number): Int32Array {
    for (; spares.length < count; this.#used += length) spares.push(this.#used);
    if (this.#used > this.data.length) {
      const data = new Int32Array(this.#used + (this.#used >> 2));
      data.set(this.data);
      this.data = data;
    }
    return this.data;
  }
}
