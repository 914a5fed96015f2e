/** A code for whole messages, such as `huffmanCode` makes. */
export interface CompressionLayer {
  /** A 32-bit hash of the code, never 0. Peers compress only where the two ends' ids match. */
  readonly id: number;
  /** Returns the coded bytes, which are used only if they are fewer. */
  encode(data: Uint8Array): Uint8Array;
  /** Throws if the data is malformed, or decodes to more than `maxBytes`. */
  decode(data: Uint8Array, maxBytes: number): Uint8Array;
}

/** One direction's layer, and the bytes that have crossed it. */
export class Direction {
  layer: CompressionLayer | undefined;
  #rawBytes = 0;
  #codedBytes = 0;

  get ratio(): number {
    return this.#rawBytes && this.#codedBytes / this.#rawBytes;
  }

  count(rawBytes: number, codedBytes: number): void {
    this.#rawBytes += rawBytes;
    this.#codedBytes += codedBytes;
  }
}
