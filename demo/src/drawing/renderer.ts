import { distance } from '../rules/arena.ts';
import type { Scene } from '../rules/scene.ts';
import { drawBall, drawGoal, drawGuide, drawShip, drawSwarm } from './actors.ts';
import { Camera } from './camera.ts';
import { Effects } from './effects.ts';
import { drawFloor } from './floor.ts';
import { drawLabels } from './labels.ts';
import { type Pen, penOf } from './shapes.ts';

/** Beyond this, more pixels cost battery and show nothing. */
const MAX_PIXEL_RATIO = 2;

/** Draws scenes. It knows nothing of the network. */
export class Renderer {
  readonly effects = new Effects();
  camera = new Camera(1, 1);
  readonly #pen: Pen;
  #pixelRatio = 1;

  constructor(canvas: HTMLCanvasElement, floor: HTMLCanvasElement) {
    this.#pen = penOf(canvas);
    new ResizeObserver(() => {
      this.camera = new Camera(canvas.clientWidth, canvas.clientHeight);
      this.#pixelRatio = Math.min(devicePixelRatio, MAX_PIXEL_RATIO);
      canvas.width = floor.width = Math.round(this.camera.width * this.#pixelRatio);
      canvas.height = floor.height = Math.round(this.camera.height * this.#pixelRatio);
      const floorPen = penOf(floor);
      this.#useArenaUnits(floorPen);
      drawFloor(floorPen);
    }).observe(canvas);
  }

  draw(scene: Scene): void {
    const { ships, mine, ball, goal, motes } = scene;
    const pen = this.#pen;
    const nowMs = performance.now();
    const seconds = nowMs / 1000;
    this.#useScreenUnits(pen);
    pen.clearRect(0, 0, this.camera.width + 1, this.camera.height + 1);
    pen.lineCap = pen.lineJoin = 'round';

    this.#useArenaUnits(pen);
    if (goal) drawGoal(pen, goal, seconds);
    drawSwarm(pen, motes);
    this.effects.draw(pen, ships, nowMs);
    const destination = ball?.towedBy === mine ? goal : ball;
    if (mine && destination && distance(mine, destination) > 150) drawGuide(pen, mine, destination, seconds);
    if (ball) drawBall(pen, ball, seconds);
    for (const ship of ships) drawShip(pen, ship, seconds);

    // Words stay upright and readable, however the arena is turned and scaled.
    this.#useScreenUnits(pen);
    drawLabels(pen, this.camera, scene);
  }

  #useScreenUnits(pen: Pen): void {
    pen.setTransform(this.#pixelRatio, 0, 0, this.#pixelRatio, 0, 0);
  }

  #useArenaUnits(pen: Pen): void {
    pen.setTransform(new DOMMatrix().scale(this.#pixelRatio).multiply(this.camera.matrix));
  }
}
