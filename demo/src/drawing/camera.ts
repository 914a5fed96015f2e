import { ARENA_HEIGHT, ARENA_WIDTH, CENTER, type Point } from '../rules/arena.ts';

const MARGIN_PIXELS = 12;
/** Above 1, so that two square views a pixel apart in height, as on many phones, lie the same way. */
const TALL_RATIO = 1.1;

/** Fits the whole arena on a screen, and turns it on its side on a tall one. Screen units are CSS pixels. */
export class Camera {
  readonly width: number;
  readonly height: number;
  readonly scale: number;
  readonly matrix: DOMMatrix;
  readonly #inverse: DOMMatrix;

  constructor(width: number, height: number) {
    const fit = (across: number, down: number): number =>
      Math.max(0.01, Math.min((width - 2 * MARGIN_PIXELS) / across, (height - 2 * MARGIN_PIXELS) / down));
    const isTurned = height > TALL_RATIO * width;
    this.width = width;
    this.height = height;
    this.scale = isTurned ? fit(ARENA_HEIGHT, ARENA_WIDTH) : fit(ARENA_WIDTH, ARENA_HEIGHT);
    this.matrix = new DOMMatrix()
      .translate(width / 2, height / 2)
      .rotate(isTurned ? -90 : 0)
      .scale(this.scale)
      .translate(-CENTER.x, -CENTER.y);
    this.#inverse = this.matrix.inverse();
  }

  toScreen({ x, y }: Point): Point {
    return this.matrix.transformPoint({ x, y });
  }

  toArena({ x, y }: Point): Point {
    return this.#inverse.transformPoint({ x, y });
  }

  /** Turns a direction on the screen into one in the arena, of the same length. */
  directionToArena({ x, y }: Point): Point {
    return this.#inverse.transformPoint({ x: x * this.scale, y: y * this.scale, w: 0 });
  }
}
