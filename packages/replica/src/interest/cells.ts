import type { Entity } from '../model/entity.ts';

/** Points on an unbounded plane, hashed by square cell. It is refilled each tick, and allocates only to grow. */
export class Cells {
  readonly #size: number;
  readonly #entities: Entity[] = [];
  /** For each point, its x and y. */
  #points = new Float64Array();
  /** For each point, the next in its bucket, and its cell's column and row. */
  #links = new Int32Array();
  /** For each bucket, its first point, or -1. */
  #buckets = new Int32Array(1);
  #count = 0;

  constructor(size: number) {
    this.#size = size;
  }

  /** Empties it, and makes room for `capacity` points. */
  clear(capacity: number): void {
    if (capacity * 2 > this.#points.length) {
      const room = 2 << (32 - Math.clz32(capacity));
      this.#points = new Float64Array(room);
      this.#links = new Int32Array(room * 1.5);
      this.#buckets = new Int32Array(room);
    }
    if (this.#entities.length > capacity) this.#entities.length = capacity;
    this.#buckets.fill(-1);
    this.#count = 0;
  }

  add(entity: Entity, x: number, y: number): void {
    const point = this.#count++;
    const column = Math.floor(x / this.#size) | 0;
    const row = Math.floor(y / this.#size) | 0;
    const bucket = this.#bucket(column, row);
    this.#entities[point] = entity;
    this.#points[point * 2] = x;
    this.#points[point * 2 + 1] = y;
    this.#links[point * 3] = this.#buckets[bucket];
    this.#links[point * 3 + 1] = column;
    this.#links[point * 3 + 2] = row;
    this.#buckets[bucket] = point;
  }

  /** Calls `visitor` once for each point within `reach` of (x, y). */
  visit(x: number, y: number, reach: number, visitor: (entity: Entity, distanceSquared: number) => void): void {
    const points = this.#points;
    const links = this.#links;
    const offer = (point: number): void => {
      const distanceSquared = (points[point * 2] - x) ** 2 + (points[point * 2 + 1] - y) ** 2;
      if (distanceSquared <= reach * reach) visitor(this.#entities[point], distanceSquared);
    };
    const left = Math.floor((x - reach) / this.#size);
    const top = Math.floor((y - reach) / this.#size);
    const columns = Math.floor((x + reach) / this.#size) - left + 1;
    const rows = Math.floor((y + reach) / this.#size) - top + 1;
    if (!(columns * rows < this.#count)) {
      for (let point = 0; point < this.#count; point++) offer(point);
      return;
    }
    for (let cell = 0; cell < columns * rows; cell++) {
      const column = (left + (cell % columns)) | 0;
      const row = (top + Math.floor(cell / columns)) | 0;
      for (let point = this.#buckets[this.#bucket(column, row)]; point >= 0; point = links[point * 3]) {
        if (links[point * 3 + 1] === column && links[point * 3 + 2] === row) offer(point);
      }
    }
  }

  #bucket(column: number, row: number): number {
    return (Math.imul(row, 0x9e3779b1) + column) & (this.#buckets.length - 1);
  }
}
