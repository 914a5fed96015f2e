import type { Entity } from '../model/entity.ts';

/**
 * Points on an unbounded plane, sorted by the hash of their square cell, under which a row's cells stay side by side.
 * It is refilled each tick, and allocates only to grow.
 */
export class Cells {
  /** The entities, in the order in which they were added. Each one's `point` is its index here. */
  readonly entities: Entity[] = [];
  /** For each point, two numbers that the user of the grid keeps. */
  marks = new Int32Array();
  refusals = new Int32Array();
  /** The points that the last search found. */
  found = new Int32Array();
  /** Cells to a unit of length. */
  readonly #density: number;
  /** The x and y of each point as added, and then in sorted order. */
  #places = new Float64Array();
  #sortedPlaces = new Float64Array();
  #sortedPoints = new Int32Array();
  #bucketOfPoint = new Int32Array();
  /** Where each bucket starts in sorted order, and then where the last ends. */
  #starts = new Int32Array(2);
  #count = 0;

  constructor(size: number) {
    this.#density = 1 / size;
  }

  /** Empties it, and makes room for `capacity` points. */
  clear(capacity: number): void {
    if (capacity > this.marks.length) {
      const room = 1 << (32 - Math.clz32(capacity));
      this.marks = new Int32Array(room);
      this.refusals = new Int32Array(room);
      this.found = new Int32Array(room + 1);
      this.#places = new Float64Array(2 * room);
      this.#sortedPlaces = new Float64Array(2 * room);
      this.#sortedPoints = new Int32Array(room);
      this.#bucketOfPoint = new Int32Array(room);
      this.#starts = new Int32Array(room + 1);
    }
    if (this.entities.length > capacity) this.entities.length = capacity;
    this.#starts.fill(0);
    this.#count = 0;
  }

  add(entity: Entity, x: number, y: number): void {
    const point = this.#count++;
    const bucket = this.#bucket(Math.floor(x * this.#density), Math.floor(y * this.#density));
    entity.point = point;
    if (this.entities[point] !== entity) this.entities[point] = entity;
    this.#places[2 * point] = x;
    this.#places[2 * point + 1] = y;
    this.#bucketOfPoint[point] = bucket;
    this.#starts[bucket]++;
  }

  /** Call it after the last `add`. */
  sort(): void {
    const starts = this.#starts;
    const places = this.#places;
    const sortedPlaces = this.#sortedPlaces;
    for (let bucket = 0, end = 0; bucket < starts.length; bucket++) starts[bucket] = end += starts[bucket];
    for (let point = this.#count - 1; point >= 0; point--) {
      const at = --starts[this.#bucketOfPoint[point]];
      this.#sortedPoints[at] = point;
      sortedPlaces[2 * at] = places[2 * point];
      sortedPlaces[2 * at + 1] = places[2 * point + 1];
    }
  }

  /**
   * Fills `found` with the points within `radius` of (x, y), and those within `reach` whose mark is `mark`. Returns
   * their count. A point may be found more than once.
   */
  search(x: number, y: number, radius: number, reach: number, mark: number): number {
    const starts = this.#starts;
    const buckets = starts.length - 1;
    const left = Math.floor((x - reach) * this.#density);
    const top = Math.floor((y - reach) * this.#density);
    const columns = Math.floor((x + reach) * this.#density) - left + 1;
    const rows = Math.floor((y + reach) * this.#density) - top + 1;
    let count = 0;
    if (columns * rows < buckets) {
      // Rows can share buckets. Once they add up to more than all the points, those are searched instead.
      let budget = this.#count;
      for (let row = 0; row < rows && budget >= 0; row++) {
        const first = this.#bucket(left, top + row);
        const last = first + columns;
        const from = starts[first];
        const length = (last > buckets ? this.#count + starts[last - buckets] : starts[last]) - from;
        budget -= length;
        if (budget >= 0) count = this.#scan(from, length, count, x, y, radius * radius, reach * reach, mark);
      }
      if (budget >= 0) return count;
    }
    return this.#scan(0, this.#count, 0, x, y, radius * radius, reach * reach, mark);
  }

  /** `near` and `far` are squares. Whether a point is in range is a toss-up, so there is no branch for that. */
  #scan(
    from: number,
    length: number,
    count: number,
    x: number,
    y: number,
    near: number,
    far: number,
    mark: number,
  ): number {
    const { marks, found } = this;
    const places = this.#sortedPlaces;
    const points = this.#sortedPoints;
    const total = this.#count;
    for (let at = from, left = length; left > 0; left--, at++) {
      if (at === total) at = 0;
      const across = places[at << 1] - x;
      const down = places[(at << 1) | 1] - y;
      const distance = across * across + down * down;
      const point = points[at];
      found[count] = point;
      count += +(distance <= near) | (+(distance <= far) & +(marks[point] === mark));
    }
    return count;
  }

  #bucket(column: number, row: number): number {
    return (Math.imul(row, 0x9e3779b1) + (column | 0)) & (this.#starts.length - 2);
  }
}
