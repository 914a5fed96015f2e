import type { Point } from '../rules/arena.ts';

const REACH_PIXELS = 44;

/** A thumb stick that appears wherever a finger lands. */
export class Stick {
  /** The tilt on the screen, up to a length of 1. */
  tilt: Point = { x: 0, y: 0 };
  readonly #element: HTMLElement;
  #touch?: Point & { pointerId: number };

  constructor(element: HTMLElement) {
    this.#element = element;
  }

  get isHeld(): boolean {
    return this.#touch !== undefined;
  }

  press({ pointerId, offsetX, offsetY }: PointerEvent): void {
    if (this.#touch) return;
    this.#touch = { pointerId, x: offsetX, y: offsetY };
    this.#element.style.left = `${offsetX}px`;
    this.#element.style.top = `${offsetY}px`;
    this.#setTilt(0, 0);
  }

  move({ pointerId, offsetX, offsetY }: PointerEvent): void {
    if (pointerId !== this.#touch?.pointerId) return;
    const [x, y] = [offsetX - this.#touch.x, offsetY - this.#touch.y];
    const length = Math.max(REACH_PIXELS, Math.hypot(x, y));
    this.#setTilt(x / length, y / length);
  }

  release({ pointerId }: PointerEvent): void {
    if (pointerId !== this.#touch?.pointerId) return;
    this.#touch = undefined;
    this.#setTilt(0, 0);
  }

  #setTilt(x: number, y: number): void {
    this.tilt = { x, y };
    this.#element.hidden = !this.isHeld;
    this.#element.style.setProperty('--knob', `${x * REACH_PIXELS}px ${y * REACH_PIXELS}px`);
  }
}
